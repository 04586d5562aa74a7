package dev.gatehouse.core.internal;

import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.core.internal.remote.CallListener;
import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.revocation.RevocationList;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Everything that a {@link TokenVerifier} is made from. The defaults are those of the properties. */
public final class VerifierSettings {
    public static final int DEFAULT_MAX_TOKEN_BYTES = 24 * 1024;
    public static final long DEFAULT_CACHE_BYTES = 32L * 1024 * 1024;

    public List<IssuerSettings> issuers = List.of();
    public Clock clock = Clock.systemUTC();
    public Timing timing = Timing.DEFAULT;
    public long maxTokenBytes = DEFAULT_MAX_TOKEN_BYTES;
    public long cacheBytes = DEFAULT_CACHE_BYTES;
    public RevocationList.Limits revocation = RevocationList.Limits.DEFAULT;
    public @Nullable TenantPolicy tenantPolicy;
    public CallListener listener = CallListener.NONE;
}
