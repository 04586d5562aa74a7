package dev.gatehouse.core.internal.keys;

import static dev.gatehouse.core.internal.support.Text.quote;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.gatehouse.core.internal.remote.CallFailedException;
import dev.gatehouse.core.internal.remote.IssuerClient;
import dev.gatehouse.core.internal.remote.IssuerEndpoint;
import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.support.RateLimiter;
import dev.gatehouse.core.internal.support.ThrottledLog;
import dev.gatehouse.core.internal.support.UnavailableException;
import dev.gatehouse.core.internal.token.SignedToken;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * An issuer's published keys, held through its outages.
 *
 * <p>Design. Requests read one immutable {@link State} and take no lock. At most one fetch is open at a time, and
 * everyone who needs it shares it. Fetches have two causes: the background tick, on the refresh interval or sooner
 * after a failure; and a token that the held keys cannot settle, once per cooldown. A fetch that fails changes nothing
 * but the error, so the last good keys serve until {@code max-stale}. A token that no held key settles is the caller's
 * fault if the latest fetch succeeded, and the issuer's if it did not.
 *
 * <p>Nimbus's key sources do much of this, but they block the calling thread, which an event loop cannot allow, and
 * read the system clock.
 */
public final class RemoteKeys implements KeySource {
    private static final Duration LONGEST_RETRY = Duration.ofMinutes(1);

    private final String issuer;
    private final IssuerEndpoint endpoint;
    private final IssuerClient client;
    private final Timing timing;
    private final Clock clock;
    private final ThrottledLog log;
    private final boolean preload;
    private final RateLimiter fetchesForRequests;

    private volatile State state;
    private CompletableFuture<State> fetch;

    /** With {@code preload} off, nothing is fetched in the background until a token has brought keys in. */
    public RemoteKeys(
            String issuer,
            IssuerEndpoint endpoint,
            IssuerClient client,
            Timing timing,
            Clock clock,
            ThrottledLog log,
            boolean preload) {
        this.issuer = issuer;
        this.endpoint = endpoint;
        this.client = client;
        this.timing = timing;
        this.clock = clock;
        this.log = log;
        this.preload = preload;
        this.fetchesForRequests = new RateLimiter(1, timing.cooldown(), clock);
        this.state = State.empty(issuer);
        this.fetch = completedFuture(state);
    }

    @Override
    public CompletableFuture<VerificationKey> verify(SignedToken token) {
        State held = state;
        if (isUsable(held, clock.instant())) {
            VerificationKey key = held.keys().signerOf(token);
            if (key != null) {
                return completedFuture(key);
            }
            if (held.keys().hasKeyNamedBy(token)) {
                return failedFuture(held.keys().whyNot(token));
            }
        }
        return fetchFor(token)
                .copy()
                .orTimeout(timing.timeout().toMillis(), TimeUnit.MILLISECONDS)
                .handle((done, timedOut) -> settle(token, timedOut != null));
    }

    private synchronized CompletableFuture<State> fetchFor(SignedToken token) {
        if (fetch.isDone()) {
            return fetchUnlessCoolingDown();
        }
        // The open fetch may have been answered before this token's key was published.
        return fetch.thenCompose(latest -> {
            boolean settled = latest.error() != null || latest.keys().signerOf(token) != null;
            return settled ? completedFuture(latest) : fetchUnlessCoolingDown();
        });
    }

    private synchronized CompletableFuture<State> fetchUnlessCoolingDown() {
        // The very first load does not start a cooldown, so a rotation right after it is not missed.
        return fetch.isDone() && (state.triedAt() == null || fetchesForRequests.take()) ? startFetch() : fetch;
    }

    private VerificationKey settle(SignedToken token, boolean timedOut) {
        State latest = state;
        boolean usable = isUsable(latest, clock.instant());
        VerificationKey key = usable ? latest.keys().signerOf(token) : null;
        if (key != null) {
            return key;
        }
        String error = timedOut ? "no keys came within " + timing.timeout().toMillis() + " ms" : latest.error();
        if (usable && (error == null || latest.keys().hasKeyNamedBy(token))) {
            throw latest.keys().whyNot(token);
        }
        throw UnavailableException.issuer(
                issuer,
                "no usable key is held for kid " + quote(token.keyId()) + "; "
                        + Objects.requireNonNullElse(error, "the held keys are stale"));
    }

    @Override
    public boolean stillTrusts(VerificationKey key, Instant now) {
        State held = state;
        return isUsable(held, now) && held.keys().stillTrusts(key, now);
    }

    private boolean isUsable(State held, Instant now) {
        Instant fetchedAt = held.fetchedAt();
        return fetchedAt != null && now.isBefore(fetchedAt.plus(timing.maxStale()));
    }

    /** Returns whether the background tick should fetch now. */
    public synchronized boolean isDue() {
        State held = state;
        Instant triedAt = held.triedAt();
        if (!fetch.isDone() || !isNeeded(held)) {
            return false;
        }
        return triedAt == null || RateLimiter.hasPassed(waitAfter(held.failures()), triedAt, clock.instant());
    }

    private boolean isNeeded(State held) {
        return preload || held.fetchedAt() != null;
    }

    /** After a failure the wait starts at the cooldown and doubles, up to a minute. */
    private Duration waitAfter(int failures) {
        if (failures == 0) {
            return timing.refreshInterval();
        }
        Duration doubled = timing.cooldown().multipliedBy(1L << Math.min(failures - 1, 16));
        return Collections.min(List.of(doubled, LONGEST_RETRY, timing.refreshInterval()));
    }

    /** Starts a fetch unless one is open. The future never fails. */
    public CompletableFuture<?> refresh() {
        return startFetch();
    }

    private synchronized CompletableFuture<State> startFetch() {
        if (fetch.isDone()) {
            fetch = endpoint.address()
                    .thenCompose(address -> client.get("keys", address, Jwks::read))
                    .handle(this::record);
        }
        return fetch;
    }

    private State record(List<VerificationKey> fresh, @Nullable Throwable failure) {
        State old = state;
        Instant now = clock.instant();
        if (failure == null) {
            state = new State(old.keys().replacedBy(fresh), now, now, 0, null);
            if (old.error() != null) {
                log.log(
                        System.Logger.Level.INFO,
                        issuer + " recovered",
                        () -> "The keys of issuer " + issuer + " load again");
            }
            return state;
        }
        String error = CallFailedException.describe(failure);
        endpoint.failed();
        state = new State(old.keys(), old.fetchedAt(), now, old.failures() + 1, error);
        String outlook = isUsable(old, now) ? "The last good keys still serve." : "Its tokens get 503 until they load.";
        log.log(
                System.Logger.Level.WARNING,
                issuer,
                () -> "The keys of issuer " + issuer + " did not load: " + error + ". " + outlook);
        return state;
    }

    /** Drops the keys and the cooldown, once any open fetch has ended. */
    public void forget() {
        awaitOpenFetch();
        state = State.empty(issuer);
        fetchesForRequests.reset();
        endpoint.failed();
    }

    public void awaitOpenFetch() {
        CompletableFuture<?> open;
        synchronized (this) {
            open = fetch;
        }
        open.join();
    }

    @Override
    public KeyStatus status() {
        State held = state;
        Instant now = clock.instant();
        Instant fetchedAt = held.fetchedAt();
        return new KeyStatus(
                isUsable(held, now) ? held.keys().status().keys() : 0,
                fetchedAt == null ? null : Duration.between(fetchedAt, now),
                held.error(),
                isNeeded(held));
    }

    private record State(
            KeySet keys,
            @Nullable Instant fetchedAt,
            @Nullable Instant triedAt,
            int failures,
            @Nullable String error) {
        static State empty(String issuer) {
            return new State(new KeySet(issuer, List.of()), null, null, 0, null);
        }
    }
}
