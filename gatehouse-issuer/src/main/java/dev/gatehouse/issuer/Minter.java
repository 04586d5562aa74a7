package dev.gatehouse.issuer;

import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDHEncrypter;
import com.nimbusds.jose.crypto.RSAEncrypter;
import dev.gatehouse.issuer.internal.CallerParts;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns a caller into a token. */
final class Minter {
    static final String TENANT = "{tenant}";
    static final String WRONG_ISSUER = "https://wrong-issuer.invalid";
    private static final String WRONG_AUDIENCE = "wrong-audience";
    static final String LOGOUT_EVENT = "http://schemas.openid.net/event/backchannel-logout";
    private static final Duration LOGOUT_LIFETIME = Duration.ofMinutes(2);
    private static final long MIN_ID_TOKEN_SECONDS = 300;
    private static final long FLAW_SECONDS = Duration.ofDays(1).toSeconds();

    private final Settings settings;
    private final String issuerUri;
    private final KeyRing keys;
    private final Ledger ledger;

    Minter(Settings settings, String issuerUri, KeyRing keys, Ledger ledger) {
        this.settings = settings;
        this.issuerUri = issuerUri;
        this.keys = keys;
        this.ledger = ledger;
    }

    /** An access token and what it says, which an opaque or encrypted one does not show. */
    record Minted(String token, Map<String, @Nullable Object> claims) {
        @Override
        public String toString() {
            return "token for " + claims.get("sub");
        }
    }

    String accessToken(CallerParts caller) {
        return mint(caller).token;
    }

    Minted mint(CallerParts caller) {
        Map<String, @Nullable Object> claims = accessClaims(caller);
        boolean opaque = caller.opaque() || settings.opaque;
        String token =
                opaque ? settings.opaquePrefix + Texts.random() : sign(claims, settings.provider.headerType, caller);
        if (!opaque && settings.encryptionKey != null) {
            token = encrypt(token, settings.encryptionKey);
        }
        // The issuer cannot read an encrypted token back, so it looks that up like an opaque one.
        if ((opaque || settings.encryptionKey != null) && !isForged(caller.flaw())) {
            ledger.remember(token, claims);
        }
        return new Minted(token, claims);
    }

    /** Always sound: a caller's flaw, header and lifetime are for its access tokens. */
    String idToken(Session session, String accessToken) {
        CallerParts caller = CallerParts.of(session.caller());
        Map<String, @Nullable Object> known = new LinkedHashMap<>(Map.of("sub", caller.name()));
        known.putAll(settings.claims);
        known.putAll(caller.claims());
        settings.provider.writeRoles(known, caller.roles(), settings.rolesClaim, audience(caller));

        Map<String, @Nullable Object> claims = Claims.profile(known, caller.scopes());
        claims.put("iss", iss(caller.tenant()));
        claims.put("aud", session.clientId());
        claims.put("iat", settings.now());
        claims.put("exp", settings.now() + Math.max(settings.lifetime.toSeconds(), MIN_ID_TOKEN_SECONDS));
        claims.put("at_hash", keys.current().halfHash(accessToken));
        if (session.nonce() != null) {
            claims.put("nonce", session.nonce());
        }
        settings.provider.markIdToken(claims);
        return sign(claims, "JWT", CallerParts.of(Caller.user(caller.name())));
    }

    private Map<String, @Nullable Object> accessClaims(CallerParts caller) {
        Provider provider = settings.provider;
        List<String> audience = audience(caller);
        long issuedAt = issuedAt(caller, lifetime(caller));
        Map<String, @Nullable Object> claims = registeredClaims(caller, lifetime(caller), issuedAt);
        provider.writeIdentity(claims, caller, iss(caller.tenant()), issuedAt);
        provider.writeAudience(claims, audience);
        claims.putAll(settings.claims);
        claims.putAll(caller.claims());
        provider.writeAudience(claims, caller.audience());
        provider.writeScopes(claims, caller);
        provider.writeRoles(claims, caller.roles(), settings.rolesClaim, audience);
        finish(claims, caller, lifetime(caller), provider.audienceClaim());
        return claims;
    }

    String logoutToken(CallerParts caller) {
        Duration lifetime = Objects.requireNonNullElse(caller.lifetime(), LOGOUT_LIFETIME);
        Map<String, @Nullable Object> claims = registeredClaims(caller, lifetime, issuedAt(caller, lifetime));
        boolean forClient = caller.audience().isEmpty() && caller.clientId() != null;
        Provider.PLAIN.writeAudience(claims, forClient ? List.of(caller.clientId()) : audience(caller));
        claims.put("sub", caller.name());
        claims.put("events", Map.of(LOGOUT_EVENT, Map.of()));
        if (settings.provider == Provider.KEYCLOAK) {
            claims.put("typ", "Logout");
        }
        claims.putAll(caller.claims());
        finish(claims, caller, lifetime, "aud");
        return sign(claims, "logout+jwt", caller);
    }

    /** The {@code iss} of this tenant's tokens, or of the default tenant's. */
    String iss(@Nullable String tenant) {
        if (!issuerUri.contains(TENANT)) {
            return issuerUri;
        }
        String chosen = tenant != null ? tenant : settings.tenant;
        if (chosen == null) {
            throw new IllegalArgumentException(
                    "The issuer " + issuerUri + " needs a tenant. Give the caller one, or the issuer a default");
        }
        return issuerUri.replace(TENANT, chosen);
    }

    Duration lifetime(CallerParts caller) {
        return Objects.requireNonNullElse(caller.lifetime(), settings.lifetime);
    }

    List<String> audience(CallerParts caller) {
        if (!caller.audience().isEmpty()) {
            return caller.audience();
        }
        String fallback = settings.provider.defaultAudience;
        return settings.audience.isEmpty() && fallback != null ? List.of(fallback) : settings.audience;
    }

    /** Backdated for a token that is already over, so that {@code iat} after {@code exp} is not a second flaw. */
    private long issuedAt(CallerParts caller, Duration lifetime) {
        long now = settings.now();
        if (caller.flaw() == Flaw.EXPIRED) {
            return now - FLAW_SECONDS - span(lifetime);
        }
        return now + lifetime.toSeconds() - span(lifetime);
    }

    /** Seconds from {@code iat} to {@code exp}. */
    private long span(Duration lifetime) {
        return lifetime.toSeconds() > 0 ? lifetime.toSeconds() : settings.lifetime.toSeconds();
    }

    private Map<String, @Nullable Object> registeredClaims(CallerParts caller, Duration lifetime, long issuedAt) {
        Map<String, @Nullable Object> claims = new LinkedHashMap<>();
        claims.put("iss", iss(caller.tenant()));
        claims.put("sub", caller.name());
        claims.put("iat", issuedAt);
        claims.put("exp", issuedAt + span(lifetime));
        claims.put("jti", UUID.randomUUID().toString());
        return claims;
    }

    /** The flaw comes last, so that no claim of the caller's can mend it. */
    private void finish(
            Map<String, @Nullable Object> claims, CallerParts caller, Duration lifetime, String audienceClaim) {
        claims.keySet().removeAll(caller.removedClaims());
        Flaw flaw = caller.flaw();
        if (flaw == Flaw.EXPIRED) {
            long issuedAt = issuedAt(caller, lifetime);
            claims.replace("iat", issuedAt);
            claims.replace("nbf", issuedAt);
            claims.put("exp", issuedAt + span(lifetime));
        } else if (flaw == Flaw.NOT_YET_VALID) {
            long start = settings.now() + FLAW_SECONDS;
            claims.put("nbf", start);
            claims.put("exp", start + span(lifetime));
        } else if (flaw == Flaw.WRONG_AUDIENCE) {
            claims.put(audienceClaim, WRONG_AUDIENCE);
            claims.replace("aud", WRONG_AUDIENCE);
        } else if (flaw == Flaw.WRONG_ISSUER) {
            claims.put("iss", WRONG_ISSUER);
        }
    }

    private static boolean isForged(@Nullable Flaw flaw) {
        return flaw == Flaw.UNKNOWN_KEY || flaw == Flaw.BAD_SIGNATURE || flaw == Flaw.UNSIGNED;
    }

    private String sign(Map<String, @Nullable Object> claims, @Nullable String type, CallerParts caller) {
        Flaw flaw = caller.flaw();
        // Before the key is asked for, since at start-up that is still being made.
        String payload = Json.encode(claims);
        SigningKey key = flaw == Flaw.UNKNOWN_KEY ? keys.stranger() : keys.current();
        Map<String, @Nullable Object> header = new LinkedHashMap<>();
        header.put("alg", key.algorithm());
        header.put("typ", type);
        header.put("kid", key.id());
        header.putAll(caller.headers());
        header.values().removeIf(Objects::isNull);
        if (flaw == Flaw.UNSIGNED) {
            header.put("alg", "none");
        }
        String content = Json.encode(header) + "." + payload;
        if (flaw == Flaw.UNSIGNED) {
            return content + ".";
        }
        return content + "." + key.sign(flaw == Flaw.BAD_SIGNATURE ? "other " + content : content);
    }

    private static String encrypt(String signed, PublicKey key) {
        JWEAlgorithm algorithm = key instanceof RSAPublicKey ? JWEAlgorithm.RSA_OAEP_256 : JWEAlgorithm.ECDH_ES_A256KW;
        JWEHeader header = new JWEHeader.Builder(algorithm, EncryptionMethod.A256GCM)
                .contentType("JWT")
                .build();
        JWEObject token = new JWEObject(header, new Payload(signed));
        try {
            token.encrypt(
                    key instanceof RSAPublicKey rsa ? new RSAEncrypter(rsa) : new ECDHEncrypter((ECPublicKey) key));
        } catch (JOSEException e) {
            throw new IllegalStateException("Cannot encrypt to the given key: " + e.getMessage(), e);
        }
        return token.serialize();
    }
}
