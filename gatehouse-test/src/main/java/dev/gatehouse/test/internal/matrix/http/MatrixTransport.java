package dev.gatehouse.test.internal.matrix.http;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Carries requests to one server, or to one application context. */
interface MatrixTransport {

    /** Returns what goes before an endpoint's path: scheme, host, port and any base path. */
    String baseUrl();

    /** Starts the exchange's request without waiting, and reports the answer to the exchange. */
    void start(Exchange exchange);

    /** Waits at most this long for an event of the started exchange, and returns whether it has happened. */
    default boolean await(Exchange exchange, CompletableFuture<?> event, Duration limit) throws InterruptedException {
        try {
            event.get(limit.toNanos(), TimeUnit.NANOSECONDS);
            return true;
        } catch (TimeoutException notYet) {
            return false;
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }

    default void close() {}
}
