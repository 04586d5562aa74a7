package dev.gatehouse.core.internal.revocation;

/**
 * One revocation.
 *
 * @param issuer the {@code iss} that it holds within
 * @param at in seconds since 1970; of a subject or a logout, the tokens issued up to then are ended
 */
public record Revocation(Kind kind, String issuer, String value, long at) {
    static final int MAX_VALUE_LENGTH = 512;

    public Revocation {
        if (value.isEmpty() || value.length() > MAX_VALUE_LENGTH) {
            throw new IllegalArgumentException("The id to revoke must have 1 to " + MAX_VALUE_LENGTH + " characters");
        }
    }

    /** What is revoked. Of two revocations with one target, the later covers the earlier. */
    public record Target(Kind kind, String issuer, String value) {}

    public Target target() {
        return new Target(kind, issuer, value);
    }

    public enum Kind {
        TOKEN,
        SESSION,
        /** A session's tokens up to its logout. The issuer may make later ones, for offline access. */
        LOGOUT,
        SUBJECT,
        /** Those of a subject's tokens that name no session, and so may belong to one that has ended. */
        SESSIONLESS
    }
}
