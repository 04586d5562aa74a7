package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where and how the result of an authorization request goes back to the client. */
record AuthorizationResponse(
        String redirectUri, String mode, @Nullable String state, String issuer) {
    static final List<String> MODES = List.of("query", "fragment", "form_post", "web_message");

    /** The user who signs in may belong to another tenant than the request did. */
    AuthorizationResponse from(String usersIssuer) {
        return new AuthorizationResponse(redirectUri, mode, state, usersIssuer);
    }

    EndpointResponse refuse(OAuthException refusal) {
        return send(refusal.fields()).noting(refusal.note());
    }

    EndpointResponse send(Map<String, String> result) {
        Map<String, String> fields = new LinkedHashMap<>(result);
        if (state != null) {
            fields.put("state", state);
        }
        fields.put("iss", issuer);
        return switch (mode) {
            case "form_post" -> Pages.formPost(redirectUri, fields);
            case "web_message" -> Pages.webMessage(redirectUri, fields);
            case "fragment" -> EndpointResponse.redirect(redirectUri + "#" + Parameters.encode(fields));
            default -> EndpointResponse.redirect(Parameters.addTo(redirectUri, fields));
        };
    }
}
