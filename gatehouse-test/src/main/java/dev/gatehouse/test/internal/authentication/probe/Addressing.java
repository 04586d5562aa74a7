package dev.gatehouse.test.internal.authentication.probe;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.issuers.CallerClaims;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.jwt.Jwt;

/**
 * From whom and for whom an app wants its tokens. Null leaves a value to the kit's issuer.
 *
 * @param atJwt whether the app wants the access token profile of RFC 9068
 */
record Addressing(@Nullable String issuer, @Nullable String audience, boolean atJwt) {
    static final Addressing DEFAULT = new Addressing(null, null, false);

    /** What the test has said about its caller wins. */
    Caller applyTo(Caller caller) {
        CallerParts parts = CallerParts.of(caller);
        Caller fitted = caller;
        if (issuer != null) {
            fitted = CallerClaims.withDefault(fitted, List.of("iss"), issuer);
        }
        if (audience != null && parts.audience().isEmpty() && !CallerClaims.decides(caller, "aud")) {
            fitted = fitted.audience(audience);
        }
        if (atJwt && !parts.headers().containsKey("typ")) {
            fitted = fitted.header("typ", "at+jwt");
            fitted = parts.clientId() == null
                    ? CallerClaims.withDefault(fitted, List.of("client_id"), "test-client")
                    : fitted;
        }
        return fitted;
    }

    Jwt applyTo(Jwt token) {
        Jwt.Builder fitted = Jwt.withTokenValue(token.getTokenValue())
                .headers(headers -> headers.putAll(token.getHeaders()))
                .claims(claims -> claims.putAll(token.getClaims()));
        if (issuer != null) {
            fitted.issuer(issuer);
        }
        if (audience != null) {
            fitted.audience(List.of(audience));
        }
        if (atJwt) {
            fitted.header("typ", "at+jwt").claim("client_id", "test-client");
        }
        return fitted.build();
    }
}
