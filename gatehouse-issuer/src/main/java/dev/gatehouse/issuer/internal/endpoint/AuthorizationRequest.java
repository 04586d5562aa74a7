package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.GrantType;
import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.grant.AccessRequest;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.BrowserSession;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A checked request for an authorization code.
 *
 * @param redirectUri null if the request left it to the client's registration
 * @param maxAge how many seconds ago the user may have signed in
 */
record AuthorizationRequest(
        AccessRequest access,
        @Nullable String redirectUri,
        @Nullable String challenge,
        @Nullable String nonce,
        @Nullable String loginHint,
        List<String> prompts,
        List<String> acrValues,
        long maxAge) {

    static AuthorizationRequest read(
            Provider provider, EndpointRequest request, RegisteredClient client, Parameters parameters) {
        requireCodeFlow(parameters);
        client.require(GrantType.AUTHORIZATION_CODE);
        String challenge = challenge(client, parameters);
        AccessRequest access = AccessRequest.of(provider, request, client, parameters);
        List<String> prompts = Texts.words(parameters.optional("prompt"));
        if (prompts.contains("none") && prompts.size() > 1) {
            throw OAuthException.invalidRequest("prompt=none cannot be combined with another value");
        }
        return new AuthorizationRequest(
                access,
                parameters.optional("redirect_uri"),
                challenge,
                parameters.optional("nonce"),
                parameters.optional("login_hint"),
                prompts,
                Texts.words(parameters.optional("acr_values")),
                maxAge(parameters));
    }

    /** Whether a browser's sign-in is recent enough, and by the user that the client expects. */
    boolean isMetBy(BrowserSession browser, long now) {
        CallerParts user = CallerParts.of(browser.user());
        boolean expected = loginHint == null
                || loginHint.equals(user.name())
                || loginHint.equals(user.claims().get("email"));
        return expected && now - browser.started() < maxAge;
    }

    /** The strength asked for is granted, unless the caller has one of its own: so step-up can pass or fail. */
    Caller steppedUp(Caller user) {
        return acrValues.isEmpty() || CallerParts.of(user).claims().containsKey("acr")
                ? user
                : user.claim("acr", acrValues.get(0));
    }

    private static long maxAge(Parameters parameters) {
        String seconds = parameters.optional("max_age");
        if (seconds != null && !seconds.matches("\\d{1,18}")) {
            throw OAuthException.invalidRequest("The max_age must be a number of seconds");
        }
        return seconds == null ? Long.MAX_VALUE : Long.parseLong(seconds);
    }

    private static void requireCodeFlow(Parameters parameters) {
        for (String name : List.of("request", "request_uri")) {
            if (parameters.token(name) != null) {
                throw new OAuthException(400, name + "_not_supported", "Send plain parameters, not a request object");
            }
        }
        if (!parameters.required("response_type").equals("code")) {
            throw new OAuthException(400, "unsupported_response_type", "The response_type must be code");
        }
    }

    private static @Nullable String challenge(RegisteredClient client, Parameters parameters) {
        String challenge = parameters.optional("code_challenge");
        String method = parameters.optional("code_challenge_method");
        boolean pkce = challenge != null || method != null || client.requiresPkce();
        if (pkce && (challenge == null || !challenge.matches("[\\w-]{43}") || !"S256".equals(method))) {
            throw OAuthException.invalidRequest(
                    "PKCE needs code_challenge_method=S256 and a code_challenge of 43 Base64url characters");
        }
        return challenge;
    }
}
