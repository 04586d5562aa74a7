package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.internal.config.GrantType;
import dev.gatehouse.issuer.internal.config.Provider;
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
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The token endpoint: authenticates the client, lets the grant type name the caller, and mints. */
public final class TokenHandler {
    private final Provider provider;
    private final Map<GrantType, GrantHandler> grants;
    private final JwtBearerGrant jwtBearer;
    private final ClientAuthenticator clients;
    private final ClientDpopVerifier dpop;
    private final TokenResponses responses;

    public TokenHandler(
            Provider provider,
            Map<GrantType, GrantHandler> grants,
            JwtBearerGrant jwtBearer,
            ClientAuthenticator clients,
            ClientDpopVerifier dpop,
            TokenResponses responses) {
        this.provider = provider;
        this.grants = grants;
        this.jwtBearer = jwtBearer;
        this.clients = clients;
        this.dpop = dpop;
        this.responses = responses;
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
        TokenRequest checked = new TokenRequest(provider, request, client, parameters, dpopKey);
        Grant grant = Objects.requireNonNull(grants.get(type)).redeem(checked);

        Map<String, Object> tokens = responses.of(checked, grant.forAudience(audience));
        if (type == GrantType.TOKEN_EXCHANGE) {
            tokens.put("issued_token_type", TokenExchangeGrant.ACCESS_TOKEN);
        }
        return EndpointResponse.json(tokens).noting(type.id() + " for " + grant.caller());
    }
}
