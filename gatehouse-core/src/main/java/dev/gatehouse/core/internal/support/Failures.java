package dev.gatehouse.core.internal.support;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Reads the failures of futures. */
public final class Failures {
    private Failures() {}

    /** Returns what went wrong, without the wrapper that a future puts around it. */
    public static Throwable unwrap(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }

    /** Waits for the future, and throws its own exception. */
    public static <T> T await(CompletableFuture<T> future) {
        try {
            return future.join();
        } catch (CompletionException e) {
            throw unwrap(e) instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Returns one line for a log. */
    public static String describe(Throwable failure) {
        Throwable cause = unwrap(failure);
        return cause instanceof RefusedException refused
                ? refused.refusal().explanation()
                : Text.escape(cause.toString());
    }
}
