package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.grant.ClientAuthenticator;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.Claims;
import dev.gatehouse.issuer.internal.token.RefreshTokenStore;
import dev.gatehouse.issuer.internal.token.TokenStore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Introspection (RFC 7662) and revocation (RFC 7009). */
public final class TokenStatusHandler {
    private final IssuerConfig config;

    private final ClientAuthenticator clients;
    private final TokenStore tokenStore;
    private final RefreshTokenStore refreshTokens;

    public TokenStatusHandler(
            IssuerConfig config, ClientAuthenticator clients, TokenStore tokenStore, RefreshTokenStore refreshTokens) {

        this.config = config;

        this.clients = clients;
        this.tokenStore = tokenStore;
        this.refreshTokens = refreshTokens;
    }

    public EndpointResponse introspect(EndpointRequest request) {
        Parameters parameters = request.form();
        RegisteredClient client = clients.authenticate(request, parameters);
        if (client.listed() && client.isPublic()) {
            throw OAuthException.invalidClient("The public client " + client.id() + " may not introspect tokens");
        }
        String token = parameters.requiredToken("token");
        Map<String, @Nullable Object> claims = tokenStore.activeClaimsOf(token);
        if (claims != null && request.servesToken(claims)) {
            return active(claims, Claims.dpopKey(claims) != null ? "DPoP" : "Bearer");
        }
        RefreshTokenStore.Entry refresh = refreshTokens.find(token);
        if (refresh != null
                && request.servesTenant(refresh.session().tenant())
                && refreshTokens.isActive(refresh)
                && refresh.session().clientId().equals(client.id())) {
            return active(refreshTokens.claimsOf(refresh), "refresh_token");
        }
        return EndpointResponse.json(Map.of("active", false)).noting("Inactive");
    }

    public EndpointResponse revoke(EndpointRequest request) {
        Parameters parameters = request.formOrJson();
        RegisteredClient client = clients.authenticate(request, parameters);
        String token = parameters.requiredToken("token");
        String owner = owner(token);
        if (owner != null && !owner.equals(client.id())) {
            throw new OAuthException(400, "unauthorized_client", "The token was issued to another client");
        }
        // An unknown token is no error: the client's aim is met (section 2.2).
        boolean revoked = isServed(request, token) && (refreshTokens.revoke(token) || tokenStore.revoke(token));
        return EndpointResponse.empty(200).noting(revoked ? "Revoked" : "Unknown token");
    }

    private boolean isServed(EndpointRequest request, String token) {
        RefreshTokenStore.Entry refresh = refreshTokens.find(token);
        if (refresh != null) {
            return request.servesTenant(refresh.session().tenant());
        }
        Map<String, @Nullable Object> claims = tokenStore.claimsOf(token);
        return claims != null && request.servesToken(claims);
    }

    /** Null for a token that no client asked for, or that does not say: Cognito's client_id is its audience. */
    private @Nullable String owner(String token) {
        RefreshTokenStore.Entry refresh = refreshTokens.find(token);
        if (refresh != null) {
            return refresh.session().clientId();
        }
        Map<String, @Nullable Object> claims = tokenStore.claimsOf(token);
        String client = claims == null || config.provider() == Provider.COGNITO ? null : Claims.client(claims);
        return Provider.DEFAULT_CLIENT.equals(client) ? null : client;
    }

    /** Every claim is kept. The standard members are added where the provider has other names for them. */
    private static EndpointResponse active(Map<String, @Nullable Object> claims, String type) {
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
        return EndpointResponse.json(reply).noting("Active");
    }
}
