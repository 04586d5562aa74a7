package dev.gatehouse.issuer.internal.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.internal.BoundedStore;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.Digests;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.RandomValues;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.key.SigningKey;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The refresh tokens that an issuer has given out. */
public final class RefreshTokenStore {

    public static final int MAX_TOKENS = 10_000;

    private final BoundedStore<Entry> tokens = new BoundedStore<>(MAX_TOKENS);
    private final IssuerConfig config;
    private final IssuerUri issuerUri;
    private final TokenShape shape;
    private final TokenStore tokenStore;

    public RefreshTokenStore(IssuerConfig config, IssuerUri issuerUri, TokenShape shape, TokenStore tokenStore) {
        this.config = config;
        this.issuerUri = issuerUri;
        this.shape = shape;
        this.tokenStore = tokenStore;
    }

    /** A confidential client's token is tied to its credentials, and needs no DPoP key (RFC 9449, section 5). */
    public String issue(ClientSession session, RegisteredClient client, @Nullable String dpopKey) {
        Entry entry = new Entry(
                session,
                client.confidential(),
                client.isPublic() ? dpopKey : null,
                expiryFor(session),
                new AtomicBoolean());
        String token = config.provider() == Provider.KEYCLOAK ? asJwt(entry) : RandomValues.token();
        tokens.put(Digests.sha256(token.getBytes(UTF_8)), entry);
        return token;
    }

    public @Nullable Entry find(String token) {
        return tokens.get(Digests.sha256(token.getBytes(UTF_8)));
    }

    /** When a token that is made now for this session expires. */
    public long expiryFor(ClientSession session) {
        KeycloakRealm realm = config.realm();
        return realm == null
                ? config.now() + config.refreshLifetime().toSeconds()
                : realm.sessions().refreshExpiry(session.started(), config.now(), isOffline(session));
    }

    /** What introspection says of a token. */
    public Map<String, @Nullable Object> claimsOf(Entry entry) {
        CallerParts caller = CallerParts.of(entry.session.caller());
        Map<String, @Nullable Object> claims = new LinkedHashMap<>();
        claims.put("iss", issuerUri.forTenant(caller.tenant()));
        claims.put("sub", shape.subject(caller));
        claims.put("client_id", entry.session.clientId());
        claims.put("scope", String.join(" ", shape.grantedScopes(caller)));
        claims.put("exp", entry.expiry);
        return claims;
    }

    /** Keycloak's SDK decodes its refresh token. The key is thrown away, since a token counts only if it is stored. */
    private String asJwt(Entry entry) {
        Map<String, @Nullable Object> claims = claimsOf(entry);
        claims.put("azp", claims.remove("client_id"));
        claims.put("aud", claims.get("iss"));
        claims.put("iat", config.now());
        claims.put("jti", UUID.randomUUID().toString());
        claims.put("typ", isOffline(entry.session) ? "Offline" : "Refresh");
        claims.put("sid", entry.session.id());
        String content = JsonValues.encode(Map.of("alg", "HS512", "typ", "JWT")) + "." + JsonValues.encode(claims);
        return content + "." + SigningKey.generate("HS512").sign(content);
    }

    private boolean isOffline(ClientSession session) {
        return shape.grantedScopes(CallerParts.of(session.caller())).contains("offline_access");
    }

    public boolean isActive(Entry entry) {
        return !entry.used.get() && !isOver(entry);
    }

    /** Ends the token's whole session. Returns false if it is not one of these. */
    public boolean revoke(String token) {
        Entry entry = find(token);
        if (entry != null) {
            tokenStore.endSession(entry.session.id());
        }
        return entry != null;
    }

    public boolean isOver(Entry entry) {
        return config.now() >= entry.expiry || tokenStore.hasEnded(entry.session.id());
    }

    /** What is kept of a token. It is confidential if its client authenticated to get it. */
    public record Entry(
            ClientSession session,
            boolean confidential,
            @Nullable String dpopKey,
            long expiry,
            AtomicBoolean used) {}
}
