package dev.gatehouse.issuer.internal.server;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.gatehouse.issuer.Fault;
import dev.gatehouse.issuer.internal.DaemonThreads;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.key.SigningKeyFile;
import dev.gatehouse.issuer.internal.token.IssuerDirectory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The socket and threads that one or more issuers share. */
public final class IssuerServer {
    private static final int THREADS = 32;
    private static final int BACKLOG = 1_024;
    private static final String NO_DELAY = "sun.net.httpserver.nodelay";

    private final Map<String, HostedIssuer> issuers = new ConcurrentHashMap<>();
    private final IssuerDirectory directory = new IssuerDirectory();
    private final @Nullable SigningKeyFile keyFile;
    private final ThreadPoolExecutor workers;
    private final HttpServer http;
    private final String origin;

    public IssuerServer(String host, int port, @Nullable SSLContext tls, @Nullable Path keyFile) {
        this.keyFile = keyFile == null ? null : new SigningKeyFile(keyFile);
        // The JDK sends headers and body apart, so without this each answer waits 40 ms for an acknowledgement.
        System.getProperties().putIfAbsent(NO_DELAY, "true");
        InetAddress address;
        try {
            address = InetAddress.getByName(host);
            http = listen(new InetSocketAddress(address, port), tls);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot listen on " + host + ":" + port + ": " + e.getMessage(), e);
        }
        String name = address.isAnyLocalAddress() ? "127.0.0.1" : host;
        boolean bareIpv6 = name.contains(":") && !name.startsWith("[");
        origin = (tls == null ? "http://" : "https://") + (bareIpv6 ? "[" + name + "]" : name) + ":"
                + http.getAddress().getPort();
        workers = new ThreadPoolExecutor(
                THREADS, THREADS, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(4 * BACKLOG), DaemonThreads::daemon);
        workers.allowCoreThreadTimeOut(true);
        http.setExecutor(workers);
        http.createContext("/", new IssuerRouter(issuers, workers, address.isLoopbackAddress()));
    }

    private static HttpServer listen(InetSocketAddress address, @Nullable SSLContext tls) throws IOException {
        if (tls == null) {
            return HttpServer.create(address, BACKLOG);
        }
        HttpsServer https = HttpsServer.create(address, BACKLOG);
        https.setHttpsConfigurator(new HttpsConfigurator(tls));
        return https;
    }

    /** Starts to serve, with the first issuer. */
    public HostedIssuer start(IssuerConfig config) {
        try {
            return mount("", config);
        } finally {
            // Also after a failure, since the JDK frees the port only of a server that has started. Its dispatcher
            // thread is a daemon only if the thread that starts it is.
            CompletableFuture.runAsync(
                            http::start, task -> DaemonThreads.daemon(task).start())
                    .join();
            if (issuers.isEmpty()) {
                stop();
            }
        }
    }

    public HostedIssuer mount(String path, IssuerConfig config) {
        if (workers.isShutdown()) {
            throw new IllegalStateException("The issuer is closed");
        }
        HostedIssuer issuer = new HostedIssuer(origin, path, config, keyFile, directory);
        if (issuers.putIfAbsent(path, issuer) != null) {
            throw new IllegalArgumentException("There is already an issuer at " + issuer.url);
        }
        directory.add(path, issuer.tokenStore);
        return issuer;
    }

    /** The issuer and those added to it, or nothing once it is closed. */
    public List<HostedIssuer> issuersUnder(HostedIssuer parent) {
        if (!parent.equals(issuers.get(parent.path))) {
            return List.of();
        }
        return issuers.values().stream()
                .filter(issuer -> (issuer.path + "/").startsWith(parent.path + "/"))
                .toList();
    }

    public synchronized void unmount(HostedIssuer parent) {
        List<HostedIssuer> closing = issuersUnder(parent);
        if (!closing.isEmpty() && parent.path.isEmpty()) {
            stop();
        }
        for (HostedIssuer issuer : closing) {
            issuers.remove(issuer.path);
            directory.remove(issuer.path);
            issuer.faults.begin(Fault.DISCONNECT);
        }
    }

    private void stop() {
        http.stop(0);
        workers.shutdownNow();
    }
}
