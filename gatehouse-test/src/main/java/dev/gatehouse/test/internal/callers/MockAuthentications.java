package dev.gatehouse.test.internal.callers;

import dev.gatehouse.test.WithMockAuthentication;
import dev.gatehouse.test.internal.support.Libraries;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthentication;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.security.oauth2.server.resource.introspection.OAuth2IntrospectionAuthenticatedPrincipal;

/** Builds the {@code Authentication} that {@code @WithMockAuthentication} describes. */
final class MockAuthentications {
    private MockAuthentications() {}

    static Authentication of(WithMockAuthentication mock) {
        List<GrantedAuthority> authorities = AuthorityUtils.createAuthorityList(mock.authorities());
        if (mock.authType() == Authentication.class || mock.authType() == TestingAuthenticationToken.class) {
            if (!mock.claims().isBlank()) {
                throw new IllegalArgumentException("@WithMockAuthentication has claims, and no token to hold them."
                        + " Set authType to JwtAuthenticationToken.class or BearerTokenAuthentication.class.");
            }
            return new TestingAuthenticationToken(mock.name(), "", authorities);
        }
        if (Libraries.RESOURCE_SERVER) {
            if (mock.authType() == JwtAuthenticationToken.class) {
                return WithToken.jwt(mock, authorities);
            }
            if (mock.authType() == BearerTokenAuthentication.class) {
                return WithToken.opaque(mock, authorities);
            }
        }
        throw new IllegalArgumentException("@WithMockAuthentication can give a JwtAuthenticationToken or a"
                + " BearerTokenAuthentication, but no " + mock.authType().getName() + ". Use @WithJwt or"
                + " @WithOpaqueToken, so that the app's own converter makes it.");
    }

    /** Apart, because Spring Security's resource server library is optional. */
    private static final class WithToken {
        private static final String TOKEN = "mock-token";
        private static final Duration LIFETIME = Duration.ofHours(1);

        static Authentication jwt(WithMockAuthentication mock, List<GrantedAuthority> authorities) {
            Map<String, Object> claims = claims(mock);
            Jwt jwt = new Jwt(TOKEN, time(claims, "iat"), time(claims, "exp"), Map.of("alg", "none"), claims);
            return new JwtAuthenticationToken(jwt, authorities, mock.name());
        }

        static Authentication opaque(WithMockAuthentication mock, List<GrantedAuthority> authorities) {
            Map<String, Object> claims = claims(mock);
            return new BearerTokenAuthentication(
                    new OAuth2IntrospectionAuthenticatedPrincipal(mock.name(), claims, authorities),
                    new OAuth2AccessToken(
                            OAuth2AccessToken.TokenType.BEARER, TOKEN, time(claims, "iat"), time(claims, "exp")),
                    authorities);
        }

        /** Times become instants, as they do in Spring's decoder and introspector. */
        private static Map<String, Object> claims(WithMockAuthentication mock) {
            Map<String, Object> claims = new LinkedHashMap<>(Map.of("sub", mock.name()));
            ClaimsJson.readAttribute("claims", mock.claims())
                    .forEach((name, value) -> claims.compute(name, (key, before) -> value));
            for (String name : List.of("iat", "nbf", "exp")) {
                claims.computeIfPresent(name, (key, value) -> {
                    if (value instanceof Number seconds) {
                        return Instant.ofEpochSecond(seconds.longValue());
                    }
                    throw new IllegalArgumentException("The claim '" + key + "' must be a number of seconds.");
                });
            }
            claims.putIfAbsent(
                    "iat", claims.get("exp") instanceof Instant expiry ? expiry.minus(LIFETIME) : Instant.now());
            claims.putIfAbsent("exp", time(claims, "iat").plus(LIFETIME));
            return claims;
        }

        private static Instant time(Map<String, Object> claims, String name) {
            return (Instant) Objects.requireNonNull(claims.get(name));
        }
    }
}
