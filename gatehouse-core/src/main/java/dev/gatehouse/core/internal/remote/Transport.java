package dev.gatehouse.core.internal.remote;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.support.RateLimiter;
import java.io.IOException;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The threads and HTTP clients that all issuers share. No call to it blocks. */
public final class Transport implements AutoCloseable {
    private static final int THREADS = 16;
    private static final int MAX_CLIENTS = 64;

    // Bounded, because each reload of an SSL bundle brings a new context.
    private final Map<Optional<SSLContext>, PooledClient> clients = Caffeine.newBuilder()
            .maximumSize(MAX_CLIENTS)
            .<Optional<SSLContext>, PooledClient>build()
            .asMap();
    // Its queue holds a few tasks per open call, and the callers bound their open calls.
    private final ThreadPoolExecutor executor = new ThreadPoolExecutor(
            THREADS, THREADS, 30, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), daemons("gatehouse-http"));

    // A replaced client keeps a thread until it is collected.
    private final RateLimiter replacements = new RateLimiter(1, Duration.ofSeconds(1), Clock.systemUTC());

    private record PooledClient(HttpClient http, AtomicBoolean hasConnections) {}

    public Transport() {
        executor.allowCoreThreadTimeOut(true);
    }

    public static ThreadFactory daemons(String name) {
        return task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            // Not the loader of whichever request happened to start it, which a server would report as a leak.
            thread.setContextClassLoader(Transport.class.getClassLoader());
            return thread;
        };
    }

    /** Sends the request. Failing the returned future, as a deadline does, aborts the exchange. */
    @SuppressWarnings("FutureReturnValueIgnored") // Every outcome ends up in the result.
    CompletableFuture<HttpResponse<byte[]>> send(Supplier<HttpRequest> request, @Nullable SSLContext trust) {
        CompletableFuture<HttpResponse<byte[]>> result = new CompletableFuture<>();
        // Off the caller's thread, because making a client or a request may read from disk.
        CompletableFuture.supplyAsync(request, executor)
                .thenComposeAsync(made -> exchange(made, Optional.ofNullable(trust), result, true), executor)
                .whenCompleteAsync(
                        (reply, failure) -> {
                            if (failure == null) {
                                result.complete(reply);
                            } else {
                                result.completeExceptionally(failure);
                            }
                        },
                        executor);
        return result;
    }

    /** A kept-alive connection may have been dropped unnoticed. Every call only reads, so repeating one is safe. */
    @SuppressWarnings("FutureReturnValueIgnored") // Cancelling cannot fail.
    private CompletableFuture<HttpResponse<byte[]>> exchange(
            HttpRequest request, Optional<SSLContext> trust, CompletableFuture<?> result, boolean mayRetry) {
        PooledClient client =
                clients.computeIfAbsent(trust, key -> new PooledClient(newClient(key), new AtomicBoolean()));
        AtomicBoolean retries =
                new AtomicBoolean(mayRetry && client.hasConnections().get());
        CompletableFuture<HttpResponse<byte[]>> exchange = client.http().sendAsync(request, reply -> {
            client.hasConnections().set(true);
            retries.set(false);
            return new BoundedBody();
        });
        result.whenComplete((reply, failure) -> exchange.cancel(true));
        return exchange.exceptionallyComposeAsync(
                failure -> {
                    if (!retries.get() || !isBrokenConnection(Failures.unwrap(failure))) {
                        return CompletableFuture.failedFuture(failure);
                    }
                    // Its other idle connections are probably as stale, and only a new client is sure not to pick one.
                    if (replacements.take()) {
                        clients.remove(trust, client);
                    }
                    return exchange(request, trust, result, false);
                },
                executor);
    }

    static boolean isBrokenConnection(Throwable failure) {
        return failure instanceof IOException && !(failure instanceof ConnectException);
    }

    /** With no proxy named here, the client uses the JVM's. */
    private HttpClient newClient(Optional<SSLContext> trust) {
        HttpClient.Builder builder = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                .executor(executor);
        trust.ifPresent(builder::sslContext);
        return builder.build();
    }

    @Override
    public void close() {
        executor.shutdownNow();
        clients.clear();
    }
}
