package dev.gatehouse.core.internal.support;

import dev.gatehouse.core.Refusal;
import dev.gatehouse.core.RefusalCode;
import org.jspecify.annotations.Nullable;

/** The caller's fault: the same request will be refused again. */
public final class BadTokenException extends RefusedException {

    /** For a token whose issuer has not been picked. */
    public BadTokenException(RefusalCode code, String explanation) {
        this(code, null, explanation);
    }

    public BadTokenException(RefusalCode code, @Nullable String issuer, String explanation) {
        super(Refusal.of(code, issuer, explanation));
    }
}
