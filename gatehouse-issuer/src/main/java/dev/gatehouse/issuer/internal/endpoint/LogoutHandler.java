package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.grant.ClientAuthenticator;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.BrowserSession;
import dev.gatehouse.issuer.internal.token.ClientSession;
import dev.gatehouse.issuer.internal.token.RefreshTokenStore;
import dev.gatehouse.issuer.internal.token.TokenStore;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** OpenID's RP-initiated logout, which also takes Auth0's and Keycloak's own parameters. */
public final class LogoutHandler {
    private final IssuerConfig config;
    private final ClientAuthenticator clients;
    private final SessionCookies sessions;
    private final TokenStore tokenStore;
    private final RefreshTokenStore refreshTokens;

    public LogoutHandler(
            IssuerConfig config,
            ClientAuthenticator clients,
            SessionCookies sessions,
            TokenStore tokenStore,
            RefreshTokenStore refreshTokens) {
        this.config = config;
        this.clients = clients;
        this.sessions = sessions;
        this.tokenStore = tokenStore;
        this.refreshTokens = refreshTokens;
    }

    /** Ends the session that the ID token names, or else the browser's. The browser is signed out either way. */
    public EndpointResponse answer(EndpointRequest request) {
        Parameters parameters = request.queryOrForm();
        if (request.method().equals("POST") && parameters.token("refresh_token") != null) {
            return byRefreshToken(request, parameters);
        }
        String clientId = parameters.optional("client_id");
        String hint = parameters.token("id_token_hint");
        String destination = request.header("Sec-Fetch-Dest");
        if (hint == null && destination != null && !destination.equals("document")) {
            // Any web page can load this address as an image.
            return farewell(clientId, parameters).noting("Not opened as a page, so no session was ended");
        }
        BrowserSession browser = sessions.find(request);
        Object session = browser == null ? null : browser.id();
        if (hint != null) {
            // An expired ID token is the usual case, and is accepted.
            Map<String, @Nullable Object> claims = tokenStore.claimsOf(hint);
            if (claims == null || !TokenStore.isIdToken(claims) || !request.servesToken(claims)) {
                throw OAuthException.invalidRequest(
                        "The id_token_hint is not an ID token of this issuer, or its key is gone");
            }
            String owner = String.valueOf(claims.getOrDefault("azp", claims.get("aud")));
            if (clientId != null && !clientId.equals(owner)) {
                throw OAuthException.invalidRequest("The id_token_hint was issued to another client");
            }
            clientId = owner;
            session = claims.get("sid");
        }
        EndpointResponse reply = farewell(clientId, parameters);
        if (session != null) {
            tokenStore.endSession(ClientSession.rootOf(session.toString()));
        }
        return sessions.forget(request, reply).noting(session != null ? "Session ended" : "No session to end");
    }

    /** Whether the session that Keycloak's SDK holds is still the browser's. */
    public EndpointResponse status(EndpointRequest request) {
        BrowserSession browser = sessions.find(request);
        String sid = request.query().optional("sid");
        boolean same =
                browser != null && sid != null && ClientSession.rootOf(sid).equals(browser.id());
        return EndpointResponse.json(Map.of("status", same ? "unchanged" : "changed"));
    }

    /** Keycloak's way for a program to sign its user out. A program reads its errors as JSON. */
    private EndpointResponse byRefreshToken(EndpointRequest request, Parameters parameters) {
        try {
            RegisteredClient client = clients.authenticate(request, parameters);
            RefreshTokenStore.Entry entry = refreshTokens.find(parameters.requiredToken("refresh_token"));
            if (entry == null
                    || !entry.session().clientId().equals(client.id())
                    || !request.servesTenant(entry.session().tenant())) {
                throw OAuthException.invalidGrant("The refresh token is unknown, or was issued to another client");
            }
            tokenStore.endSession(ClientSession.rootOf(entry.session().id()));
            return EndpointResponse.empty(204).noting("Session ended");
        } catch (OAuthException refusal) {
            return refusal.reply();
        }
    }

    private EndpointResponse farewell(@Nullable String clientId, Parameters parameters) {
        String next = parameters.optional("post_logout_redirect_uri");
        next = next != null ? next : parameters.optional("returnTo");
        if (next == null) {
            return Pages.message(200, "Signed out", "You can close this page.");
        }
        if (clientId == null) {
            throw OAuthException.invalidRequest("A post_logout_redirect_uri needs an id_token_hint or a client_id");
        }
        config.client(clientId, null).requireLogoutUri(next);
        String state = parameters.optional("state");
        return EndpointResponse.redirect(state == null ? next : Parameters.addTo(next, Map.of("state", state)));
    }
}
