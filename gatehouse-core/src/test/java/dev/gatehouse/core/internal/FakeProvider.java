package dev.gatehouse.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A loopback server that says what a test tells it to, for the replies that a correct issuer never sends. */
final class FakeProvider implements AutoCloseable {
    static final String OPENID = "/.well-known/openid-configuration";

    static {
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    final List<Call> calls = new CopyOnWriteArrayList<>();
    private final Map<String, HttpHandler> handlers = new ConcurrentHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private volatile CompletableFuture<Void> released = completedFuture(null);

    record Call(String target, String authorization, String body) {}

    FakeProvider() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1024);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                // Chosen before the wait, like a reply that is already on its way.
                HttpHandler handler = handlers.getOrDefault(
                        exchange.getRequestURI().getPath(), unknown -> unknown.sendResponseHeaders(404, -1));
                CompletableFuture<Void> gate = released;
                calls.add(new Call(
                        exchange.getRequestURI().toString(),
                        exchange.getRequestHeaders().getFirst("Authorization"),
                        new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
                gate.join();
                handler.handle(exchange);
            }
        });
        server.start();
    }

    String url(String path) {
        return "http://127.0.0.1:" + port() + path;
    }

    int port() {
        return server.getAddress().getPort();
    }

    void handle(String path, HttpHandler handler) {
        handlers.put(path, handler);
    }

    void reply(String path, int status, String body) {
        handle(path, exchange -> {
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        });
    }

    void json(String path, Map<String, ?> object) {
        reply(path, 200, JSONObjectUtils.toJSONString(object));
    }

    void keys(String path, Signer... signers) {
        json(path, Map.of("keys", Arrays.stream(signers).map(Signer::jwk).toList()));
    }

    void hold() {
        released = new CompletableFuture<>();
    }

    void release() {
        released.complete(null);
    }

    List<String> targets() {
        return calls.stream().map(Call::target).toList();
    }

    void awaitCalls(int count) {
        org.awaitility.Awaitility.await()
                .pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofSeconds(30))
                .until(() -> calls.size() >= count);
    }

    @Override
    public void close() {
        release();
        server.stop(0);
        threads.shutdownNow();
    }
}
