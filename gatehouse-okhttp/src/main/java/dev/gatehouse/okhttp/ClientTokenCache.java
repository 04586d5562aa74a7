package dev.gatehouse.okhttp;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import okhttp3.Call;
import org.jspecify.annotations.Nullable;

/**
 * Holds one token, and lets all calls share each fetch of the next.
 *
 * <p>A fetch runs on a thread of its own. It so needs no slot in OkHttp's dispatcher, whose slots may all be taken by
 * calls that wait for it, and a caller who gives up cannot break off a refresh-token rotation halfway. The lock is
 * never held while the source runs or a call waits.
 *
 * <p>Expiry goes by the wall clock, because Android's monotonic one stands still while the device sleeps.
 */
final class ClientTokenCache {
    private static final Duration REFRESH_AHEAD = Duration.ofSeconds(60);
    private static final Duration TIME_IN_TRANSIT = Duration.ofSeconds(5);
    private static final Duration PAUSE_BETWEEN_EARLY_FETCHES = Duration.ofSeconds(5);
    private static final Duration LONGEST_LIFETIME = Duration.ofDays(365);
    private static final long CANCEL_CHECK_MILLIS = 50;

    private final TokenSource source;
    private final Clock clock;
    private final Duration timeout;
    private final ThreadLocal<Boolean> fetching = new ThreadLocal<>();

    private @Nullable Lease held;
    private @Nullable Fetch pending;
    private boolean lastTokenRejected;

    ClientTokenCache(TokenSource source, Clock clock, Duration timeout) {
        this.source = source;
        this.clock = clock;
        this.timeout = timeout;
    }

    /** Returns the held token, or waits for a new one if there is none that would reach the API in time. */
    Lease lease(Call call) throws IOException {
        Fetch fetch;
        synchronized (this) {
            Instant now = clock.instant();
            Lease lease = held;
            if (lease != null && now.isBefore(lease.usableUntil)) {
                if (!now.isBefore(lease.refreshAt)) {
                    lease.refreshAt = now.plus(PAUSE_BETWEEN_EARLY_FETCHES);
                    joinOrStartFetch();
                }
                return lease;
            }
            fetch = joinOrStartFetch();
        }
        return fetch.await(call);
    }

    /** Drops a token that the API refused. A late refusal of an older token leaves the newer one alone. */
    synchronized void reject(Lease lease) {
        if (held == lease) {
            held = null;
            lastTokenRejected = true;
        }
    }

    /** Returns the token to retry with. A fetch that began before the refusal may have given the refused one again. */
    Token replacement(Lease refused, Call call) throws IOException {
        Lease next = lease(call);
        if (next.forced || !next.token.authorization().equals(refused.token.authorization())) {
            return next.token;
        }
        reject(next);
        return lease(call).token;
    }

    boolean isFetchingOnThisThread() {
        return fetching.get() != null;
    }

    private synchronized Fetch joinOrStartFetch() {
        Fetch fetch = pending;
        if (fetch == null || (fetch.isOverdue() && fetch.abandon())) {
            fetch = new Fetch(lastTokenRejected);
            fetch.thread.start();
            pending = fetch;
        }
        return fetch;
    }

    private synchronized void finish(Fetch fetch, @Nullable Lease lease) {
        if (pending != fetch) {
            return;
        }
        pending = null;
        if (lease != null) {
            held = lease;
            lastTokenRejected = false;
        }
    }

    /** One token with the times at which it is replaced. Compared by identity, as a source may repeat a value. */
    static final class Lease {
        private final Token token;
        private final boolean forced;
        private final Instant usableUntil;
        private Instant refreshAt;

        private Lease(Token token, boolean forced, Instant askedAt) {
            Duration stated = token.lifetime();
            Duration lifetime = stated == null ? LONGEST_LIFETIME : min(stated, LONGEST_LIFETIME);
            if (lifetime.isNegative()) {
                lifetime = Duration.ZERO;
            }
            Instant expiry = askedAt.plus(lifetime);
            this.token = token;
            this.forced = forced;
            this.refreshAt = expiry.minus(min(REFRESH_AHEAD, lifetime.dividedBy(2)));
            this.usableUntil = expiry.minus(min(TIME_IN_TRANSIT, lifetime.dividedBy(10)));
        }

        Token token() {
            return token;
        }

        private static Duration min(Duration a, Duration b) {
            return a.compareTo(b) <= 0 ? a : b;
        }
    }

    /** One call of the source. Its outcome goes to every call that waits for it. */
    private final class Fetch {
        private final long startNanos = System.nanoTime();
        private final CountDownLatch done = new CountDownLatch(1);
        private final Thread thread;
        private @Nullable Lease lease;
        private @Nullable IOException failure;

        Fetch(boolean forceRefresh) {
            thread = new Thread(() -> run(forceRefresh), "Gatehouse token fetch");
            // A program that ends now must still get to save its rotated refresh token.
            thread.setDaemon(false);
        }

        private void run(boolean forceRefresh) {
            fetching.set(true);
            try {
                Instant askedAt = clock.instant();
                Token token = Objects.requireNonNull(source.fetch(forceRefresh), "It returned null.");
                lease = new Lease(token, forceRefresh, askedAt);
            } catch (IOException e) {
                failure = e;
            } catch (Throwable e) {
                // Anything else would end an Android app, from this thread or the dispatcher's.
                failure = new IOException(
                        "The token source failed with " + e.getClass().getName(), e);
            } finally {
                finish(this, lease);
                done.countDown();
            }
        }

        boolean isOverdue() {
            return System.nanoTime() - startNanos > timeout.toNanos();
        }

        /** A rotation is left to finish, within its HTTP call's own deadline: breaking it off would lose the session. */
        boolean abandon() {
            if (source instanceof RefreshTokenSource) {
                return false;
            }
            thread.interrupt();
            return true;
        }

        Lease await(Call call) throws IOException {
            try {
                // OkHttp 4 has no callback for cancellation, which is also how its call timeout ends a call.
                while (!done.await(CANCEL_CHECK_MILLIS, TimeUnit.MILLISECONDS)) {
                    if (call.isCanceled()) {
                        throw new IOException("Canceled");
                    }
                    if (isOverdue()) {
                        abandon();
                        throw new InterruptedIOException(
                                "The token source gave no token within " + timeout.toMillis() + " ms.");
                    }
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("Interrupted while waiting for a token.");
            }
            if (lease == null) {
                throw Objects.requireNonNull(failure);
            }
            return lease;
        }
    }
}
