package dev.gatehouse.issuer;

import java.util.LinkedHashMap;
import java.util.Map;

/** A standard OAuth error (RFC 6749, section 5.2). */
final class Refusal extends RuntimeException {
    private static final int MAX_DESCRIPTION = 300;

    final int status;
    final String error;
    final String description;

    Refusal(int status, String error, String description) {
        super(error + ": " + description, null, false, false);
        this.status = status;
        this.error = error;
        // The RFC allows only these characters, and descriptions quote what the client sent.
        String allowed = description.replace('"', '\'').replaceAll("[^\\x20-\\x5B\\x5D-\\x7E]", "?");
        this.description = allowed.substring(0, Math.min(allowed.length(), MAX_DESCRIPTION));
    }

    static Refusal invalidRequest(String description) {
        return new Refusal(400, "invalid_request", description);
    }

    static Refusal invalidClient(String description) {
        return new Refusal(401, "invalid_client", description);
    }

    static Refusal invalidGrant(String description) {
        return new Refusal(400, "invalid_grant", description);
    }

    static Refusal invalidScope(String description) {
        return new Refusal(400, "invalid_scope", description);
    }

    Map<String, String> fields() {
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("error", error);
        fields.put("error_description", description);
        return fields;
    }

    String note() {
        return error + ": " + description;
    }

    Reply reply() {
        Reply reply = Reply.json(status, fields()).noting(note());
        return error.equals("invalid_client") ? reply.with("WWW-Authenticate", "Basic realm=\"gatehouse\"") : reply;
    }
}
