package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.GrantType;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.grant.AccessRequest;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A checked request for an authorization code.
 *
 * @param redirectUri null if the request left it to the client's registration
 */
record AuthorizationRequest(
        AccessRequest access,
        @Nullable String redirectUri,
        @Nullable String challenge,
        @Nullable String nonce,
        @Nullable String loginHint,
        List<String> prompts,
        List<String> acrValues) {

    static AuthorizationRequest read(EndpointRequest request, RegisteredClient client, Parameters parameters) {
        requireCodeFlow(parameters);
        client.require(GrantType.AUTHORIZATION_CODE);
        String challenge = challenge(client, parameters);
        AccessRequest access = AccessRequest.of(request, client, parameters);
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
                Texts.words(parameters.optional("acr_values")));
    }

    /** The strength asked for is granted, unless the caller has one of its own: so step-up can pass or fail. */
    Caller steppedUp(Caller user) {
        return acrValues.isEmpty() || CallerParts.of(user).claims().containsKey("acr")
                ? user
                : user.claim("acr", acrValues.get(0));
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
        boolean pkce = challenge != null || method != null || (client.listed() && client.isPublic());
        if (pkce && (challenge == null || !challenge.matches("[\\w-]{43}") || !"S256".equals(method))) {
            throw OAuthException.invalidRequest(
                    "PKCE needs code_challenge_method=S256 and a code_challenge of 43 Base64url characters");
        }
        return challenge;
    }
}
