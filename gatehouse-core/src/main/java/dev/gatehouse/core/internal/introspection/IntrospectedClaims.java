package dev.gatehouse.core.internal.introspection;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.claims.TokenKinds;
import dev.gatehouse.core.internal.provider.Preset;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.token.Json;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;

/**
 * The claims of an active token: the issuer's reply, narrowed by what the token itself says if it is a JWT.
 *
 * <p>A reply need not repeat a JWT's claims, and no check may be lost for that. The JWT's signature has not been checked
 * here, so only its binding, its times and the ids by which it is revoked are taken. It grants nothing.
 */
public final class IntrospectedClaims {
    // What is not a number is kept, so that the check of the times refuses it.
    private static final BinaryOperator<Object> EARLIER = BinaryOperator.minBy(bySeconds(Double.NEGATIVE_INFINITY));
    private static final BinaryOperator<Object> LATER = BinaryOperator.maxBy(bySeconds(Double.POSITIVE_INFINITY));

    private IntrospectedClaims() {}

    private static Comparator<Object> bySeconds(double otherwise) {
        return Comparator.comparingDouble(time -> time instanceof Number seconds ? seconds.doubleValue() : otherwise);
    }

    /** The JWT's claims are empty for an opaque token. */
    public static Map<String, Object> of(
            Map<String, Object> reply, Map<String, Object> jwt, Preset preset, String issuer) {
        TokenKinds.refuseAllButAccessTokens(reply, issuer);
        TokenKinds.refuseAllButAccessTokens(jwt, issuer);
        Map<String, Object> claims = new LinkedHashMap<>(reply);
        // Some servers write every member, with an empty value where they have none.
        List.of("iss", "jti", "sid").forEach(name -> claims.remove(name, ""));
        claims.remove("cnf", Map.of());
        List<String> ids = List.of("jti", "sid", preset.tokenIdClaim(), preset.sessionClaim());
        jwt.forEach((name, own) -> {
            switch (name) {
                case "iat", "exp" -> claims.merge(name, own, EARLIER);
                case "nbf" -> claims.merge(name, own, LATER);
                case "cnf" -> claims.merge(name, own, (replied, unused) -> bothBindings(replied, own, issuer));
                default -> {
                    if (ids.contains(name)) {
                        claims.putIfAbsent(name, own);
                    }
                }
            }
        });
        if ("DPoP".equalsIgnoreCase(Json.string(reply, "token_type")) && !claims.containsKey("cnf")) {
            throw new BadTokenException(
                    RefusalCode.PROOF_REQUIRED, issuer, "the reply has token_type DPoP, and no cnf that names the key");
        }
        return Collections.unmodifiableMap(claims);
    }

    private static Object bothBindings(Object replied, Object own, String issuer) {
        if (replied instanceof Map<?, ?> first && own instanceof Map<?, ?> second) {
            Map<Object, Object> both = new LinkedHashMap<>(first);
            both.putAll(second);
            if (both.entrySet().containsAll(first.entrySet())) {
                return Collections.unmodifiableMap(both);
            }
        }
        throw new BadTokenException(
                RefusalCode.BINDING_MISMATCH, issuer, "the token's cnf contradicts the cnf of the introspection reply");
    }
}
