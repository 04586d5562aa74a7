package dev.gatehouse.issuer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Token exchange (RFC 8693), for access tokens from any issuer on this server. */
final class TokenExchange {
    static final String ACCESS_TOKEN = "urn:ietf:params:oauth:token-type:access_token";
    private static final List<String> ACCEPTED = List.of(ACCESS_TOKEN, "urn:ietf:params:oauth:token-type:jwt");

    private TokenExchange() {}

    static Grant redeem(Request request, Client client, Parameters parameters) {
        String wanted = parameters.optional("requested_token_type");
        if (wanted != null && !wanted.equals(ACCESS_TOKEN)) {
            throw Refusal.invalidRequest("The requested_token_type must be " + ACCESS_TOKEN);
        }
        AccessRequest access = AccessRequest.of(request, client, parameters);
        Map<String, @Nullable Object> subject = read(request, parameters, "subject_token");
        List<String> held = Claims.scopes(subject);
        if (!held.containsAll(Texts.words(parameters.optional("scope")))) {
            throw Refusal.invalidScope("An exchange cannot add scopes to those of the subject_token");
        }
        List<String> kept = access.scopes().isEmpty()
                ? held
                : access.scopes().stream().filter(held::contains).toList();
        Caller caller = access.grantedTo(Claims.caller(subject)).scopes(Texts.array(kept));

        if (parameters.token("actor_token") != null || parameters.optional("actor_token_type") != null) {
            Map<String, @Nullable Object> actor = new LinkedHashMap<>();
            actor.put("sub", read(request, parameters, "actor_token").get("sub"));
            if (subject.get("act") != null) {
                actor.put("act", subject.get("act"));
            }
            caller = caller.claim("act", actor);
        }
        return Grant.once(caller);
    }

    private static Map<String, @Nullable Object> read(Request request, Parameters parameters, String name) {
        if (!ACCEPTED.contains(parameters.required(name + "_type"))) {
            throw Refusal.invalidRequest("The " + name + "_type must be " + String.join(" or ", ACCEPTED));
        }
        Map<String, @Nullable Object> claims = request.realm().activeOnThisServer(parameters.requiredToken(name));
        if (claims == null || !(claims.get("sub") instanceof String)) {
            throw Refusal.invalidRequest(
                    "The " + name + " is not an active access token, with a subject, from this server");
        }
        if (claims.containsKey("cnf")) {
            throw Refusal.invalidRequest("The " + name + " is bound to a key, which an exchange would undo");
        }
        return claims;
    }
}
