package dev.gatehouse.issuer;

import dev.gatehouse.issuer.internal.CallerParts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Introspection (RFC 7662) and revocation (RFC 7009). */
final class TokenStatus {
    private TokenStatus() {}

    static Reply introspect(Request request) {
        Realm realm = request.realm();
        Parameters parameters = request.form();
        Client client = ClientAuthentication.authenticate(request, parameters);
        if (client.listed() && client.isPublic()) {
            throw Refusal.invalidClient("The public client " + client.id() + " may not introspect tokens");
        }
        String token = parameters.requiredToken("token");
        Map<String, @Nullable Object> claims = realm.ledger.activeClaimsOf(token);
        if (claims != null && request.servesToken(claims)) {
            return active(claims, Claims.dpopKey(claims) != null ? "DPoP" : "Bearer");
        }
        RefreshTokens.Entry refresh = realm.refreshTokens.find(token);
        if (refresh != null
                && request.servesTenant(refresh.session().tenant())
                && realm.refreshTokens.isActive(refresh)
                && refresh.session().clientId().equals(client.id())) {
            return active(claimsOf(realm, refresh), "refresh_token");
        }
        return Reply.json(Map.of("active", false)).noting("Inactive");
    }

    static Reply revoke(Request request) {
        Realm realm = request.realm();
        Parameters parameters = request.formOrJson();
        Client client = ClientAuthentication.authenticate(request, parameters);
        String token = parameters.requiredToken("token");
        String owner = owner(realm, token);
        if (owner != null && !owner.equals(client.id())) {
            throw new Refusal(400, "unauthorized_client", "The token was issued to another client");
        }
        // An unknown token is no error: the client's aim is met (section 2.2).
        return Reply.empty(200).noting(isServed(request, token) && realm.revoke(token) ? "Revoked" : "Unknown token");
    }

    private static boolean isServed(Request request, String token) {
        RefreshTokens.Entry refresh = request.realm().refreshTokens.find(token);
        if (refresh != null) {
            return request.servesTenant(refresh.session().tenant());
        }
        Map<String, @Nullable Object> claims = request.realm().ledger.claimsOf(token);
        return claims != null && request.servesToken(claims);
    }

    /** Null for a token that no client asked for, or that does not say: Cognito's client_id is its audience. */
    private static @Nullable String owner(Realm realm, String token) {
        RefreshTokens.Entry refresh = realm.refreshTokens.find(token);
        if (refresh != null) {
            return refresh.session().clientId();
        }
        Map<String, @Nullable Object> claims = realm.ledger.claimsOf(token);
        String client = claims == null || realm.settings.provider == Provider.COGNITO ? null : Claims.client(claims);
        return Provider.DEFAULT_CLIENT.equals(client) ? null : client;
    }

    /** Every claim is kept. The standard members are added where the provider has other names for them. */
    private static Reply active(Map<String, @Nullable Object> claims, String type) {
        Map<String, @Nullable Object> reply = new LinkedHashMap<>(claims);
        reply.put("active", true);
        reply.putIfAbsent("token_type", type);
        List<String> scopes = Claims.scopes(claims);
        if (!scopes.isEmpty()) {
            reply.put("scope", String.join(" ", scopes));
        }
        if (Claims.client(claims) != null) {
            reply.putIfAbsent("client_id", Claims.client(claims));
        }
        if (claims.get("preferred_username") != null) {
            reply.putIfAbsent("username", claims.get("preferred_username"));
        }
        return Reply.json(reply).noting("Active");
    }

    private static Map<String, @Nullable Object> claimsOf(Realm realm, RefreshTokens.Entry refresh) {
        CallerParts caller = CallerParts.of(refresh.session().caller());
        Map<String, @Nullable Object> claims = new LinkedHashMap<>();
        claims.put("iss", realm.minter.iss(caller.tenant()));
        claims.put("sub", caller.name());
        claims.put("client_id", refresh.session().clientId());
        claims.put("scope", String.join(" ", caller.scopes()));
        claims.put("exp", refresh.expiry());
        return claims;
    }
}
