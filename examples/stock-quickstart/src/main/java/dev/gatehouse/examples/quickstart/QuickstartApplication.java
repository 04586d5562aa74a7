package dev.gatehouse.examples.quickstart;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the API. Its issuer must be up, because the decoder does discovery at start-up. */
@SpringBootApplication
public class QuickstartApplication {

    /** Runs the app. */
    public static void main(String[] args) {
        SpringApplication.run(QuickstartApplication.class, args);
    }
}
