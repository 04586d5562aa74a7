package dev.gatehouse.examples.posts;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the posts API. It needs {@code STAFF_ISSUER} and {@code PARTNER_SECRET} in its environment. */
@SpringBootApplication
public class PostsApplication {
    /** Runs the app. */
    public static void main(String[] args) {
        SpringApplication.run(PostsApplication.class, args);
    }
}
