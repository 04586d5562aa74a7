package dev.gatehouse.spring.internal.store;

import dev.gatehouse.core.internal.remote.Transport;
import dev.gatehouse.core.internal.support.Failures;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.data.redis.connection.RedisConnection;

/** Gives each call to Redis a deadline. The client would wait a minute for a dead server, so calls run on workers. */
final class RedisCalls {
    static final int WORKERS = 32;
    static final int MAX_WAITING_CALLS = 1024;

    private final RedisLink link;
    private final Duration timeout;
    private final AtomicBoolean metReadOnlyNode = new AtomicBoolean();
    private final ThreadPoolExecutor workers = new ThreadPoolExecutor(
            WORKERS,
            WORKERS,
            30,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING_CALLS),
            Transport.daemons("gatehouse-redis"));

    RedisCalls(RedisLink link, Duration timeout) {
        this.link = link;
        this.timeout = timeout;
        workers.allowCoreThreadTimeOut(true);
    }

    /** Throws {@link IllegalStateException} with the cause in words. */
    <T> T call(Function<RedisConnection, T> command) {
        return call(command, timeout);
    }

    <T> T call(Function<RedisConnection, T> command, Duration deadline) {
        Future<T> result = submit(command);
        try {
            return result.get(deadline.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            String cause = Failures.describe(NestedExceptionUtils.getMostSpecificCause(e));
            if (cause.contains("READONLY")) {
                metReadOnlyNode.set(true);
            }
            throw new IllegalStateException("Redis failed: " + cause, e);
        } catch (TimeoutException e) {
            throw new IllegalStateException("Redis did not answer within " + deadline.toMillis() + " ms", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the wait for Redis was interrupted", e);
        } finally {
            result.cancel(true);
        }
    }

    private <T> Future<T> submit(Function<RedisConnection, T> command) {
        try {
            return workers.submit(() -> {
                try (RedisConnection redis = link.open()) {
                    return command.apply(redis);
                }
            });
        } catch (RejectedExecutionException e) {
            throw new IllegalStateException(
                    workers.isShutdown() ? "the app is stopping" : MAX_WAITING_CALLS + " calls are waiting for Redis",
                    e);
        }
    }

    /** Returns whether a write went to a demoted node since this was last asked. */
    boolean metReadOnlyNode() {
        return metReadOnlyNode.getAndSet(false);
    }

    void reconnect() {
        try {
            link.reconnect();
        } catch (RuntimeException e) {
            // The app's client is stopped, or enough attempts are open. The calls that fail meanwhile say why.
        }
    }

    void close() {
        workers.shutdownNow();
        link.close();
    }
}
