package dev.gatehouse.issuer.internal.token;

import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDHEncrypter;
import com.nimbusds.jose.crypto.RSAEncrypter;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.InvalidValueException;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.RandomValues;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.key.KeyRing;
import dev.gatehouse.issuer.internal.key.SigningKey;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a caller into a token. */
public final class TokenFactory {

    public static final String WRONG_ISSUER = "https://wrong-issuer.invalid";
    private static final String WRONG_AUDIENCE = "wrong-audience";

    private static final Duration LOGOUT_LIFETIME = Duration.ofMinutes(2);
    private static final long MIN_ID_TOKEN_SECONDS = 300;
    private static final long FLAW_SECONDS = Duration.ofDays(1).toSeconds();

    private final IssuerConfig config;
    private final IssuerUri issuerUri;
    private final TokenShape shape;
    private final KeyRing keys;
    private final TokenStore tokenStore;

    public TokenFactory(
            IssuerConfig config, IssuerUri issuerUri, TokenShape shape, KeyRing keys, TokenStore tokenStore) {
        this.config = config;
        this.issuerUri = issuerUri;
        this.shape = shape;
        this.keys = keys;
        this.tokenStore = tokenStore;
    }

    /** An access token and what it says, which an opaque or encrypted one does not show. */
    public record MintedToken(String token, Map<String, @Nullable Object> claims) {
        @Override
        public String toString() {
            return "token for " + claims.get("sub");
        }
    }

    /** Mints for a caller that came through no grant, and so has not had its scopes checked. */
    public MintedToken issue(CallerParts caller) {
        KeycloakRealm realm = config.realm();
        if (realm != null) {
            realm.clientOf(caller).requireScopes(caller.scopes(), InvalidValueException::new);
        }
        return mint(caller);
    }

    public MintedToken mint(CallerParts caller) {
        Map<String, @Nullable Object> claims = accessClaims(caller);
        boolean opaque = caller.opaque() || config.opaque();
        String token =
                opaque ? config.opaquePrefix() + RandomValues.token() : sign(claims, shape.headerType(caller), caller);
        if (!opaque && config.encryptionKey() != null) {
            token = encrypt(token, config.encryptionKey());
        }
        // The issuer cannot read an encrypted token back, so it looks that up like an opaque one.
        if ((opaque || config.encryptionKey() != null) && !isForged(caller.flaw())) {
            tokenStore.remember(token, claims);
        }
        return new MintedToken(token, claims);
    }

    /** Always sound: a caller's flaw, header and lifetime are for its access tokens. */
    public String idToken(ClientSession session, String accessToken) {
        CallerParts caller = CallerParts.of(session.caller());
        Map<String, @Nullable Object> claims = shape.idClaims(caller);
        claims.put("iss", issuerUri.forTenant(caller.tenant()));
        List<String> audience = Stream.concat(
                        Stream.of(session.clientId()), JsonValues.strings(claims.get("aud")).stream())
                .distinct()
                .toList();
        Provider.PLAIN.writeAudience(claims, audience);
        claims.put("iat", config.now());
        claims.put("exp", config.now() + Math.max(shape.lifetime(caller).toSeconds(), MIN_ID_TOKEN_SECONDS));
        claims.put("at_hash", keys.current().halfHash(accessToken));
        if (session.nonce() != null) {
            claims.put("nonce", session.nonce());
        }
        config.provider().markIdToken(claims);
        return sign(claims, "JWT", CallerParts.of(Caller.user(caller.name())));
    }

    private Map<String, @Nullable Object> accessClaims(CallerParts caller) {

        long issuedAt = issuedAt(caller, lifetime(caller));
        Map<String, @Nullable Object> claims = registeredClaims(caller, lifetime(caller), issuedAt);
        shape.writeAccessClaims(claims, caller, issuedAt);
        finish(claims, caller, lifetime(caller), config.provider().audienceClaim());
        return claims;
    }

    public String logoutToken(CallerParts caller) {
        Duration lifetime = Objects.requireNonNullElse(caller.lifetime(), LOGOUT_LIFETIME);
        Map<String, @Nullable Object> claims = registeredClaims(caller, lifetime, issuedAt(caller, lifetime));
        boolean forClient = caller.audience().isEmpty() && caller.clientId() != null;
        Provider.PLAIN.writeAudience(claims, forClient ? List.of(caller.clientId()) : config.audienceOf(caller));
        claims.put("sub", shape.subject(caller));
        claims.put("events", Map.of(Claims.LOGOUT_EVENT, Map.of()));
        if (config.provider() == Provider.KEYCLOAK) {
            claims.put("typ", "Logout");
        }
        claims.putAll(caller.claims());
        finish(claims, caller, lifetime, "aud");
        return sign(claims, "logout+jwt", caller);
    }

    public Duration lifetime(CallerParts caller) {
        return Objects.requireNonNullElse(caller.lifetime(), shape.lifetime(caller));
    }

    /** Backdated for a token that is already over, so that {@code iat} after {@code exp} is not a second flaw. */
    private long issuedAt(CallerParts caller, Duration lifetime) {
        long now = config.now();
        if (caller.flaw() == Flaw.EXPIRED) {
            return now - FLAW_SECONDS - span(lifetime);
        }
        return now + lifetime.toSeconds() - span(lifetime);
    }

    /** Seconds from {@code iat} to {@code exp}. */
    private long span(Duration lifetime) {
        return lifetime.toSeconds() > 0
                ? lifetime.toSeconds()
                : config.lifetime().toSeconds();
    }

    private Map<String, @Nullable Object> registeredClaims(CallerParts caller, Duration lifetime, long issuedAt) {
        Map<String, @Nullable Object> claims = new LinkedHashMap<>();
        claims.put("iss", issuerUri.forTenant(caller.tenant()));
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
            long start = config.now() + FLAW_SECONDS;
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
        String payload = JsonValues.encode(claims);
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
        String content = JsonValues.encode(header) + "." + payload;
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
