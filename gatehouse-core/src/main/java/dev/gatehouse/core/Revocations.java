package dev.gatehouse.core;

/**
 * Ends tokens before they expire. The starter publishes it as a bean.
 *
 * <pre>{@code
 * @PostMapping("/sign-out-everywhere")
 * void signOut(@AuthenticationPrincipal Jwt jwt) {
 *     revocations.revokeSubject(jwt.getClaimAsString("iss"), jwt.getSubject());
 * }
 * }</pre>
 *
 * <p>Each method takes the issuer as a token's {@code iss} or, where it has no tenants, as its configured name, and
 * throws {@link IllegalArgumentException} for any other. Each returns once the revocation is stored, which blocks when
 * the store is Redis, and throws {@link RevocationFailedException} when it is not stored.
 */
public interface Revocations {

    /** Ends the token with this {@code jti}. */
    void revokeToken(String issuer, String tokenId);

    /** Ends the tokens with this {@code sid}. End the session at the issuer too, or it will go on making them. */
    void revokeSession(String issuer, String sessionId);

    /** Ends the tokens issued up to now whose {@code sub}, or whose caller's name, is this subject. */
    void revokeSubject(String issuer, String subject);
}
