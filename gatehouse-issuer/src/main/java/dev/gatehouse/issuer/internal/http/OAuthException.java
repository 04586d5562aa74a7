package dev.gatehouse.issuer.internal.http;

import java.util.LinkedHashMap;
import java.util.Map;

/** A standard OAuth error (RFC 6749, section 5.2). */
public final class OAuthException extends RuntimeException {
    private static final int MAX_DESCRIPTION = 300;

    public final int status;
    public final String error;
    public final String description;

    public OAuthException(int status, String error, String description) {
        super(error + ": " + description, null, false, false);
        this.status = status;
        this.error = error;
        // The RFC allows only these characters, and descriptions quote what the client sent.
        String allowed = description.replace('"', '\'').replaceAll("[^\\x20-\\x5B\\x5D-\\x7E]", "?");
        this.description = allowed.substring(0, Math.min(allowed.length(), MAX_DESCRIPTION));
    }

    public static OAuthException invalidRequest(String description) {
        return new OAuthException(400, "invalid_request", description);
    }

    public static OAuthException invalidClient(String description) {
        return new OAuthException(401, "invalid_client", description);
    }

    public static OAuthException invalidGrant(String description) {
        return new OAuthException(400, "invalid_grant", description);
    }

    public static OAuthException invalidScope(String description) {
        return new OAuthException(400, "invalid_scope", description);
    }

    public Map<String, String> fields() {
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("error", error);
        fields.put("error_description", description);
        return fields;
    }

    public String note() {
        return error + ": " + description;
    }

    public EndpointResponse reply() {
        EndpointResponse reply = EndpointResponse.json(status, fields()).noting(note());
        return error.equals("invalid_client") ? reply.with("WWW-Authenticate", "Basic realm=\"gatehouse\"") : reply;
    }
}
