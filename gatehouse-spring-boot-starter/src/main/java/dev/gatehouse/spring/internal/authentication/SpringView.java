package dev.gatehouse.spring.internal.authentication;

import dev.gatehouse.core.internal.VerifiedToken;
import dev.gatehouse.core.internal.claims.Validity;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.util.StringUtils;

/** A verified token in Spring's types. Nothing in it can be changed, so requests with one token share it. */
record SpringView(Jwt jwt, List<GrantedAuthority> authorities) {
    // A Jwt must have a header, and an introspection reply has none.
    private static final Map<String, Object> INTROSPECTED = Map.of("introspected", true);

    static SpringView of(VerifiedToken token) {
        return token.view(SpringView.class, SpringView::make);
    }

    /** Gives the standard claims the types that Spring's own decoder gives them. */
    private static SpringView make(VerifiedToken token) {
        Validity times = token.validity();
        Map<String, Object> claims = new LinkedHashMap<>(token.claims());
        claims.computeIfPresent("iat", (name, value) -> times.issuedAt());
        claims.computeIfPresent("nbf", (name, value) -> times.notBefore());
        claims.computeIfPresent("exp", (name, value) -> times.expiresAt());
        claims.computeIfPresent("aud", (name, value) -> value instanceof String one ? List.of(one) : value);
        claims.computeIfPresent("sub", (name, value) -> value.toString());
        claims.computeIfPresent("jti", (name, value) -> value.toString());
        if (token.wasIntrospected()) {
            claims.computeIfPresent(
                    "scope",
                    (name, value) -> value instanceof String spaced
                            ? List.of(StringUtils.tokenizeToStringArray(spaced, " "))
                            : value);
        }
        Instant issuedAt = times.issuedAt();
        Instant expiresAt = times.expiresAt();
        // Spring throws unless the one is before the other.
        boolean ordered = issuedAt == null || expiresAt == null || issuedAt.isBefore(expiresAt);
        Jwt jwt = new Jwt(
                token.text(),
                ordered ? issuedAt : null,
                expiresAt,
                token.wasIntrospected() ? INTROSPECTED : token.header(),
                claims);
        return new SpringView(jwt, granted(token.authorities()));
    }

    static List<GrantedAuthority> granted(List<String> names) {
        GrantedAuthority[] authorities = new GrantedAuthority[names.size()];
        Arrays.setAll(authorities, index -> new SimpleGrantedAuthority(names.get(index)));
        return List.of(authorities);
    }
}
