package dev.gatehouse.core.internal;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.issuer.IssuerContext;
import dev.gatehouse.core.internal.issuer.Issuers;
import org.jspecify.annotations.Nullable;

/** Exists only in tests, where key sources are overridden: it lets a token be judged by the configured ones after all. */
@FunctionalInterface
public interface FallbackIssuers {

    /** Returns the issuers that judge this refused token afresh, or null if the refusal stands. */
    @Nullable
    Issuers after(RefusalCode refusal, String token, IssuerContext context);
}
