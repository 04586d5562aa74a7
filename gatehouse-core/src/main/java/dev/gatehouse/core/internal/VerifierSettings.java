package dev.gatehouse.core.internal;

import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.core.internal.remote.CallListener;
import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.SettingException;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Everything that a {@link TokenVerifier} is made from. The defaults are written on the starter's properties. */
public record VerifierSettings(
        List<IssuerSettings> issuers,
        Timing timing,
        long maxTokenBytes,
        long cacheBytes,
        RevocationList.Limits revocation,
        Clock clock,
        @Nullable TenantPolicy tenantPolicy,
        CallListener listener,
        @Nullable FallbackIssuers fallback) {
    private static final int MAX_TOKEN_LIMIT = 1024 * 1024;

    public VerifierSettings {
        issuers = List.copyOf(issuers);
        if (maxTokenBytes < 1 || maxTokenBytes > MAX_TOKEN_LIMIT) {
            throw new SettingException("max-token-size", "Give a size above zero and of at most 1MB, such as 24KB.");
        }
        if (cacheBytes < 0) {
            throw new SettingException("cache.max-size", "Give a size such as 32MB, or 0 for no cache.");
        }
    }
}
