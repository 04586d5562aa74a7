package dev.gatehouse.core.internal.issuer;

import dev.gatehouse.core.internal.keys.KeySource;
import org.jspecify.annotations.Nullable;

/**
 * One {@code iss}: an issuer, or one tenant of it.
 *
 * @param uri the {@code iss} in its configured spelling, by which revocations are kept
 * @param keys null for an issuer whose tokens are only introspected
 */
public record ResolvedIssuer(
        Issuer issuer,
        String uri,
        @Nullable String tenant,
        @Nullable KeySource keys) {}
