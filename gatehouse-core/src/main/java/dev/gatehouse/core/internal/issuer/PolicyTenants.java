package dev.gatehouse.core.internal.issuer;

import static dev.gatehouse.core.internal.support.Text.quote;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.support.RateLimiter;
import dev.gatehouse.core.internal.support.UnavailableException;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tenants that a {@link TenantPolicy} allows, met one by one as their tokens arrive. */
final class PolicyTenants {
    static final int MAX_HELD = 10_000;
    static final int NEW_PER_SECOND = 50;

    private final String issuer;
    private final TenantPolicy policy;
    private final Function<String, ResolvedIssuer> open;
    private final @Nullable RateLimiter firstLookUps;
    private final Cache<String, ResolvedIssuer> held =
            Caffeine.newBuilder().maximumSize(MAX_HELD).executor(Runnable::run).build();

    PolicyTenants(
            String issuer,
            TenantPolicy policy,
            Function<String, ResolvedIssuer> open,
            boolean opensCostCalls,
            Clock clock) {
        this.issuer = issuer;
        this.policy = policy;
        this.open = open;
        this.firstLookUps = opensCostCalls ? new RateLimiter(NEW_PER_SECOND, Duration.ofSeconds(1), clock) : null;
    }

    ResolvedIssuer resolve(String tenant) {
        if (!isAllowed(tenant)) {
            throw new BadTokenException(
                    RefusalCode.TENANT_NOT_ALLOWED, issuer, "the TenantPolicy does not allow " + quote(tenant));
        }
        return held.get(tenant, this::openWithinRate);
    }

    private boolean isAllowed(String tenant) {
        try {
            return policy.allows(issuer, tenant);
        } catch (RuntimeException e) {
            throw UnavailableException.issuer(issuer, "the TenantPolicy failed: " + Failures.describe(e));
        }
    }

    private ResolvedIssuer openWithinRate(String tenant) {
        if (firstLookUps != null && !firstLookUps.take()) {
            throw UnavailableException.issuer(
                    issuer, "more than " + NEW_PER_SECOND + " new tenants arrived within a second");
        }
        return open.apply(tenant);
    }

    Collection<ResolvedIssuer> held() {
        return held.asMap().values();
    }
}
