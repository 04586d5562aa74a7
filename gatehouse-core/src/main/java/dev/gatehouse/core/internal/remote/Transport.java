package dev.gatehouse.core.internal.remote;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The threads and HTTP clients that all issuers share. No call to it blocks. */
public final class Transport implements AutoCloseable {
    private static final int THREADS = 16;
    private static final int MAX_CLIENTS = 64;

    // Bounded, because each reload of an SSL bundle brings a new context.
    private final Map<Optional<SSLContext>, HttpClient> clients = Caffeine.newBuilder()
            .maximumSize(MAX_CLIENTS)
            .<Optional<SSLContext>, HttpClient>build()
            .asMap();
    // Its queue holds a few tasks per open call, and the callers bound their open calls.
    private final ThreadPoolExecutor executor = new ThreadPoolExecutor(
            THREADS, THREADS, 30, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), daemons("gatehouse-http"));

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
    CompletableFuture<HttpResponse<byte[]>> send(HttpRequest request, @Nullable SSLContext trust) {
        CompletableFuture<HttpResponse<byte[]>> result = new CompletableFuture<>();
        // Off the caller's thread, because making a client reads the trust store from disk.
        CompletableFuture.supplyAsync(
                        () -> clients.computeIfAbsent(Optional.ofNullable(trust), this::newClient), executor)
                .thenCompose(client -> {
                    CompletableFuture<HttpResponse<byte[]>> exchange =
                            client.sendAsync(request, reply -> new BoundedBody());
                    result.whenComplete((reply, failure) -> exchange.cancel(true));
                    return exchange;
                })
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
