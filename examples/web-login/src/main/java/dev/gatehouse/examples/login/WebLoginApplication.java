package dev.gatehouse.examples.login;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the app. Its issuer must be up, because Spring's OpenID client does discovery at start-up. */
@SpringBootApplication
public class WebLoginApplication {

    /** Runs the app. */
    public static void main(String[] args) {
        SpringApplication.run(WebLoginApplication.class, args);
    }
}
