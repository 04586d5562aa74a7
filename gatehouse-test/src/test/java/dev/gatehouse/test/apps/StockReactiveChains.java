package dev.gatehouse.test.apps;

import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.oauth2.server.resource.authentication.ReactiveJwtAuthenticationConverterAdapter;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import reactor.core.publisher.Mono;

/** The WebFlux twin of {@link StockServletChains}. */
@TestConfiguration(proxyBeanMethods = false)
public class StockReactiveChains {

    @Bean
    @Order(1)
    SecurityWebFilterChain pages(ServerHttpSecurity http) {
        return http.securityMatcher(ServerWebExchangeMatchers.pathMatchers("/pages/**"))
                .authorizeExchange(exchanges -> exchanges.anyExchange().authenticated())
                .httpBasic(basic ->
                        basic.authenticationManager(unknown -> Mono.error(new BadCredentialsException("No users"))))
                .build();
    }

    @Bean
    @Order(2)
    SecurityWebFilterChain opaque(ServerHttpSecurity http) {
        return http.securityMatcher(ServerWebExchangeMatchers.pathMatchers("/opaque/**"))
                .authorizeExchange(exchanges -> exchanges.anyExchange().authenticated())
                .oauth2ResourceServer(server -> server.opaqueToken(Customizer.withDefaults()))
                .build();
    }

    @Bean
    SecurityWebFilterChain api(ServerHttpSecurity http) {
        var converter = new ReactiveJwtAuthenticationConverterAdapter(KeycloakRoles.converter());
        return http.authorizeExchange(exchanges -> exchanges
                        .pathMatchers("/admin/**")
                        .hasRole("admin")
                        .anyExchange()
                        .authenticated())
                .oauth2ResourceServer(server -> server.jwt(jwt -> jwt.jwtAuthenticationConverter(converter)))
                .build();
    }
}
