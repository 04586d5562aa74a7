package dev.gatehouse.spring;

import org.springframework.security.config.web.server.ServerHttpSecurity;

/**
 * Adds Gatehouse to an app's own {@code SecurityWebFilterChain}. An app with no chain needs none of this.
 *
 * <pre>{@code
 * @Bean
 * SecurityWebFilterChain api(ServerHttpSecurity http, ReactiveGatehouse gatehouse) {
 *     return gatehouse.applyTo(http.securityMatcher(pathMatchers("/api/**"))).build();
 * }
 * }</pre>
 *
 * <p>{@code gatehouse.routes} apply in the chain. Where it also calls {@code authorizeExchange}, a request must pass
 * both, and those rules alone decide the routes that are not listed.
 */
public interface ReactiveGatehouse {

    /** Makes the chain an API for tokens alone: no session, cookie, CSRF token or logout. Returns {@code http}. */
    ServerHttpSecurity applyTo(ServerHttpSecurity http);

    /**
     * Accepts tokens in a chain that also signs users in. Requests with no token keep their session, CSRF protection
     * and redirect to the login page. Returns {@code http}.
     */
    ServerHttpSecurity applyBesideLogin(ServerHttpSecurity http);

    /**
     * Does the same, but a request that matches one of the patterns is never sent to the login page. With neither a
     * token nor a session it gets 401. A pattern is written like a route's {@code match}. Returns {@code http}.
     *
     * @since 1.1.0
     */
    default ServerHttpSecurity applyBesideLogin(ServerHttpSecurity http, String... apiPatterns) {
        throw new UnsupportedOperationException("Only Gatehouse's own bean takes API patterns");
    }
}
