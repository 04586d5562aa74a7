package dev.gatehouse.spring.internal.reactive;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Runs work that comes in two halves, as {@code RequestAuthenticator} gives it, without ever blocking the event loop. */
final class BlockingOffload {
    /** Not Reactor's shared pool: a converter that is waited for here may itself be waiting for a thread of that. */
    static final Scheduler BLOCKING = Schedulers.newBoundedElastic(200, 500, "gatehouse-blocking", 60, true);

    private BlockingOffload() {}

    static <T> Mono<T> run(Supplier<CompletableFuture<Supplier<T>>> first, boolean mayBlock) {
        if (mayBlock) {
            return Mono.fromFuture(first, true)
                    .subscribeOn(BLOCKING)
                    .publishOn(BLOCKING)
                    .map(Supplier::get);
        }
        CompletableFuture<Supplier<T>> rest = first.get();
        // After a wait, the request must not go on in a thread that other calls to issuers need.
        return rest.isDone()
                ? Mono.fromSupplier(rest.join())
                : Mono.fromFuture(rest, true).publishOn(Schedulers.parallel()).map(Supplier::get);
    }
}
