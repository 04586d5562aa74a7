package dev.gatehouse.issuer.internal.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JWSObject;
import dev.gatehouse.issuer.internal.BoundedStore;
import dev.gatehouse.issuer.internal.Digests;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.key.KeyRing;
import java.text.ParseException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Knows which tokens are this issuer's and still good. */
public final class TokenStore {
    public static final int MAX_OPAQUE_TOKENS = 50_000;
    public static final int MAX_REVOCATIONS = 10_000;

    private final IssuerConfig config;
    private final KeyRing keys;
    private final BoundedStore<Map<String, @Nullable Object>> opaque = new BoundedStore<>(MAX_OPAQUE_TOKENS);
    private final Map<String, Long> revokedUntil = new HashMap<>();

    public TokenStore(IssuerConfig config, KeyRing keys) {
        this.config = config;
        this.keys = keys;
    }

    public void remember(String token, Map<String, @Nullable Object> claims) {
        opaque.put(token, claims);
    }

    /** The claims of a token that this issuer made, whether or not it is still good. */
    public @Nullable Map<String, @Nullable Object> claimsOf(String token) {
        Map<String, @Nullable Object> claims = opaque.get(token);
        if (claims != null) {
            return claims;
        }
        try {
            JWSObject jws = JWSObject.parse(token);
            boolean ours =
                    keys.existing().stream().anyMatch(key -> key.signed(jws.getSigningInput(), jws.getSignature()));
            return ours ? jws.getPayload().toJSONObject() : null;
        } catch (ParseException | RuntimeException notAJwt) {
            return null;
        }
    }

    /** The claims of an access token that is in its time and not revoked. */
    public @Nullable Map<String, @Nullable Object> activeClaimsOf(String token) {
        Map<String, @Nullable Object> claims = claimsOf(token);
        if (claims == null || isIdToken(claims) || isLogoutToken(claims)) {
            return null;
        }
        boolean revoked = isRevoked(fingerprint(token)) || (claims.get("sid") instanceof String id && hasEnded(id));
        return revoked || !Claims.areInTime(claims, config.now()) ? null : claims;
    }

    /** Every ID token made here has this claim, whatever its provider's shape. */
    public static boolean isIdToken(Map<String, @Nullable Object> claims) {
        return claims.containsKey("at_hash");
    }

    private static boolean isLogoutToken(Map<String, @Nullable Object> claims) {
        return claims.get("events") instanceof Map<?, ?> events && events.containsKey(Claims.LOGOUT_EVENT);
    }

    /** Ends a session's access and refresh tokens. */
    public void endSession(String id) {
        revoke(
                "session " + id,
                config.now()
                        + config.refreshLifetime().toSeconds()
                        + config.lifetime().toSeconds());
    }

    public boolean hasEnded(String sessionId) {
        return isRevoked("session " + sessionId) || isRevoked("session " + ClientSession.rootOf(sessionId));
    }

    /** Returns false if the token is not this issuer's. */
    public boolean revoke(String token) {
        Map<String, @Nullable Object> claims = claimsOf(token);
        if (claims != null) {
            revoke(fingerprint(token), Claims.expiry(claims));
        }
        return claims != null;
    }

    /** Forgetting a revocation would revive its token, so a full list refuses instead. */
    private synchronized void revoke(String fingerprint, long expiry) {
        if (revokedUntil.size() >= MAX_REVOCATIONS) {
            long now = config.now();
            revokedUntil.values().removeIf(until -> until <= now);
        }
        if (revokedUntil.size() >= MAX_REVOCATIONS && !revokedUntil.containsKey(fingerprint)) {
            throw new FullException();
        }
        revokedUntil.put(fingerprint, expiry);
    }

    /** Returns whether there were any. */
    public synchronized boolean forgetRevocations() {
        boolean any = !revokedUntil.isEmpty();
        revokedUntil.clear();
        return any;
    }

    private synchronized boolean isRevoked(String fingerprint) {
        return revokedUntil.containsKey(fingerprint);
    }

    /** Of a JWT, only what is signed: its signature and the space around it can be spelled in more than one way. */
    private static String fingerprint(String token) {
        try {
            return Digests.sha256(JWSObject.parse(token).getSigningInput());
        } catch (ParseException | RuntimeException notAJwt) {
            return Digests.sha256(token.getBytes(UTF_8));
        }
    }

    public static final class FullException extends IllegalStateException {
        FullException() {
            super("The issuer already holds " + MAX_REVOCATIONS + " revocations that have not expired");
        }
    }
}
