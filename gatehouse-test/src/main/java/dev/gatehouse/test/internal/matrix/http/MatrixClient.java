package dev.gatehouse.test.internal.matrix.http;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;

/** Sends requests to the app under test, one at a time, and never waits for a stream to end. */
public final class MatrixClient implements AutoCloseable {
    /** How long a begun answer may take to end, and how long a stream that has passed every check may stay silent. */
    private static final Duration GRACE = Duration.ofMillis(500);

    private final Probe probe;
    private final Duration timeout;
    private final MatrixTransport app;
    private final @Nullable MatrixTransport management;

    public MatrixClient(ApplicationContext context, boolean reactive, Probe probe, Duration timeout) {
        this.probe = probe;
        this.timeout = timeout;
        probe.learnChains(context, reactive ? SecurityWebFilterChain.class : SecurityFilterChain.class);
        Environment settings = context.getEnvironment();
        String servletPath = reactive ? "" : path(settings, "spring.mvc.servlet.path");
        String basePath = path(settings, reactive ? "spring.webflux.base-path" : "server.servlet.context-path");
        app = port(settings, "server", "local.server.port", basePath + servletPath)
                .orElseGet(() ->
                        reactive ? new MockReactiveTransport(context) : new MockServletTransport(context, servletPath));
        management = port(
                        settings,
                        "management.server",
                        "local.management.port",
                        path(settings, "management.server.base-path"))
                .orElse(null);
    }

    public boolean reachesManagementPort() {
        return management != null;
    }

    public String baseUrl(boolean onManagementPort) {
        return transport(onManagementPort).baseUrl();
    }

    /**
     * Returns once the answer has begun and had a moment to end, or the time is up.
     *
     * @param isOpenStream whether an exchange that has no answer yet is a stream with no check left to pass
     */
    public Exchange send(
            PreparedRequest request,
            Credentials credentials,
            boolean onManagementPort,
            Predicate<Exchange> isOpenStream)
            throws InterruptedException {
        Exchange exchange = new Exchange(request, credentials);
        probe.expect(exchange);
        try {
            MatrixTransport transport = transport(onManagementPort);
            transport.start(exchange);
            awaitHead(transport, exchange, isOpenStream);
            if (exchange.head.isDone() && !exchange.ended.isDone() && !exchange.isStream()) {
                transport.await(exchange, exchange.ended, GRACE);
            }
            return exchange;
        } finally {
            probe.expect(null);
            if (!exchange.ended.isDone()) {
                exchange.hungUp.complete(true);
            }
        }
    }

    private void awaitHead(MatrixTransport transport, Exchange exchange, Predicate<Exchange> isOpenStream)
            throws InterruptedException {
        CompletableFuture<Object> progress = CompletableFuture.anyOf(exchange.head, exchange.ended);
        Duration step = GRACE.dividedBy(10);
        Duration silent = Duration.ZERO;
        long start = System.nanoTime();
        while (!transport.await(exchange, progress, step)
                && silent.compareTo(GRACE) < 0
                && System.nanoTime() - start < timeout.toNanos()) {
            silent = isOpenStream.test(exchange) ? silent.plus(step) : Duration.ZERO;
        }
    }

    private MatrixTransport transport(boolean onManagementPort) {
        return onManagementPort && management != null ? management : app;
    }

    @Override
    public void close() {
        app.close();
        Optional.ofNullable(management).ifPresent(MatrixTransport::close);
    }

    /** Finds a plain HTTP port on loopback. The matrix holds no trust for TLS, and its tokens stay on this machine. */
    private static Optional<MatrixTransport> port(
            Environment settings, String prefix, String portKey, String basePath) {
        int port = settings.getProperty(portKey, Integer.class, 0);
        boolean tls =
                usesTls(settings, prefix).or(() -> usesTls(settings, "server")).orElse(false);
        InetAddress address = address(settings.getProperty(prefix + ".address"));
        if (port <= 0 || tls || !address.isLoopbackAddress()) {
            return Optional.empty();
        }
        return Optional.of(new PortTransport(new InetSocketAddress(address, port), basePath));
    }

    private static Optional<Boolean> usesTls(Environment settings, String prefix) {
        boolean configured = settings.containsProperty(prefix + ".ssl.bundle")
                || settings.containsProperty(prefix + ".ssl.key-store")
                || settings.containsProperty(prefix + ".ssl.certificate");
        return Optional.ofNullable(settings.getProperty(prefix + ".ssl.enabled", Boolean.class))
                .or(() -> configured ? Optional.of(true) : Optional.empty());
    }

    private static InetAddress address(@Nullable String configured) {
        try {
            InetAddress address = InetAddress.getByName(configured);
            return address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address;
        } catch (UnknownHostException e) {
            throw new IllegalStateException("The server's address " + configured + " is unknown", e);
        }
    }

    private static String path(Environment settings, String key) {
        String path = settings.getProperty(key, "").strip().replaceAll("^/+|/+$", "");
        return path.isEmpty() ? "" : "/" + path;
    }
}
