package dev.gatehouse.interop.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** A server from the system's Redis packages, on loopback. */
final class RedisProcess implements AutoCloseable {
    final int port = freePort();
    private final Process process;

    /** The program is {@code redis-server} or {@code redis-sentinel}. */
    RedisProcess(String program, String... settings) throws IOException {
        Path folder = Files.createTempDirectory(Files.createDirectories(Path.of("target", "servers")), program);
        Files.writeString(
                folder.resolve("redis.conf"),
                "bind 127.0.0.1\nport " + port + "\n" + String.join("\n", settings) + "\n");
        process = new ProcessBuilder(program, "redis.conf")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("redis.log").toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        awaitReply("PONG", "PING");
    }

    static int freePort() {
        try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String address() {
        return "127.0.0.1:" + port;
    }

    /** Runs redis-cli with these space-separated arguments. */
    String cli(String arguments) throws IOException {
        return run(Stream.concat(
                        Stream.of("redis-cli", "-h", "127.0.0.1", "-p", Integer.toString(port)),
                        Stream.of(arguments.split(" ", -1)))
                .toArray(String[]::new));
    }

    void awaitReply(String part, String arguments) {
        await().alias(arguments + " says " + part)
                .atMost(Duration.ofSeconds(60))
                .until(() -> cli(arguments).contains(part));
    }

    /** The server keeps its connections open and answers nothing. */
    void hang() throws IOException {
        run("bash", "-c", "kill -STOP " + process.pid());
    }

    private static String run(String... command) throws IOException {
        Process tool = new ProcessBuilder(command).redirectErrorStream(true).start();
        return new String(tool.getInputStream().readAllBytes(), UTF_8).strip();
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
