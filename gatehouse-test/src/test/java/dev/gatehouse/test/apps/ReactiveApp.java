package dev.gatehouse.test.apps;

import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import reactor.core.publisher.Mono;

@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableReactiveMethodSecurity
@Import({Endpoints.class, ReactiveApp.Posts.class})
public class ReactiveApp {

    public static Mono<Seen> caller() {
        return ReactiveSecurityContextHolder.getContext().map(context -> Seen.of(context.getAuthentication()));
    }

    public static class Posts {
        @PreAuthorize("hasRole('author')")
        public Mono<Seen> write() {
            return caller();
        }
    }
}
