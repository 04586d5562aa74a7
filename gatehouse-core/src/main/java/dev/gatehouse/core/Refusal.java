package dev.gatehouse.core;

import org.jspecify.annotations.Nullable;

/** Why one request was refused: a stable code for everyone, and an explanation for the operator alone. */
public final class Refusal {
    private final RefusalCode code;
    private final @Nullable String issuer;
    private final String explanation;

    private Refusal(RefusalCode code, @Nullable String issuer, String explanation) {
        this.code = code;
        this.issuer = issuer;
        this.explanation = explanation;
    }

    /** Makes a refusal. The issuer is its configured name, or null when none was picked. */
    public static Refusal of(RefusalCode code, @Nullable String issuer, String explanation) {
        return new Refusal(code, issuer, explanation);
    }

    /** Returns the stable code. */
    public RefusalCode code() {
        return code;
    }

    /** Returns the configured name of the token's issuer, or null when none was picked. */
    public @Nullable String issuer() {
        return issuer;
    }

    /**
     * Returns the expected and actual values, and a hint where there is one. It never holds the token or a secret, but
     * it does reveal configuration: log it, and do not send it to the caller.
     */
    public String explanation() {
        return explanation;
    }

    @Override
    public String toString() {
        return code.id() + (issuer == null ? "" : " (issuer " + issuer + ")") + ": " + explanation;
    }
}
