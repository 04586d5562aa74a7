package dev.gatehouse.core.internal;

import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.keys.RemoteKeys;
import dev.gatehouse.core.internal.remote.Transport;
import dev.gatehouse.core.internal.support.RateLimiter;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The verifier's background work: refreshing keys, and clearing away what has expired. */
public final class VerifierMaintenance implements AutoCloseable {
    static final int MAX_FETCHES_PER_TICK = 100;
    private static final Duration TICK = Duration.ofSeconds(1);
    private static final System.Logger LOG = System.getLogger("dev.gatehouse.issuers");

    private final TokenVerifier verifier;
    private final Clock clock;
    private final RateLimiter sweeps;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(Transport.daemons("gatehouse-maintenance"));

    public VerifierMaintenance(TokenVerifier verifier, Clock clock) {
        this.verifier = verifier;
        this.clock = clock;
        this.sweeps = new RateLimiter(1, Duration.ofMinutes(1), clock);
    }

    /** Starts loading keys, and does not wait for them. */
    @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures, and close() ends it.
    public void start() {
        timer.scheduleWithFixedDelay(
                () -> {
                    try {
                        tick();
                    } catch (RuntimeException e) {
                        // Thrown on, it would end the refreshing for good.
                        LOG.log(System.Logger.Level.ERROR, "Background maintenance failed and will be tried again", e);
                    }
                },
                0,
                TICK.toMillis(),
                TimeUnit.MILLISECONDS);
    }

    /** Does what is due by the clock. The future completes when the fetches that it started have ended. */
    public CompletableFuture<Void> tick() {
        if (sweeps.take()) {
            Instant now = clock.instant();
            verifier.revocations().forgetExpired();
            verifier.dropCachedTokens(token -> {
                Instant expiresAt = token.validity().expiresAt();
                return expiresAt != null
                        && expiresAt.plus(token.issuer().clockSkew()).isBefore(now);
            });
        }
        return refresh(remoteKeys().filter(RemoteKeys::isDue).limit(MAX_FETCHES_PER_TICK));
    }

    /** Fetches every key set that is in use, due or not, and waits. */
    public void refreshNow() {
        remoteKeys().forEach(RemoteKeys::awaitOpenFetch);
        refresh(remoteKeys().filter(keys -> keys.status().needed())).join();
    }

    /** Puts the verifier back as it started. */
    public void forgetEverything() {
        remoteKeys().forEach(RemoteKeys::forget);
        verifier.dropCachedTokens(token -> true);
        verifier.revocations().clear();
    }

    private static CompletableFuture<Void> refresh(Stream<RemoteKeys> sources) {
        return CompletableFuture.allOf(sources.map(RemoteKeys::refresh).toArray(CompletableFuture<?>[]::new));
    }

    private Stream<RemoteKeys> remoteKeys() {
        return verifier.issuers().all().stream()
                .flatMap(Issuer::keySources)
                .filter(RemoteKeys.class::isInstance)
                .map(RemoteKeys.class::cast);
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
