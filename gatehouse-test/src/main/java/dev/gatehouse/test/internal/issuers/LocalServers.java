package dev.gatehouse.test.internal.issuers;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the addresses that a test can reach without a network. It never looks up a name. */
public final class LocalServers {
    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)localhost|.+\\.localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)]");
    private static final int CONNECT_MILLIS = 500;

    private LocalServers() {}

    /** Returns the address if it is one of HTTP on loopback, whether or not a server runs there. */
    public static @Nullable URI parse(@Nullable String address) {
        if (address == null || !address.regionMatches(true, 0, "http", 0, 4)) {
            return null;
        }
        try {
            URI uri = URI.create(address);
            return uri.getHost() != null && LOOPBACK.matcher(uri.getHost()).matches() ? uri : null;
        } catch (IllegalArgumentException notAnAddress) {
            return null;
        }
    }

    /** Only connects. A request would use up a response that the test has queued on its mock server. */
    public static boolean isRunning(@Nullable String address) {
        URI uri = parse(address);
        if (uri == null) {
            return false;
        }
        int port = uri.getPort() != -1 ? uri.getPort() : uri.getScheme().equalsIgnoreCase("https") ? 443 : 80;
        List<String> hosts = uri.getHost().toLowerCase(Locale.ROOT).endsWith("localhost")
                ? List.of("127.0.0.1", "::1")
                : List.of(uri.getHost());
        return hosts.stream().anyMatch(host -> accepts(host, port));
    }

    private static boolean accepts(String host, int port) {
        try (Socket socket = new Socket(java.net.Proxy.NO_PROXY)) {
            socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
            return true;
        } catch (IOException | IllegalArgumentException nobodyThere) {
            return false;
        }
    }
}
