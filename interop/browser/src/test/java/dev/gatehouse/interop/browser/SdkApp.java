package dev.gatehouse.interop.browser;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;

/** Serves the pages in src/test/resources/sdk.  */
final class SdkApp implements AutoCloseable {
    /** The build installs the npm packages here. */
    static final Path FOLDER = Path.of("target", "test-classes", "sdk").toAbsolutePath();

    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

    SdkApp(String issuer) throws IOException {
        server.createContext("/issuer", exchange -> send(exchange, "text/plain", issuer.getBytes(UTF_8)));
        server.createContext("/", exchange -> {
            Path file = FOLDER.resolve(exchange.getRequestURI().getPath().substring(1))
                    .normalize();
            byte[] content =
                    file.startsWith(FOLDER) && Files.isRegularFile(file) ? Files.readAllBytes(file) : new byte[0];
            send(exchange, file.toString().endsWith(".js") ? "text/javascript" : "text/html", content);
        });
        server.start();
    }

    String url(String host, String page) {
        return "http://" + host + ":" + server.getAddress().getPort() + "/" + page;
    }

    private static void send(HttpExchange exchange, String type, byte[] content) throws IOException {
        try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", type);
            exchange.sendResponseHeaders(content.length == 0 ? 404 : 200, 0);
            exchange.getResponseBody().write(content);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
