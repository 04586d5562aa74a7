package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.spring.AuthoritiesProvider;
import dev.gatehouse.spring.ReactiveGatehouse;
import dev.gatehouse.spring.ServletGatehouse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.http.CacheControl;
import org.springframework.http.ResponseEntity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.server.resource.web.BearerTokenResolver;
import org.springframework.security.oauth2.server.resource.web.DefaultBearerTokenResolver;
import org.springframework.security.oauth2.server.resource.web.server.authentication.ServerBearerTokenAuthenticationConverter;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.authentication.ServerAuthenticationConverter;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.scheduler.Schedulers;

/** An app behind a proxy that takes tokens from every kind of source, and keeps roles in its own store. */
@RestController
class DeployedApp {
    static final String YAML = """
            gatehouse:
              issuers:
                main:
                  issuer-uri: main
                  secret: %s
                  audiences: api
                  dpop: allowed
                  authorities: [{claim: roles, prefix: ROLE_}]
              token-sources:
                - { cookie: access_token }
                - { header: Cf-Access-Jwt-Assertion }
                - { query: access_token, match: GET /events }
                - { resolver: true, match: /api/** }
              routes:
                - { match: /posts/**, access: public }
                - { match: /admin/**, roles: admin }
              cors:
                allowed-origins: https://app.example.com
                allow-credentials: true
            """.formatted(World.SECRET)
            + (ClassUtils.isPresent("org.springframework.boot.web.server.ForwardedRequestHeaders", null)
                    ? "server.request.header.forwarded: {strategy: framework, use-prefix: true}\n"
                    : "server.forward-headers-strategy: framework\n");

    /** Stands for a repository. */
    static final class UserRoles {
        final Map<String, Supplier<List<String>>> byUser = new ConcurrentHashMap<>();

        List<String> of(String issuer, String subject) {
            assertThat(Schedulers.isInNonBlockingThread()).isFalse();
            return byUser.getOrDefault(issuer + " " + subject, List::of).get();
        }
    }

    @Bean
    UserRoles userRoles() {
        return new UserRoles();
    }

    @Bean
    AuthoritiesProvider rolesFromDatabase(UserRoles roles) {
        return jwt -> AuthorityUtils.createAuthorityList(roles.of(jwt.getClaimAsString("iss"), jwt.getSubject()));
    }

    @GetMapping("/events")
    ResponseEntity<String> events(Authentication caller) {
        return ResponseEntity.ok()
                .cacheControl(CacheControl.maxAge(Duration.ofHours(1)).cachePublic())
                .body(caller.getName());
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class OnServlet {
        @Bean
        BearerTokenResolver resolver() {
            DefaultBearerTokenResolver resolver = new DefaultBearerTokenResolver();
            resolver.setBearerTokenHeaderName("X-Own");
            resolver.setAllowUriQueryParameter(true);
            return resolver;
        }

        @Bean
        @Order(1)
        SecurityFilterChain web(HttpSecurity http, ServletGatehouse gatehouse) {
            return gatehouse
                    .applyBesideLogin(http.securityMatcher("/web/**"))
                    .logout(logout -> logout.logoutUrl("/web/logout"))
                    .build();
        }

        @Bean
        SecurityFilterChain rest(HttpSecurity http, ServletGatehouse gatehouse) {
            return gatehouse.applyTo(http).build();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class OnWebFlux {
        @Bean
        ServerAuthenticationConverter resolver() {
            ServerBearerTokenAuthenticationConverter resolver = new ServerBearerTokenAuthenticationConverter();
            resolver.setBearerTokenHeaderName("X-Own");
            resolver.setAllowUriQueryParameter(true);
            return resolver;
        }

        @Bean
        @Order(1)
        SecurityWebFilterChain web(ServerHttpSecurity http, ReactiveGatehouse gatehouse) {
            return gatehouse
                    .applyBesideLogin(http.securityMatcher(ServerWebExchangeMatchers.pathMatchers("/web/**")))
                    .build();
        }

        @Bean
        SecurityWebFilterChain rest(ServerHttpSecurity http, ReactiveGatehouse gatehouse) {
            return gatehouse.applyTo(http).build();
        }
    }
}
