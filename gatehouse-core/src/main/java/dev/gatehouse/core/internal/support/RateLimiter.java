package dev.gatehouse.core.internal.support;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** Lets something happen a number of times in each window, which opens with its first use. */
public final class RateLimiter {
    private final int limit;
    private final Duration window;
    private final Clock clock;
    private Instant opened = Instant.MIN;
    private int used;

    public RateLimiter(int limit, Duration window, Clock clock) {
        this.limit = limit;
        this.window = window;
        this.clock = clock;
    }

    /** Returns whether it may happen now, and counts it if so. */
    public synchronized boolean take() {
        Instant now = clock.instant();
        if (hasPassed(window, opened, now)) {
            opened = now;
            used = 0;
        }
        if (used == limit) {
            return false;
        }
        used++;
        return true;
    }

    public synchronized void reset() {
        opened = Instant.MIN;
    }

    /** A clock that was set back by more than the wait counts as the wait being over, so nothing stalls. */
    public static boolean hasPassed(Duration wait, Instant since, Instant now) {
        return !now.isBefore(since.plus(wait)) || now.plus(wait).isBefore(since);
    }
}
