package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.RandomValues;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.grant.AuthorizationCodeGrant;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.BrowserSession;
import dev.gatehouse.issuer.internal.token.ClientSession;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The authorization endpoint. A browser that is signed in can skip the sign-in page. */
public final class AuthorizationHandler {
    private final IssuerConfig config;
    private final IssuerUri issuerUri;
    private final SignInHandler signIns;
    private final SessionCookies sessions;
    private final AuthorizationCodeGrant codes;

    public AuthorizationHandler(
            IssuerConfig config,
            IssuerUri issuerUri,
            SignInHandler signIns,
            SessionCookies sessions,
            AuthorizationCodeGrant codes) {
        this.config = config;
        this.issuerUri = issuerUri;
        this.signIns = signIns;
        this.sessions = sessions;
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
                    AuthorizationRequest.read(config.provider(), request, client, parameters),
                    new AuthorizationResponse(redirectUri, mode, state, issuer),
                    sessions.find(request));
        } catch (OAuthException refusal) {
            return new AuthorizationResponse(redirectUri, mode, state, issuer).refuse(refusal);
        }
    }

    private static String redirectUri(RegisteredClient client, Parameters parameters) {
        boolean mayOmit = client.redirectUris().size() == 1
                && !client.redirectUris().get(0).endsWith("*")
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

    private EndpointResponse proceed(
            AuthorizationRequest request, AuthorizationResponse response, @Nullable BrowserSession browser) {
        String hint = request.loginHint();
        boolean silent = request.prompts().contains("none");
        // With no provider to imitate, only a silent renewal uses the session, so each sign-in can be someone else.
        boolean usesSession = config.provider() == Provider.PLAIN
                ? (silent && hint == null)
                : (silent || request.prompts().isEmpty());
        if (browser != null && usesSession && request.isMetBy(browser, config.now())) {
            return issueCode(request, response, browser);
        }
        if (!silent) {
            return signIns.begin(
                    request.access(), Objects.requireNonNullElse(hint, ""), user -> signIn(request, response, user));
        }
        if (hint == null) {
            throw new OAuthException(
                    400,
                    "login_required",
                    "With prompt=none, the browser must be signed in, or login_hint must name the caller");
        }
        // No cookie is set, or any web page could choose who the developer is signed in as.
        return issueCode(request, response, newSession(signIns.user(hint)));
    }

    private EndpointResponse signIn(
            AuthorizationRequest request, AuthorizationResponse response, @Nullable Caller user) {
        if (user == null) {
            return response.refuse(new OAuthException(400, "access_denied", "The user cancelled"));
        }
        BrowserSession browser = newSession(user);
        try {
            return sessions.remember(request.access().tenant(), browser, issueCode(request, response, browser));
        } catch (OAuthException refusal) {
            return response.refuse(refusal);
        }
    }

    private BrowserSession newSession(Caller user) {
        return new BrowserSession(RandomValues.token(), user, config.now());
    }

    private EndpointResponse issueCode(
            AuthorizationRequest request, AuthorizationResponse response, BrowserSession browser) {
        ClientSession session =
                request.access().beginSession(browser, request.steppedUp(browser.user()), request.nonce());
        String code = codes.issue(session, request.redirectUri(), request.challenge());
        return response.from(issuerUri.forTenant(session.tenant()))
                .send(Map.of("code", code))
                .noting("Code for " + session.caller());
    }
}
