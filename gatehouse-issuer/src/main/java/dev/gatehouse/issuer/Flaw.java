package dev.gatehouse.issuer;

/**
 * One way for a token to be wrong. All else about the token stays right, so a refusal proves that one check.
 *
 * <pre>{@code
 * String token = issuer.issue(Caller.user("alice").flaw(Flaw.WRONG_AUDIENCE));
 * }</pre>
 *
 * <p>An opaque token with a wrong audience or issuer is introspected as active, with the wrong value. With any other
 * flaw it is inactive: out of its time, or never issued.
 */
public enum Flaw {
    /** It expired a day ago. */
    EXPIRED,
    /** Its {@code nbf} is a day ahead. */
    NOT_YET_VALID,
    /** It is meant for another API: by {@code aud}, or for Cognito by {@code client_id}. */
    WRONG_AUDIENCE,
    /** Its {@code iss} names an issuer that nobody trusts. */
    WRONG_ISSUER,
    /** It is soundly signed, by a key or secret that the issuer never published. */
    UNKNOWN_KEY,
    /** It names the right key, but carries that key's signature of other content. */
    BAD_SIGNATURE,
    /** Its {@code alg} is {@code none} and it has no signature. */
    UNSIGNED
}
