package dev.gatehouse.spring.internal.refusal;

import dev.gatehouse.core.RefusalCode;
import org.jspecify.annotations.Nullable;

/** Hears the result of each check. Both arguments come from the code or the configuration, never from a token. */
@FunctionalInterface
public interface CheckListener {

    /** The code is null for a token that was accepted. */
    void checked(@Nullable String issuer, @Nullable RefusalCode code);
}
