package dev.gatehouse.issuer;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Introspection (RFC 7662). */
final class TokenStatus {
    private TokenStatus() {}

    static Reply introspect(Request request) {
        Parameters parameters = request.form();
        ClientAuthentication.authenticate(request, parameters);
        Map<String, @Nullable Object> claims = request.realm().ledger.activeClaimsOf(parameters.required("token"));
        if (claims == null) {
            return Reply.json(Map.of("active", false));
        }
        Map<String, @Nullable Object> reply = new LinkedHashMap<>(claims);
        reply.put("active", true);
        reply.putIfAbsent("token_type", claims.get("cnf") instanceof Map<?, ?> cnf && cnf.containsKey("jkt") ? "DPoP" : "Bearer");
        if (claims.get("scp") != null) {
            reply.putIfAbsent("scope", String.join(" ", Json.strings(claims.get("scp"))));
        }
        return Reply.json(reply);
    }
}
