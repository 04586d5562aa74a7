package dev.gatehouse.test.internal.matrix.http;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.util.Assert;

/**
 * Real HTTP to the app's own port on this machine. It uses no proxy and follows no redirect.
 *
 * <p>It reads and writes one kept connection on the caller's own thread. A matrix sends thousands of small requests one
 * at a time from a cold JVM, and the JDK's {@code HttpClient} then costs more than the app that it calls, while {@code
 * HttpURLConnection} can send neither {@code PATCH} nor {@code Origin}.
 */
final class PortTransport implements MatrixTransport {
    private static final int BUFFER_BYTES = 16 * 1024;
    private static final int CONNECT_MILLIS = 10_000;
    private static final Pattern HEADER_LINE = Pattern.compile("[!#-'*+.^_`|~\\w-]+: [\\t\\x20-\\x7E\\x80-\\xFF]*");

    private final InetSocketAddress address;
    private final String baseUrl;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private @Nullable Socket connection;
    private @Nullable ResponseParser response;
    private boolean reused;
    private boolean uploading;

    PortTransport(InetSocketAddress address, String basePath) {
        String host = address.getAddress().getHostAddress();
        this.address = address;
        this.baseUrl = "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort() + basePath;
    }

    @Override
    public String baseUrl() {
        return baseUrl;
    }

    @Override
    public void start(Exchange exchange) {
        byte[] request = encode(exchange.sent);
        response = new ResponseParser(exchange);
        reused = connection != null;
        uploading = request.length > BUFFER_BYTES;
        exchange.onHangUp(this::close);
        try {
            OutputStream out = connect().getOutputStream();
            if (!uploading) {
                write(out, request);
            } else {
                // An app that does not read would block this thread, which must keep the time.
                Thread writer = new Thread(() -> write(out, request), "gatehouse-matrix-upload");
                writer.setDaemon(true);
                writer.start();
            }
        } catch (IOException failure) {
            fail(exchange, failure);
        }
    }

    @Override
    public boolean await(Exchange exchange, CompletableFuture<?> event, Duration limit) throws InterruptedException {
        long end = System.nanoTime() + limit.toNanos();
        for (long left = limit.toMillis(); !event.isDone() && left > 0; left = (end - System.nanoTime()) / 1_000_000) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            try {
                read(exchange, (int) left);
            } catch (SocketTimeoutException notYet) {
                return false;
            } catch (IOException failure) {
                if (reused && !exchange.hasArrived() && !exchange.head.isDone()) {
                    // The server had closed the idle connection, so no handler has run.
                    close();
                    start(exchange);
                } else {
                    fail(exchange, failure);
                }
            }
        }
        return event.isDone();
    }

    @Override
    public void close() {
        Socket closing = connection;
        connection = null;
        try {
            if (closing != null) {
                closing.close();
            }
        } catch (IOException alreadyBroken) {
            // It is not used again.
        }
    }

    private void read(Exchange exchange, int millis) throws IOException {
        ResponseParser parser = Objects.requireNonNull(response);
        Socket socket = Objects.requireNonNull(connection);
        socket.setSoTimeout(millis);
        int length = socket.getInputStream().read(buffer);
        if (length < 0) {
            parser.connectionClosed();
        } else {
            parser.read(buffer, length);
        }
        if (length < 0 || parser.hasEnded()) {
            // A long request may still be on its way, if the app answered without reading it.
            if (length < 0 || !parser.keepsConnection() || uploading) {
                close();
            }
            exchange.end();
        }
    }

    private Socket connect() throws IOException {
        Socket socket = connection;
        if (socket == null) {
            socket = new Socket(Proxy.NO_PROXY);
            connection = socket;
            socket.setTcpNoDelay(true);
            socket.connect(address, CONNECT_MILLIS);
        }
        return socket;
    }

    private void fail(Exchange exchange, IOException failure) {
        close();
        exchange.failed(failure);
        exchange.end();
    }

    private static void write(OutputStream out, byte[] request) {
        try {
            out.write(request);
        } catch (IOException closedByTheApp) {
            // The app may have answered first. Reading tells which it was.
        }
    }

    private static byte[] encode(PreparedRequest request) {
        byte[] body = request.body();
        Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.put(HttpHeaders.HOST, List.of(request.uri().getRawAuthority()));
        headers.put(HttpHeaders.USER_AGENT, List.of("Gatehouse"));
        request.headers().forEach(headers::put);
        headers.put(HttpHeaders.CONTENT_LENGTH, List.of(String.valueOf(body.length)));
        headers.remove(HttpHeaders.TRANSFER_ENCODING);

        StringBuilder head = new StringBuilder(request + " HTTP/1.1\r\n");
        headers.forEach((name, values) -> values.forEach(value -> {
            String line = name + ": " + value;
            Assert.isTrue(
                    HEADER_LINE.matcher(line).matches(),
                    () -> "The header " + name + " holds a character that HTTP forbids");
            head.append(line).append("\r\n");
        }));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(head.append("\r\n").toString().getBytes(StandardCharsets.ISO_8859_1));
        bytes.writeBytes(body);
        return bytes.toByteArray();
    }
}
