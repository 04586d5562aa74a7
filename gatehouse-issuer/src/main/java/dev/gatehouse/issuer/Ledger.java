package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JWSObject;
import java.text.ParseException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Knows which tokens are this issuer's and still good. */
final class Ledger {
    static final int MAX_OPAQUE_TOKENS = 50_000;
    static final int MAX_REVOCATIONS = 10_000;

    private final Settings settings;
    private final KeyRing keys;
    private final BoundedStore<Map<String, @Nullable Object>> opaque = new BoundedStore<>(MAX_OPAQUE_TOKENS);
    private final Map<String, Long> revokedUntil = new HashMap<>();

    Ledger(Settings settings, KeyRing keys) {
        this.settings = settings;
        this.keys = keys;
    }

    String remember(String token, Map<String, @Nullable Object> claims) {
        opaque.put(token, claims);
        return token;
    }

    /** The claims of a token that this issuer made, whether or not it is still good. */
    @Nullable Map<String, @Nullable Object> claimsOf(String token) {
        Map<String, @Nullable Object> claims = opaque.get(token);
        if (claims != null) {
            return claims;
        }
        try {
            JWSObject jws = JWSObject.parse(token);
            boolean ours = keys.all().stream().anyMatch(key -> key.signed(jws.getSigningInput(), jws.getSignature()));
            return ours ? jws.getPayload().toJSONObject() : null;
        } catch (ParseException | RuntimeException notAJwt) {
            return null;
        }
    }

    /** The claims of an access token that is in its time and not revoked. */
    @Nullable Map<String, @Nullable Object> activeClaimsOf(String token) {
        Map<String, @Nullable Object> claims = claimsOf(token);
        if (claims == null || claims.containsKey("events") || isRevoked(token)) {
            return null;
        }
        long now = settings.now();
        boolean early = claims.get("nbf") instanceof Number start && now < start.longValue();
        return early || now >= expiry(claims) ? null : claims;
    }

    /** Returns false if the token is not this issuer's. */
    boolean revoke(String token) {
        Map<String, @Nullable Object> claims = claimsOf(token);
        if (claims != null) {
            revoke(fingerprint(token), expiry(claims));
        }
        return claims != null;
    }

    /** Forgetting a revocation would revive its token, so a full list refuses instead. */
    private synchronized void revoke(String fingerprint, long expiry) {
        if (revokedUntil.size() >= MAX_REVOCATIONS) {
            long now = settings.now();
            revokedUntil.values().removeIf(until -> until <= now);
        }
        if (revokedUntil.size() >= MAX_REVOCATIONS && !revokedUntil.containsKey(fingerprint)) {
            throw new IllegalStateException("The issuer already holds " + MAX_REVOCATIONS + " revoked tokens that have not expired");
        }
        revokedUntil.put(fingerprint, expiry);
    }

    synchronized void forgetRevocations() {
        revokedUntil.clear();
    }

    private synchronized boolean isRevoked(String token) {
        return !revokedUntil.isEmpty() && revokedUntil.containsKey(fingerprint(token));
    }

    private static long expiry(Map<String, @Nullable Object> claims) {
        return claims.get("exp") instanceof Number end ? end.longValue() : Long.MAX_VALUE;
    }

    /** Leaves out the signature, which can be spelled in more than one way. */
    private static String fingerprint(String token) {
        int end = token.indexOf('.') == token.lastIndexOf('.') ? token.length() : token.lastIndexOf('.');
        return Texts.sha256(token.substring(0, end).strip().getBytes(UTF_8));
    }
}
