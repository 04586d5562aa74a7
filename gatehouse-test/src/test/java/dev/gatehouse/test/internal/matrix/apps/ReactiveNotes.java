package dev.gatehouse.test.internal.matrix.apps;

import dev.gatehouse.test.internal.matrix.apps.NoteStore.Draft;
import jakarta.validation.Valid;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Profile;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpMethod;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.authentication.RedirectServerAuthenticationEntryPoint;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** {@link ServletNotes} on WebFlux. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import({NoteStore.class, ReactiveOddities.class})
public class ReactiveNotes {

    interface Shredder {
        Mono<Void> shred(long id);
    }

    @RestController
    static class Notes {
        private final NoteStore store;
        private final Shredder shredder;

        Notes(NoteStore store, Shredder shredder) {
            this.store = store;
            this.shredder = shredder;
        }

        @GetMapping({"/notes", "/admin/settings"})
        Mono<String> list() {
            return Mono.just("[]");
        }

        @PostMapping("/notes")
        @PreAuthorize("hasAuthority('SCOPE_write')")
        Mono<String> create(@Valid @RequestBody Draft draft) {
            return Mono.just(draft.title());
        }

        @GetMapping("/notes/{id}")
        Mono<Long> read(@PathVariable long id) {
            return Mono.just(id).map(store::require);
        }

        @PutMapping("/notes/{id}")
        @PreAuthorize("hasAuthority('SCOPE_write')")
        Mono<Long> touch(@PathVariable long id) {
            return Mono.just(id).map(store::require);
        }

        /** The guarded method is called at once, but its check runs only if the note is found. */
        @DeleteMapping("/notes/{id}")
        Mono<Void> delete(@PathVariable long id) {
            return Mono.just(id).map(store::require).then(shredder.shred(id));
        }
    }

    @Service
    @Profile("!careless")
    static class GuardedShredder implements Shredder {
        private final NoteStore store;

        GuardedShredder(NoteStore store) {
            this.store = store;
        }

        @Override
        @PreAuthorize("hasAuthority('SCOPE_admin')")
        public Mono<Void> shred(long id) {
            return Mono.fromRunnable(() -> store.remove(id));
        }
    }

    @Bean
    @Profile("careless")
    Shredder openShredder(NoteStore store) {
        return id -> Mono.fromRunnable(() -> store.remove(id));
    }

    @RestController
    @Profile("!careless")
    static class GuardedReports {
        @GetMapping("/reports")
        @PreAuthorize("hasAuthority('SCOPE_admin')")
        Mono<String> reports() {
            return Mono.just("[]");
        }
    }

    @RestController
    @Profile("careless")
    static class OpenReports {
        @GetMapping({"/reports", "/debug"})
        Mono<String> reports() {
            return Mono.just("[]");
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Profile("stock")
    @EnableReactiveMethodSecurity
    static class StockSecurity {
        @Bean
        @Order(1)
        SecurityWebFilterChain pages(ServerHttpSecurity http) {
            return http.securityMatcher(ServerWebExchangeMatchers.pathMatchers("/odd/page"))
                    .authorizeExchange(routes -> routes.anyExchange().authenticated())
                    .exceptionHandling(errors ->
                            errors.authenticationEntryPoint(new RedirectServerAuthenticationEntryPoint("/enter")))
                    .build();
        }

        @Bean
        SecurityWebFilterChain api(ServerHttpSecurity http, Environment settings) {
            return http.authorizeExchange(routes -> routes.pathMatchers(HttpMethod.GET, "/notes/**")
                            .permitAll()
                            .pathMatchers("/odd/**", "/actuator/health/**")
                            .permitAll()
                            .pathMatchers("/admin/**")
                            .hasAuthority("SCOPE_" + settings.getProperty("admin-scope"))
                            .anyExchange()
                            .authenticated())
                    .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
                    .build();
        }
    }
}
