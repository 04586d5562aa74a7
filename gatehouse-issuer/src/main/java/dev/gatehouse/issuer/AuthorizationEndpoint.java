package dev.gatehouse.issuer;

import dev.gatehouse.issuer.internal.CallerParts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One request for an authorization code. The issuer sets no cookie, so each one signs in afresh. */
final class AuthorizationEndpoint {
    static final List<String> RESPONSE_MODES = List.of("query", "fragment", "form_post");

    private final Realm realm;
    private final Client client;
    private final String issuer;
    private final String redirectUri;
    private @Nullable String namedRedirectUri;
    private String responseMode = "query";
    private @Nullable String state;
    private @Nullable String nonce;
    private @Nullable String challenge;
    private List<String> acrValues = List.of();

    /** Throws until the client and its address are known to belong together: only then may errors be sent there. */
    private AuthorizationEndpoint(Request request, Parameters parameters) {
        realm = request.realm();
        issuer = realm.minter.iss(request.tenant());
        client = ClientAuthentication.find(realm, parameters.required("client_id"), null);
        boolean mayOmitAddress = client.redirectUris().size() == 1
                && !Texts.words(parameters.optional("scope")).contains("openid");
        namedRedirectUri = mayOmitAddress ? parameters.optional("redirect_uri") : parameters.required("redirect_uri");
        redirectUri = namedRedirectUri != null
                ? namedRedirectUri
                : client.redirectUris().get(0);
        client.requireRedirectUri(redirectUri);
    }

    static Reply answer(Request request) {
        Parameters parameters = request.queryOrForm();
        AuthorizationEndpoint authorization = new AuthorizationEndpoint(request, parameters);
        try {
            return authorization.proceed(request, parameters);
        } catch (Refusal refusal) {
            return authorization.refuse(refusal);
        }
    }

    private Reply proceed(Request request, Parameters parameters) {
        state = parameters.optional("state");
        readResponseForm(parameters);
        client.require(GrantType.AUTHORIZATION_CODE);
        readChallenge(parameters);
        nonce = parameters.optional("nonce");
        acrValues = Texts.words(parameters.optional("acr_values"));
        AccessRequest access = AccessRequest.of(request, client, parameters);

        String hint = parameters.optional("login_hint");
        List<String> prompts = Texts.words(parameters.optional("prompt"));
        if (!prompts.contains("none")) {
            return realm.signIns.begin(
                    request, access, Objects.requireNonNullElse(hint, ""), user -> finish(access, user));
        }
        if (prompts.size() > 1) {
            throw Refusal.invalidRequest("prompt=none cannot be combined with another value");
        }
        if (hint == null) {
            throw new Refusal(400, "login_required", "With prompt=none, login_hint must name the caller");
        }
        return finish(access, realm.settings.user(hint));
    }

    private void readResponseForm(Parameters parameters) {
        String mode = Objects.requireNonNullElse(parameters.optional("response_mode"), responseMode);
        if (!RESPONSE_MODES.contains(mode)) {
            throw Refusal.invalidRequest("The response_mode must be one of " + String.join(", ", RESPONSE_MODES));
        }
        responseMode = mode;
        for (String name : List.of("request", "request_uri")) {
            if (parameters.token(name) != null) {
                throw new Refusal(400, name + "_not_supported", "Send plain parameters, not a request object");
            }
        }
        if (!parameters.required("response_type").equals("code")) {
            throw new Refusal(400, "unsupported_response_type", "The response_type must be code");
        }
    }

    private void readChallenge(Parameters parameters) {
        challenge = parameters.optional("code_challenge");
        String method = parameters.optional("code_challenge_method");
        boolean pkce = challenge != null || method != null || (client.listed() && client.isPublic());
        if (pkce && (challenge == null || !challenge.matches("[\\w-]{43}") || !"S256".equals(method))) {
            throw Refusal.invalidRequest(
                    "PKCE needs code_challenge_method=S256 and a code_challenge of 43 Base64url characters");
        }
    }

    private Reply finish(AccessRequest access, @Nullable Caller user) {
        if (user == null) {
            return refuse(new Refusal(400, "access_denied", "The user cancelled"));
        }
        // The strength asked for is granted, unless the caller has one of its own: so step-up can pass or fail.
        boolean stepUp = !acrValues.isEmpty() && !CallerParts.of(user).claims().containsKey("acr");
        Session session;
        try {
            session = Session.begin(realm, access, stepUp ? user.claim("acr", acrValues.get(0)) : user, nonce);
        } catch (Refusal refusal) {
            return refuse(refusal);
        }
        return respond(Map.of("code", realm.codes.issue(session, namedRedirectUri, challenge)))
                .noting("Code for " + session.caller());
    }

    private Reply refuse(Refusal refusal) {
        return respond(refusal.fields()).noting(refusal.note());
    }

    private Reply respond(Map<String, String> result) {
        Map<String, String> fields = new LinkedHashMap<>(result);
        if (state != null) {
            fields.put("state", state);
        }
        fields.put("iss", issuer);
        return switch (responseMode) {
            case "form_post" -> Pages.formPost(redirectUri, fields);
            case "fragment" -> Reply.redirect(redirectUri + "#" + Parameters.encode(fields));
            default -> Reply.redirect(Parameters.addTo(redirectUri, fields));
        };
    }
}
