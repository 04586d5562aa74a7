package dev.gatehouse.core;

import java.util.Locale;

/**
 * Why a request was refused. One code is shared by the response, the log line, the metric and the test failure. Codes
 * are stable; later releases may add more.
 */
public enum RefusalCode {
    /** The route needs a token and the request has none. */
    TOKEN_MISSING(401, "An access token is required."),
    /** The text is not a token, or one of its standard claims has the wrong type. */
    TOKEN_MALFORMED(401, "The access token is malformed."),
    /** The token is longer than the limit, and was not read. */
    TOKEN_TOO_LARGE(401, "The access token is too large."),
    /** The token has no signature. */
    TOKEN_UNSIGNED(401, "The access token is not signed."),
    /** The token is an ID token, a refresh token, a logout token or another kind of JWT. */
    WRONG_TOKEN_TYPE(401, "The token is not an access token."),
    /** The token's header has a {@code crit} member. */
    CRITICAL_HEADER_UNSUPPORTED(401, "The access token needs an unsupported extension."),
    /** The token is encrypted, and no configured key opens it. */
    DECRYPTION_FAILED(401, "The access token cannot be decrypted."),
    /** The token names no issuer, or one that is not configured. */
    ISSUER_UNKNOWN(401, "The access token is not from a trusted issuer."),
    /** The token's tenant is not allowed. */
    TENANT_NOT_ALLOWED(401, "The access token is not from a trusted issuer."),
    /** The token's algorithm is not accepted for its issuer, or does not belong to the key. */
    ALGORITHM_NOT_ALLOWED(401, "The access token's algorithm is not accepted."),
    /** The issuer does not publish the key that the token names. */
    KEY_UNKNOWN(401, "The access token is signed with an unknown key."),
    /** The signature does not match. */
    SIGNATURE_INVALID(401, "The access token's signature is invalid."),
    /** The JWT has no {@code exp}. */
    EXPIRY_MISSING(401, "The access token has no expiry time."),
    /** The token's {@code exp} has passed. */
    TOKEN_EXPIRED(401, "The access token has expired."),
    /** The token's {@code nbf} or {@code iat} lies ahead. */
    TOKEN_NOT_YET_VALID(401, "The access token is not valid yet."),
    /** The token lives longer than a revocation is remembered. */
    LIFETIME_TOO_LONG(401, "The access token's lifetime is too long."),
    /** The token is meant for another API. */
    AUDIENCE_MISMATCH(401, "The access token is not meant for this API."),
    /** A required claim is missing or has no accepted value. */
    CLAIM_MISMATCH(401, "The access token lacks a required claim value."),
    /** None of the claims that name a caller is present. */
    NAME_MISSING(401, "The access token does not name its caller."),
    /** The issuer reports the opaque token as not active. */
    TOKEN_INACTIVE(401, "The access token is not active."),
    /** The token, its session or its subject was revoked. */
    TOKEN_REVOKED(401, "The access token has been revoked."),
    /** One of the app's own validators, or its converter, refused the token. */
    TOKEN_REJECTED(401, "The access token was rejected."),
    /** The token is bound to a key and came without proof, or the issuer demands bound tokens. */
    PROOF_REQUIRED(401, "The access token needs proof of possession."),
    /** The DPoP proof is malformed, stale, replayed or made for another request. */
    DPOP_PROOF_INVALID(401, "The DPoP proof is invalid."),
    /** The token is not bound to the key or the client certificate that came with it. */
    BINDING_MISMATCH(401, "The access token is not bound to the presented key."),
    /** The route needs a stronger or more recent sign-in. */
    STEP_UP_REQUIRED(401, "A stronger or more recent authentication is required."),
    /** The token is good, and a route or method security asks for more. */
    INSUFFICIENT_SCOPE(403, "The access token does not grant this request."),
    /** The issuer cannot be reached, and no usable key or reply is held. */
    ISSUER_UNAVAILABLE(503, "The access token cannot be checked right now."),
    /** The revocation or replay store cannot answer. */
    STORE_UNAVAILABLE(503, "The access token cannot be checked right now."),
    /** A page of another origin made the request, with a token that the browser adds by itself. */
    CROSS_ORIGIN_REFUSED(403, "This request is not accepted from another origin.");

    private final int status;
    private final String summary;
    private final String id = name().toLowerCase(Locale.ROOT);

    RefusalCode(int status, String summary) {
        this.status = status;
        this.summary = summary;
    }

    /** Returns the code as responses, logs and metrics spell it, such as {@code token_expired}. */
    public String id() {
        return id;
    }

    /** Returns the HTTP status of the answer. */
    public int status() {
        return status;
    }

    /** Returns a sentence that is safe to show to the caller. */
    public String summary() {
        return summary;
    }
}
