package dev.gatehouse.test.internal.matrix.verdict;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Prints a line now and then, so that a long run does not look like a hung one. */
public final class Progress {
    private static final Duration INTERVAL = Duration.ofSeconds(10);

    private final int endpoints;
    private final LongSupplier nanoTime;
    private final Consumer<String> out;
    private final Set<String> called = new HashSet<>();
    private final long start;
    private long lastLine;
    private int requests;

    public Progress(int endpoints, LongSupplier nanoTime, Consumer<String> out) {
        this.endpoints = endpoints;
        this.nanoTime = nanoTime;
        this.out = out;
        start = nanoTime.getAsLong();
        lastLine = start;
    }

    void sending(String endpoint) {
        called.add(endpoint);
        requests++;
        long now = nanoTime.getAsLong();
        if (now - lastLine >= INTERVAL.toNanos()) {
            lastLine = now;
            out.accept("Access matrix: " + Math.min(called.size(), endpoints) + " of " + endpoints + " endpoints and "
                    + requests + " requests after " + TimeUnit.NANOSECONDS.toSeconds(now - start) + " s, now at "
                    + endpoint);
        }
    }
}
