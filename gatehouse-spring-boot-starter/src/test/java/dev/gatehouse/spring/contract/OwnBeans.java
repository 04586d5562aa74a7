package dev.gatehouse.spring.contract;

import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.spring.ReactiveGatehouse;
import dev.gatehouse.spring.RefusalWriter;
import dev.gatehouse.spring.ServletGatehouse;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.core.convert.converter.Converter;
import org.springframework.http.MediaType;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.DisabledException;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2TokenValidatorResult;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtClaimValidator;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import org.springframework.util.function.ThrowingSupplier;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The beans of an app that keeps its own chains and has a say in every token. */
final class OwnBeans {
    private OwnBeans() {}

    static final class Hooks {
        final Set<String> banned = ConcurrentHashMap.newKeySet();
        final AtomicBoolean ranOnAnEventLoop = new AtomicBoolean();

        volatile CountDownLatch crowd = new CountDownLatch(0);

        /** Lets nobody through until the whole crowd is there, so that each holds a thread. */
        @Bean
        OAuth2TokenValidator<Jwt> crowded() {
            return jwt -> {
                crowd.countDown();
                boolean allCame = ThrowingSupplier.of(() -> crowd.await(30, TimeUnit.SECONDS))
                        .get();
                return allCame
                        ? OAuth2TokenValidatorResult.success()
                        : OAuth2TokenValidatorResult.failure(new OAuth2Error("alone"));
            };
        }

        boolean allows(String name) {
            if (Schedulers.isInNonBlockingThread()) {
                ranOnAnEventLoop.set(true);
            }
            return !banned.contains(name);
        }

        @Bean
        OAuth2TokenValidator<Jwt> notBanned() {
            return new JwtClaimValidator<String>("sub", this::allows);
        }

        @Bean
        TenantPolicy tenants() {
            return (issuer, tenant) -> allows(tenant);
        }

        @Bean
        RefusalWriter plainText() {
            return (refusal, standard) ->
                    standard.withBody(MediaType.TEXT_PLAIN, refusal.code().id());
        }

        @Bean
        static RoleHierarchy hierarchy() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_converted > ROLE_member");
        }

        JwtAuthenticationToken convert(Jwt jwt) {
            // Throws for a claim of the wrong type.
            jwt.getClaimAsMap("profile");
            if (!allows("convert " + jwt.getSubject())) {
                throw new DisabledException("disabled " + jwt.getTokenValue());
            }
            return new JwtAuthenticationToken(
                    jwt, AuthorityUtils.createAuthorityList("ROLE_converted"), "own " + jwt.getSubject());
        }
    }

    static final class OnServlet {
        @Bean
        @Order(1)
        SecurityFilterChain api(HttpSecurity http, ServletGatehouse gatehouse) {
            return gatehouse
                    .applyTo(http.securityMatcher("/api/**"))
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/api/open/**")
                            .permitAll()
                            .anyRequest()
                            .hasRole("converted"))
                    .build();
        }

        @Bean
        @Order(2)
        SecurityFilterChain web(HttpSecurity http, ServletGatehouse gatehouse) {
            return gatehouse
                    .applyBesideLogin(http.securityMatcher("/web/**", "/later", "/login", "/error"), "/web/api/**")
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/error")
                            .permitAll()
                            .anyRequest()
                            .authenticated())
                    .formLogin(Customizer.withDefaults())
                    .build();
        }

        @Bean
        UserDetailsService users() {
            return new InMemoryUserDetailsManager(
                    User.withUsername("webuser").password("{noop}pw").build());
        }

        @Bean
        Converter<Jwt, JwtAuthenticationToken> converter(Hooks hooks) {
            return hooks::convert;
        }
    }

    static final class OnWebFlux {
        @Bean
        @Order(1)
        SecurityWebFilterChain api(ServerHttpSecurity http, ReactiveGatehouse gatehouse) {
            return gatehouse
                    .applyTo(http.securityMatcher(ServerWebExchangeMatchers.pathMatchers("/api/**")))
                    .authorizeExchange(rules -> rules.pathMatchers("/api/open/**")
                            .permitAll()
                            .anyExchange()
                            .hasRole("converted"))
                    .build();
        }

        @Bean
        @Order(2)
        SecurityWebFilterChain web(ServerHttpSecurity http, ReactiveGatehouse gatehouse) {
            return gatehouse
                    .applyBesideLogin(
                            http.securityMatcher(ServerWebExchangeMatchers.pathMatchers("/web/**", "/later", "/login")),
                            "/web/api/**")
                    .authorizeExchange(rules -> rules.anyExchange().authenticated())
                    .formLogin(Customizer.withDefaults())
                    .build();
        }

        @Bean
        ReactiveUserDetailsService users() {
            return new MapReactiveUserDetailsService(
                    User.withUsername("webuser").password("{noop}pw").build());
        }

        @Bean
        Converter<Jwt, Mono<JwtAuthenticationToken>> converter(Hooks hooks) {
            return jwt -> Mono.fromSupplier(() -> hooks.convert(jwt)).subscribeOn(Schedulers.boundedElastic());
        }
    }
}
