package dev.gatehouse.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A server that resets connections, as a load balancer does to those that it has forgotten. */
class ConnectionResetTest extends VerifierFixture {
    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final AtomicInteger requests = new AtomicInteger();
    private final byte[] body =
            JSONObjectUtils.toJSONString(claims("active", true)).getBytes(UTF_8);
    private volatile int answersPerConnection = 1;
    private volatile boolean breaksOffMidway;
    private volatile CompletableFuture<Void> released = CompletableFuture.completedFuture(null);

    ConnectionResetTest() throws IOException {
        introspects();
        main.secret = Signer.SECRET;
        main.introspection.uri = "http://127.0.0.1:" + server.getLocalPort();
        new Thread(this::acceptUntilClosed).start();
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
    }

    private void acceptUntilClosed() {
        try {
            while (true) {
                Socket connection = server.accept();
                Thread thread = new Thread(() -> serve(connection));
                thread.setDaemon(true);
                thread.start();
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void serve(Socket connection) {
        try (connection) {
            connection.setSoLinger(!breaksOffMidway, 0);
            BufferedReader in = new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
            for (int answered = 0; readRequest(in) && answered < answersPerConnection; answered++) {
                released.join();
                connection
                        .getOutputStream()
                        .write(("HTTP/1.1 200 OK\r\nContent-Length: " + body.length + "\r\n\r\n").getBytes(UTF_8));
                if (breaksOffMidway) {
                    connection.shutdownOutput();
                } else {
                    connection.getOutputStream().write(body);
                }
            }
        } catch (IOException closed) {
            // The client has gone.
        }
    }

    private boolean readRequest(BufferedReader in) throws IOException {
        StringBuilder request = new StringBuilder();
        for (int next = in.read(); next >= 0; next = in.read()) {
            if (request.append((char) next).toString().endsWith("=access_token")) {
                requests.incrementAndGet();
                return true;
            }
        }
        return false;
    }

    @Test
    void theCallIsRepeatedOnANewConnectionThoughMoreStaleOnesAreKept() {
        released = new CompletableFuture<>();
        List<CompletableFuture<VerifiedToken>> calls =
                Stream.of("a", "b", "c").map(verifier()::verify).toList();
        org.awaitility.Awaitility.await().until(() -> requests.get() == 3);
        released.complete(null);
        assertThat(calls.stream().map(VerifierFixture::outcome)).containsOnly("ok");
        assertThat(outcome("d")).isEqualTo("ok");
        assertThat(requests).hasValue(5);
    }

    @Test
    void itIsRepeatedOnceAndOnlyWhereAConnectionWasKept() {
        assertThat(outcome("a")).isEqualTo("ok");
        answersPerConnection = 0;
        assertThat(outcome("b")).isEqualTo("issuer_unavailable");
        assertThat(requests).hasValue(3);
        assertThat(outcome("c")).isEqualTo("issuer_unavailable");
        assertThat(requests).hasValue(4);
    }

    @Test
    void aReplyThatBreaksOffIsNotAskedForAgain() {
        answersPerConnection = 2;
        assertThat(outcome("a")).isEqualTo("ok");
        breaksOffMidway = true;
        assertThat(outcome("b")).isEqualTo("issuer_unavailable");
        assertThat(requests).hasValue(2);
    }
}
