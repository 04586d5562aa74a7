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
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.LoginUrlAuthenticationEntryPoint;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** A servlet app. The profile "careless" plants mistakes in it, and "stock" secures it without the starter. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import({NoteStore.class, ServletOddities.class})
public class ServletNotes {

    interface Shredder {
        void shred(long id);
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
        String list() {
            return "[]";
        }

        @PostMapping("/notes")
        @PreAuthorize("hasAuthority('SCOPE_write')")
        String create(@Valid @RequestBody Draft draft) {
            return draft.title();
        }

        @GetMapping("/notes/{id}")
        long read(@PathVariable long id) {
            return store.require(id);
        }

        @PutMapping("/notes/{id}")
        @PreAuthorize("hasAuthority('SCOPE_write')")
        long touch(@PathVariable long id) {
            return store.require(id);
        }

        @DeleteMapping("/notes/{id}")
        void delete(@PathVariable long id) {
            shredder.shred(store.require(id));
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
        public void shred(long id) {
            store.remove(id);
        }
    }

    @Bean
    @Profile("careless")
    Shredder openShredder(NoteStore store) {
        return store::remove;
    }

    @RestController
    @Profile("!careless")
    static class GuardedReports {
        @GetMapping("/reports")
        @PreAuthorize("hasAuthority('SCOPE_admin')")
        String reports() {
            return "[]";
        }
    }

    @RestController
    @Profile("careless")
    static class OpenReports {
        @GetMapping({"/reports", "/debug"})
        String reports() {
            return "[]";
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Profile("stock")
    @EnableMethodSecurity
    static class StockSecurity {
        @Bean
        @Order(1)
        SecurityFilterChain pages(HttpSecurity http) {
            return http.securityMatcher("/odd/page")
                    .authorizeHttpRequests(routes -> routes.anyRequest().authenticated())
                    .exceptionHandling(
                            errors -> errors.authenticationEntryPoint(new LoginUrlAuthenticationEntryPoint("/enter")))
                    .build();
        }

        @Bean
        SecurityFilterChain api(HttpSecurity http, Environment settings) {
            return http.authorizeHttpRequests(routes -> routes.requestMatchers(HttpMethod.GET, "/notes/**")
                            .permitAll()
                            .requestMatchers("/odd/**", "/actuator/health/**")
                            .permitAll()
                            .requestMatchers("/admin/**")
                            .hasAuthority("SCOPE_" + settings.getProperty("admin-scope"))
                            .anyRequest()
                            .authenticated())
                    .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
                    .build();
        }
    }
}
