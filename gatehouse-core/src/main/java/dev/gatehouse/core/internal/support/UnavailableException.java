package dev.gatehouse.core.internal.support;

import dev.gatehouse.core.Refusal;
import dev.gatehouse.core.RefusalCode;
import org.jspecify.annotations.Nullable;

/** The fault of an issuer or a store: the token may be good, and the caller should try again. */
public final class UnavailableException extends RefusedException {

    private UnavailableException(RefusalCode code, @Nullable String issuer, String explanation) {
        super(Refusal.of(code, issuer, explanation));
    }

    public static UnavailableException issuer(@Nullable String issuer, String explanation) {
        return new UnavailableException(RefusalCode.ISSUER_UNAVAILABLE, issuer, explanation);
    }

    public static UnavailableException store(String issuer, String explanation) {
        return new UnavailableException(RefusalCode.STORE_UNAVAILABLE, issuer, explanation);
    }
}
