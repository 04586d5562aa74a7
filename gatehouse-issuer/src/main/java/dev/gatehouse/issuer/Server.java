package dev.gatehouse.issuer;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The socket and threads that one or more issuers share. */
final class Server {
    private static final int THREADS = 32;
    private static final int BACKLOG = 1_024;
    private static final String NO_DELAY = "sun.net.httpserver.nodelay";

    private final Map<String, Realm> realms = new ConcurrentHashMap<>();
    private final ThreadPoolExecutor workers;
    private final HttpServer http;
    private final String origin;

    Server(String host, int port) {
        // The JDK sends headers and body apart, so without this each answer waits 40 ms for an acknowledgement.
        System.getProperties().putIfAbsent(NO_DELAY, "true");
        InetAddress address;
        try {
            address = InetAddress.getByName(host);
            http = HttpServer.create(new InetSocketAddress(address, port), BACKLOG);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot listen on " + host + ":" + port + ": " + e.getMessage(), e);
        }
        String name = address.isAnyLocalAddress() ? "127.0.0.1" : host;
        boolean bareIpv6 = name.contains(":") && !name.startsWith("[");
        origin = "http://" + (bareIpv6 ? "[" + name + "]" : name) + ":"
                + http.getAddress().getPort();
        workers = new ThreadPoolExecutor(
                THREADS, THREADS, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(4 * BACKLOG), Threads::daemon);
        workers.allowCoreThreadTimeOut(true);
        http.setExecutor(workers);
        http.createContext("/", new Router(realms, workers, address.isLoopbackAddress()));
    }

    /** Starts to serve, with the first issuer. */
    Realm start(Settings settings) {
        try {
            return mount("", settings);
        } finally {
            // Also after a failure, since the JDK frees the port only of a server that has started. Its dispatcher
            // thread is a daemon only if the thread that starts it is.
            CompletableFuture.runAsync(http::start, task -> Threads.daemon(task).start())
                    .join();
            if (realms.isEmpty()) {
                stop();
            }
        }
    }

    Realm mount(String path, Settings settings) {
        if (workers.isShutdown()) {
            throw new IllegalStateException("The issuer is closed");
        }
        Realm realm = new Realm(origin, path, settings, realms.values());
        if (realms.putIfAbsent(path, realm) != null) {
            throw new IllegalArgumentException("There is already an issuer at " + realm.url);
        }
        return realm;
    }

    /** The realm and those added to it, or nothing once it is closed. */
    List<Realm> realmsUnder(Realm parent) {
        if (!parent.equals(realms.get(parent.path))) {
            return List.of();
        }
        return realms.values().stream()
                .filter(realm -> (realm.path + "/").startsWith(parent.path + "/"))
                .toList();
    }

    synchronized void unmount(Realm parent) {
        List<Realm> closing = realmsUnder(parent);
        if (!closing.isEmpty() && parent.path.isEmpty()) {
            stop();
        }
        for (Realm realm : closing) {
            realms.remove(realm.path);
            realm.outage.begin(Fault.DISCONNECT);
        }
    }

    private void stop() {
        http.stop(0);
        workers.shutdownNow();
    }
}
