package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.grant.AuthorizationCodeGrant;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.ClientSession;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The authorization endpoint. The issuer sets no cookie, so each request signs in afresh. */
public final class AuthorizationHandler {
    private final IssuerConfig config;
    private final IssuerUri issuerUri;
    private final SignInHandler signIns;
    private final AuthorizationCodeGrant codes;

    public AuthorizationHandler(
            IssuerConfig config, IssuerUri issuerUri, SignInHandler signIns, AuthorizationCodeGrant codes) {
        this.config = config;
        this.issuerUri = issuerUri;
        this.signIns = signIns;
        this.codes = codes;
    }

    /** Throws until the client and its address are known to belong together: only then may errors be sent there. */
    public EndpointResponse answer(EndpointRequest request) {
        Parameters parameters = request.queryOrForm();
        String issuer = issuerUri.forTenant(request.tenant());
        RegisteredClient client = config.client(parameters.required("client_id"), null);
        String redirectUri = redirectUri(client, parameters);
        String state = null;
        String mode = "query";
        try {
            state = parameters.optional("state");
            mode = responseMode(parameters);
            return proceed(
                    AuthorizationRequest.read(request, client, parameters),
                    new AuthorizationResponse(redirectUri, mode, state, issuer));
        } catch (OAuthException refusal) {
            return new AuthorizationResponse(redirectUri, mode, state, issuer).refuse(refusal);
        }
    }

    private static String redirectUri(RegisteredClient client, Parameters parameters) {
        boolean mayOmit = client.redirectUris().size() == 1
                && !Texts.words(parameters.optional("scope")).contains("openid");
        String named = mayOmit ? parameters.optional("redirect_uri") : parameters.required("redirect_uri");
        String uri = named != null ? named : client.redirectUris().get(0);
        client.requireRedirectUri(uri);
        return uri;
    }

    private static String responseMode(Parameters parameters) {
        String mode = Objects.requireNonNullElse(parameters.optional("response_mode"), "query");
        if (!AuthorizationResponse.MODES.contains(mode)) {
            throw OAuthException.invalidRequest(
                    "The response_mode must be one of " + String.join(", ", AuthorizationResponse.MODES));
        }
        return mode;
    }

    private EndpointResponse proceed(AuthorizationRequest request, AuthorizationResponse response) {
        String hint = request.loginHint();
        if (!request.prompts().contains("none")) {
            return signIns.begin(
                    request.access(), Objects.requireNonNullElse(hint, ""), user -> finish(request, response, user));
        }
        if (hint == null) {
            throw new OAuthException(400, "login_required", "With prompt=none, login_hint must name the caller");
        }
        return finish(request, response, config.user(hint));
    }

    private EndpointResponse finish(
            AuthorizationRequest request, AuthorizationResponse response, @Nullable Caller user) {
        if (user == null) {
            return response.refuse(new OAuthException(400, "access_denied", "The user cancelled"));
        }
        ClientSession session;
        try {
            session = request.access().beginSession(request.steppedUp(user), request.nonce(), config.now());
        } catch (OAuthException refusal) {
            return response.refuse(refusal);
        }
        return response.send(Map.of("code", codes.issue(session, request.redirectUri(), request.challenge())))
                .noting("Code for " + session.caller());
    }
}
