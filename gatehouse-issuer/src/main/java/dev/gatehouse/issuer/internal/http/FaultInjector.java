package dev.gatehouse.issuer.internal.http;

import dev.gatehouse.issuer.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An issuer's fault and delay. A held request takes no thread, so one hung issuer cannot starve its neighbours. */
public final class FaultInjector {
    public static final int MAX_HELD = 1_000;
    private static final int OVERSIZED_BYTES = 8 * 1024 * 1024;

    private final Set<CompletableFuture<Boolean>> held = new LinkedHashSet<>();
    private volatile @Nullable Fault fault;
    private Duration delay = Duration.ZERO;
    private boolean happened;

    public @Nullable Fault fault() {
        return fault;
    }

    public synchronized void begin(Fault next) {
        boolean wasHanging = fault == Fault.HANG;
        fault = next;
        happened = true;
        if (wasHanging && next != Fault.HANG) {
            release();
        }
    }

    public synchronized void delay(Duration next) {
        if (next.isNegative()) {
            throw new IllegalArgumentException("A delay cannot be negative: " + next);
        }
        delay = next;
        happened = true;
    }

    public synchronized void end() {
        fault = null;
        delay = Duration.ZERO;
        release();
    }

    /** Returns whether there has been a fault or delay since the last reset. */
    public synchronized boolean reset() {
        end();
        boolean result = happened;
        happened = false;
        return result;
    }

    /** Null if a request may go on now. Else it completes with true when it may, or false if it is to be dropped. */
    public synchronized @Nullable CompletableFuture<Boolean> hold() {
        if (fault != Fault.HANG && delay.isZero()) {
            return null;
        }
        held.removeIf(CompletableFuture::isDone);
        if (held.size() >= MAX_HELD) {
            held.iterator().next().complete(false);
        }
        CompletableFuture<Boolean> turn = new CompletableFuture<>();
        held.add(turn);
        return fault == Fault.HANG ? turn : turn.completeOnTimeout(true, delay.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** The answer that the fault puts in place of any endpoint's own. */
    public @Nullable EndpointResponse reply() {
        Fault now = fault;
        if (now == null) {
            return null;
        }
        return switch (now) {
            case DOWN -> new OAuthException(503, "temporarily_unavailable", "The issuer was told to be down").reply();
            case DISCONNECT -> EndpointResponse.NONE;
            case GARBLED ->
                EndpointResponse.of(200, EndpointResponse.JSON, "{\"keys\": [{\"kty\": <html>")
                        .noting("Garbled on purpose");
            case OVERSIZED ->
                EndpointResponse.json(Map.of("padding", "x".repeat(OVERSIZED_BYTES)))
                        .noting("Oversized on purpose");
            case HANG, EMPTY_KEYS, CLIENT_REFUSED -> null;
        };
    }

    private void release() {
        List<CompletableFuture<Boolean>> waiting = new ArrayList<>(held);
        held.clear();
        waiting.forEach(turn -> turn.complete(true));
    }
}
