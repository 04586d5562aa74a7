package dev.gatehouse.test.apps;

import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;

@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableMethodSecurity
@Import({Endpoints.class, ServletApp.Posts.class})
public class ServletApp {

    public static class Posts {
        @PreAuthorize("hasRole('author')")
        public Seen write() {
            return Seen.onThisThread();
        }
    }
}
