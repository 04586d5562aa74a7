package dev.gatehouse.core.internal.issuer;

import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.core.internal.remote.CallListener;
import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.remote.Transport;
import dev.gatehouse.core.internal.support.ThrottledLog;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** What all issuers share. */
public record IssuerContext(
        Clock clock,
        Timing timing,
        Transport transport,
        CallListener listener,
        ThrottledLog log,
        @Nullable TenantPolicy tenantPolicy) {}
