package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.config.GrantType;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.grant.AccessRequest;
import dev.gatehouse.issuer.internal.grant.ClientAuthenticator;
import dev.gatehouse.issuer.internal.grant.ClientDpopVerifier;
import dev.gatehouse.issuer.internal.grant.Grant;
import dev.gatehouse.issuer.internal.grant.GrantHandler;
import dev.gatehouse.issuer.internal.grant.JwtBearerGrant;
import dev.gatehouse.issuer.internal.grant.TokenExchangeGrant;
import dev.gatehouse.issuer.internal.grant.TokenRequest;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.ClientSession;
import dev.gatehouse.issuer.internal.token.RefreshTokenStore;
import dev.gatehouse.issuer.internal.token.TokenFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The token endpoint: authenticates the client, lets the grant type name the caller, and mints. */
public final class TokenHandler {
    private final Map<GrantType, GrantHandler> grants;
    private final JwtBearerGrant jwtBearer;
    private final ClientAuthenticator clients;
    private final ClientDpopVerifier dpop;
    private final TokenFactory tokenFactory;
    private final RefreshTokenStore refreshTokens;

    public TokenHandler(
            Map<GrantType, GrantHandler> grants,
            JwtBearerGrant jwtBearer,
            ClientAuthenticator clients,
            ClientDpopVerifier dpop,
            TokenFactory tokenFactory,
            RefreshTokenStore refreshTokens) {
        this.grants = grants;
        this.jwtBearer = jwtBearer;
        this.clients = clients;
        this.dpop = dpop;
        this.tokenFactory = tokenFactory;
        this.refreshTokens = refreshTokens;
    }

    public EndpointResponse answer(EndpointRequest request) {
        Parameters parameters = request.formOrJson();
        GrantType type = GrantType.requested(parameters.required("grant_type"));
        RegisteredClient client = type == GrantType.JWT_BEARER
                ? jwtBearer.client(request, parameters)
                : clients.authenticate(request, parameters);
        client.require(type);
        String dpopKey = dpop.thumbprint(request, null);

        // Checked first, so that a wrong one does not use up a code or a refresh token.
        List<String> audience = AccessRequest.audienceAskedFor(client, parameters);
        Grant grant =
                Objects.requireNonNull(grants.get(type)).redeem(new TokenRequest(request, client, parameters, dpopKey));

        Map<String, Object> tokens = mint(client, grant.forAudience(audience), dpopKey);
        if (type == GrantType.TOKEN_EXCHANGE) {
            tokens.put("issued_token_type", TokenExchangeGrant.ACCESS_TOKEN);
        }
        return EndpointResponse.json(tokens).noting(type.id() + " for " + grant.caller());
    }

    private Map<String, Object> mint(RegisteredClient client, Grant grant, @Nullable String dpopKey) {
        CallerParts caller =
                CallerParts.of(dpopKey == null ? grant.caller() : grant.caller().claim("cnf", Map.of("jkt", dpopKey)));
        String accessToken = tokenFactory.accessToken(caller);
        Map<String, Object> tokens = new LinkedHashMap<>();
        tokens.put("access_token", accessToken);
        tokens.put("token_type", dpopKey == null ? "Bearer" : "DPoP");
        tokens.put("expires_in", Math.max(0, tokenFactory.lifetime(caller).toSeconds()));
        if (!caller.scopes().isEmpty()) {
            tokens.put("scope", String.join(" ", caller.scopes()));
        }
        ClientSession session = grant.session();
        if (session != null && client.mayUse(GrantType.REFRESH_TOKEN)) {
            // A confidential client's refresh token is tied to its secret already (RFC 9449, section 5).
            tokens.put("refresh_token", refreshTokens.issue(session, client.isPublic() ? dpopKey : null));
        }
        if (session != null && session.isOpenId()) {
            tokens.put("id_token", tokenFactory.idToken(session, accessToken));
        }
        return tokens;
    }
}
