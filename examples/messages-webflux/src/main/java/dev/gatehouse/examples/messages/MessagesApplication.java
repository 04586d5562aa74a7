package dev.gatehouse.examples.messages;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the messages API. It needs {@code LOGIN_ISSUER} in its environment. */
@SpringBootApplication
public class MessagesApplication {
    /** Runs the app. */
    public static void main(String[] args) {
        SpringApplication.run(MessagesApplication.class, args);
    }
}
