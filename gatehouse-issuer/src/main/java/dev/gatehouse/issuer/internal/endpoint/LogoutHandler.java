package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.TokenStore;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** OpenID's RP-initiated logout. The ID token names the session, since there is no cookie. */
public final class LogoutHandler {
    private final IssuerConfig config;
    private final TokenStore tokenStore;

    public LogoutHandler(IssuerConfig config, TokenStore tokenStore) {
        this.config = config;
        this.tokenStore = tokenStore;
    }

    public EndpointResponse answer(EndpointRequest request) {
        Parameters parameters = request.queryOrForm();
        String clientId = parameters.optional("client_id");
        String hint = parameters.token("id_token_hint");
        Object session = null;
        if (hint != null) {
            // An expired ID token is the usual case, and is accepted.
            Map<String, @Nullable Object> claims = tokenStore.claimsOf(hint);
            if (claims == null || !TokenStore.isIdToken(claims) || !request.servesToken(claims)) {
                throw OAuthException.invalidRequest(
                        "The id_token_hint is not an ID token of this issuer, or its key is gone");
            }
            if (clientId != null && !clientId.equals(claims.get("aud"))) {
                throw OAuthException.invalidRequest("The id_token_hint was issued to another client");
            }
            clientId = String.valueOf(claims.get("aud"));
            session = claims.get("sid");
        }

        EndpointResponse reply = farewell(clientId, parameters);
        if (session != null) {
            tokenStore.endSession(session.toString());
        }
        return reply.noting(session != null ? "Session ended" : "No id_token_hint, so no session to end");
    }

    private EndpointResponse farewell(@Nullable String clientId, Parameters parameters) {
        String next = parameters.optional("post_logout_redirect_uri");
        if (next == null) {
            return Pages.message(200, "Signed out", "You can close this page.");
        }
        if (clientId == null) {
            throw OAuthException.invalidRequest("A post_logout_redirect_uri needs an id_token_hint or a client_id");
        }
        config.client(clientId, null).requireRedirectUri(next);
        String state = parameters.optional("state");
        return EndpointResponse.redirect(state == null ? next : Parameters.addTo(next, Map.of("state", state)));
    }
}
