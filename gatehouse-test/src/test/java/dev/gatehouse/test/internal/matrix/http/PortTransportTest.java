package dev.gatehouse.test.internal.matrix.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.HttpHeaders;

/** The transport against a server on loopback that sends exactly the bytes that a test gives it. */
class PortTransportTest {
    private static final String CHUNKED =
            "HTTP/1.1 200 \r\nSet-Cookie: a\r\nSet-Cookie: b\r\nTransfer-Encoding: chunked\r\n\r\n";

    private final ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
    private final PortTransport transport = new PortTransport((InetSocketAddress) server.getLocalSocketAddress(), "");

    PortTransportTest() throws IOException {}

    @AfterEach
    void stop() throws IOException {
        transport.close();
        server.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "HTTP/1.1 200 OK\r\nset-cookie: a\r\nSet-Cookie: b\r\nContent-Length: 5\r\n\r\nhello",
                "HTTP/1.1 103\r\nSet-Cookie: x\r\n\r\nHTTP/1.1 200\r\nSet-Cookie: a\r\nSet-Cookie: b\r\n\r\nhello",
                CHUNKED + "2;x=y\r\nhe\r\n3\r\nllo\r\n0\r\nTrailer: 1\r\n\r\n"
            })
    void readsEachFramingAndSendsAgainOnANewConnectionIfTheKeptOneWasClosed(String response)
            throws InterruptedException {
        answerAndClose(response, response);

        for (int request = 0; request < 2; request++) {
            AppReply reply = send(new HttpHeaders());

            assertThat(reply.status()).isEqualTo(200);
            assertThat(reply.headers("SET-COOKIE")).containsExactly("a", "b");
            assertThat(reply.body()).isEqualTo("hello");
            assertThat(reply.isWhole()).isTrue();
        }
    }

    @Test
    void readsAResponseThatArrivesByteByByte() throws IOException {
        Exchange exchange = exchange(new HttpHeaders());
        ResponseParser parser = new ResponseParser(exchange);

        for (byte each : "HTTP/1.1 201\r\nTransfer-Encoding: chunked\r\n\r\nA\r\n01234\r\n789\r\n0\r\n\r\n"
                .getBytes(ISO_8859_1)) {
            assertThat(parser.hasEnded()).isFalse();
            parser.read(new byte[] {each}, 1);
        }

        assertThat(parser.hasEnded()).isTrue();
        assertThat(exchange.reply().body()).isEqualTo("01234\r\n789");
    }

    @Test
    void keepsTheFirstMegabyteOfABody() throws InterruptedException {
        answerAndClose("HTTP/1.1 200\r\n\r\n" + "x".repeat(Exchange.KEPT_BYTES + 1));

        AppReply reply = send(new HttpHeaders());

        assertThat(reply.body()).hasSize(Exchange.KEPT_BYTES);
        assertThat(reply.isWhole()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "hello\r\n",
                "HTTP/1.1 200\r\nContent-Length: 9\r\n\r\nhello",
                "HTTP/1.1 200\r\nContent-Length: -1\r\n\r\n"
            })
    void aBrokenResponseIsAFailure(String response) throws InterruptedException {
        answerAndClose(response);

        assertThat(send(new HttpHeaders()).failure()).containsInstanceOf(IOException.class);
    }

    @Test
    void aHeadersValueCannotStartAnotherHeader() {
        HttpHeaders headers = new HttpHeaders();
        headers.add("Tenant", "acme\r\nAuthorization: x");

        assertThatThrownBy(() -> send(headers)).hasMessage("The header Tenant holds a character that HTTP forbids");
    }

    private Exchange exchange(HttpHeaders headers) {
        return new Exchange(
                new PreparedRequest("GET", URI.create(transport.baseUrl() + "/"), headers, null, List.of()),
                Credentials.NONE);
    }

    private AppReply send(HttpHeaders headers) throws InterruptedException {
        Exchange exchange = exchange(headers);
        transport.start(exchange);
        assertThat(transport.await(exchange, exchange.ended, Duration.ofMinutes(1)))
                .isTrue();
        return exchange.reply();
    }

    private void answerAndClose(String... responses) {
        new Thread(() -> {
                    for (String response : responses) {
                        try (Socket client = server.accept()) {
                            BufferedReader request =
                                    new BufferedReader(new InputStreamReader(client.getInputStream(), ISO_8859_1));
                            request.lines().takeWhile(line -> !line.isEmpty()).forEach(line -> {});
                            client.getOutputStream().write(response.getBytes(ISO_8859_1));
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                    }
                })
                .start();
    }
}
