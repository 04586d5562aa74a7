package dev.gatehouse.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * From the launch of a server with a realm file until it has answered a password grant with a token. Keycloak runs as
 * its container does in development, but with its database in memory, which is faster. The first launch of each is not
 * counted, since Keycloak then also rebuilds itself.
 */
final class RealmStartBenchmark {
    private static final int RUNS = 5;
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final Duration POLL = Duration.ofMillis(20);
    private static final Path REALM = Path.of("gatehouse-issuer/src/test/resources/realms/shop.json");
    private static final Path JAR = Path.of("gatehouse-cli/target/gatehouse.jar");
    private static final Path KEYCLOAK = Path.of("benchmarks/target/keycloak-26.7.3");
    private static final Path LOG = Path.of("benchmarks/target/realm-start.log");
    private static final String GRANT =
            "grant_type=password&client_id=storefront&username=alice&password=alice-password";

    private RealmStartBenchmark() {}

    static void measure(Table table) throws IOException, InterruptedException {
        Path imports = Files.createDirectories(KEYCLOAK.resolve("data/import"));
        Files.copy(REALM, imports.resolve("shop.json"), StandardCopyOption.REPLACE_EXISTING);
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<Double> ours = new ArrayList<>();
        List<Double> peer = new ArrayList<>();
        for (int run = 0; run <= RUNS; run++) {
            ours.add(millis(
                    port -> List.of(java, "-jar", JAR.toString(), "serve", "--realm=" + REALM, "--port=" + port)));
            peer.add(millis(port -> List.of(
                    KEYCLOAK.resolve("bin/kc.sh").toString(),
                    "start-dev",
                    "--import-realm",
                    "--db=dev-mem",
                    "--http-host=127.0.0.1",
                    "--http-port=" + port)));
            Table.progress(
                    String.format(Locale.ROOT, "Gatehouse %.0f ms, Keycloak %.0f ms", ours.get(run), peer.get(run)));
        }
        double ourMedian = Table.median(ours.subList(1, ours.size()));
        double peerMedian = Table.median(peer.subList(1, peer.size()));
        table.add(
                "Issuer cold start with a realm file (time)",
                "Keycloak 26.7.3, " + Table.figure(peerMedian, "ms"),
                Table.figure(ourMedian, "ms"),
                ourMedian / peerMedian,
                "0.125x or less");
    }

    private static double millis(IntFunction<List<String>> command) throws IOException, InterruptedException {
        int port = freePort();
        ProcessBuilder builder = new ProcessBuilder(command.apply(port))
                .redirectErrorStream(true)
                .redirectOutput(LOG.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("KIOSK_SECRET", "kiosk-secret");
        long start = System.nanoTime();
        Process server = builder.start();
        try {
            while (!givesAToken(port)) {
                if (!server.isAlive() || System.nanoTime() - start > PATIENCE.toNanos()) {
                    throw new IllegalStateException("A server gave no token. See " + LOG);
                }
                Thread.sleep(POLL.toMillis());
            }
            return (System.nanoTime() - start) / 1e6;
        } finally {
            List<ProcessHandle> started = Stream.concat(server.descendants(), Stream.of(server.toHandle()))
                    .toList();
            started.forEach(ProcessHandle::destroyForcibly);
            started.forEach(process -> process.onExit().join());
        }
    }

    private static boolean givesAToken(int port) {
        URI endpoint = URI.create("http://127.0.0.1:" + port + "/realms/shop/protocol/openid-connect/token");
        try {
            URLConnection http = endpoint.toURL().openConnection(Proxy.NO_PROXY);
            http.setReadTimeout((int) PATIENCE.toMillis());
            http.setDoOutput(true);
            http.getOutputStream().write(GRANT.getBytes(UTF_8));
            try (InputStream reply = http.getInputStream()) {
                return new String(reply.readAllBytes(), UTF_8).contains("access_token");
            }
        } catch (IOException notYet) {
            return false;
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
