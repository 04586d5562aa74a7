package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.issuer.Http.Answer;
import dev.gatehouse.issuer.TestIssuer.Endpoint;
import dev.gatehouse.issuer.internal.server.HostedIssuer;
import dev.gatehouse.issuer.internal.server.IssuerRouter;
import dev.gatehouse.issuer.internal.token.IssuerDirectory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What all endpoints share: addresses, the Host check, CORS and faults. Also the console's calls. */
@Timeout(60)
class ServerTest extends IssuerFixture {
    private static final String ORIGIN = "http://localhost:5173";

    private final TestIssuer issuer = issuer(
            builder -> builder.issuerUri("https://login.test/realms/{tenant}").tenant("main"));

    @ParameterizedTest
    @CsvSource({
        "localhost:9000, 200", "127.0.0.1, 200", "[::1]:9000, 200", "app.localhost, 200", "LOGIN.test:443, 200",
        "foreign.example, 403", "127.0.0.1.foreign.example, 403", "localhost.foreign.example, 403", "localhost/x, 403",
                "'', 403"
    })
    void onLoopbackOnlyItsOwnNamesAreServed(String host, int status) throws IOException {
        assertThat(withHost(host, issuer.jwkSetUri().getPath())).startsWith("HTTP/1.1 " + status);
    }

    @ParameterizedTest
    @CsvSource({"/realms/acme/.well-known/openid-configuration", "/.well-known/oauth-authorization-server/realms/acme"})
    void discoveryAlsoLivesUnderTheIssuerUrisPath(String path) throws IOException {
        assertThat(withHost("login.test", path))
                .contains(
                        "\"issuer\":\"https://login.test/realms/acme\"",
                        "\"token_endpoint\":\"https://login.test/realms/acme/token\"");
        assertThat(withHost("localhost:1", path)).contains("\"jwks_uri\":\"http://localhost:1/realms/acme/jwks\"");
    }

    @Test
    void aFailureOfTheIssuersOwnIsNotBlamedOnTheClient() {
        // The clock's first reading dates the token. Later ones are the request log's.
        AtomicBoolean broken = new AtomicBoolean(true);
        InstantSource source = () -> {
            if (broken.getAndSet(false)) {
                throw new IllegalArgumentException("internal detail");
            }
            return Instant.EPOCH;
        };
        TestIssuer issuer = issuer(builder -> builder.clock(source.withZone(ZoneOffset.UTC)));

        Http.post(issuer, "/token", "grant_type", "client_credentials", "client_id", "batch")
                .isRefused(500, "server_error", "Its log has the cause");
    }

    @Test
    void anIssuerThatListensBeyondLoopbackAnswersToAnyName() throws IOException {
        HostedIssuer issuer =
                new HostedIssuer("http://127.0.0.1", "", new IssuerBuilder().build(), null, new IssuerDirectory());
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", new IssuerRouter(Map.of("", issuer), Runnable::run, false));
        server.start();
        try {
            assertThat(withHost(server.getAddress().getPort(), "issuer:9000", "/.well-known/openid-configuration"))
                    .contains("http://issuer:9000/token");
        } finally {
            server.stop(0);
        }
    }

    @Test
    void thePathNamesTheTenantOfTokens() {
        try (TestIssuer root = TestIssuer.builder()
                .algorithm("ES256")
                .issuerUri("https://login.test/t/{tenant}/")
                .start()) {
            assertThat(Http.post(root, "/t/acme/token", "grant_type", "client_credentials", "client_id", "x")
                            .accessClaims())
                    .containsEntry("iss", "https://login.test/t/acme/");
            Http.post(root, "/token", "grant_type", "client_credentials", "client_id", "x")
                    .isRefused(400, "invalid_request", "needs a tenant");
            Http.get(root, "/t/a/b/jwks").isRefused(404, "not_found", "openid-configuration");
        }
    }

    @Test
    void browserAppsMayCallTheProtocolButNotTheConsole() {
        Answer preflight = preflight("/token");
        assertThat(preflight.status()).isEqualTo(204);
        assertThat(preflight.header("Access-Control-Allow-Origin")).isEqualTo(ORIGIN);
        assertThat(preflight.header("Access-Control-Allow-Headers")).isEqualTo("authorization, dpop");
        assertThat(Http.send(Http.withForm(issuer, "/token").header("Origin", ORIGIN))
                        .header("Access-Control-Allow-Origin"))
                .isEqualTo(ORIGIN);

        assertThat(preflight("/console/mint").header("Access-Control-Allow-Origin"))
                .isNull();
        assertThat(Http.send(Http.to(issuer, "/console/state").header("Origin", ORIGIN))
                        .header("Access-Control-Allow-Origin"))
                .isNull();
        Http.send(Http.withJson(issuer, "/console/outage", "{\"fault\":\"down\"}")
                        .header("Origin", ORIGIN))
                .isRefused(403, "access_denied", "own page");
        Http.post(issuer, "/console/outage", "fault", "down").isRefused(400, "invalid_request", "application/json");
        assertThat(Http.get(issuer, "/jwks").status()).isEqualTo(200);
    }

    @Test
    void eachFaultFailsInItsWayUntilRecovery() throws Exception {
        issuer.fault(Fault.DOWN);
        Http.get(issuer, "/jwks").isRefused(503, "temporarily_unavailable", "down");
        assertThat(issuer.calls(Endpoint.JWKS)).isOne();
        assertThat(Http.get(issuer, "/").status()).isEqualTo(200);

        issuer.fault(Fault.GARBLED);
        assertThatThrownBy(() -> Http.keys(issuer)).isInstanceOf(ParseException.class);
        issuer.fault(Fault.OVERSIZED);
        assertThat(Http.get(issuer, "/jwks").body().length()).isGreaterThan(8_000_000);
        issuer.fault(Fault.DISCONNECT);
        assertThatThrownBy(() -> Http.get(issuer, "/jwks")).hasCauseInstanceOf(IOException.class);
        issuer.fault(Fault.EMPTY_KEYS);
        assertThat(Http.keys(issuer).getKeys()).isEmpty();
        issuer.fault(Fault.CLIENT_REFUSED);
        assertThat(Http.introspect(issuer, "x")).containsEntry("error", "invalid_client");

        issuer.recover();
        assertThat(Http.keys(issuer).size()).isOne();
    }

    @Test
    void hungRequestsStarveNobodyAndAreAnsweredOnRecovery() throws Exception {
        issuer.fault(Fault.HANG);
        List<CompletableFuture<Answer>> hung = Stream.generate(() -> Http.begin(Http.to(issuer, "/jwks")))
                .limit(40)
                .toList();
        awaitCalls(40);

        assertThat(Http.get(issuer(), "/jwks").status()).isEqualTo(200);
        assertThat(hung).noneMatch(CompletableFuture::isDone);
        issuer.recover();
        assertThat(hung).map(answer -> answer.join().status()).containsOnly(200);
    }

    @Test
    void aDelayEndsByItselfOrOnRecovery() throws Exception {
        issuer.delay(Duration.ofHours(1));
        CompletableFuture<Answer> slow = Http.begin(Http.to(issuer, "/jwks"));
        awaitCalls(1);
        issuer.delay(Duration.ofMillis(5));

        assertThat(Http.get(issuer, "/jwks").status()).isEqualTo(200);
        assertThat(slow).isNotDone();
        issuer.recover();
        assertThat(slow.join().status()).isEqualTo(200);
    }

    @Test
    void theConsoleMintsAndShowsRequestsWithoutTheirSecrets() {
        Answer minted = Http.send(Http.withJson(issuer, "/console/mint", """
                {"subject": "zoë", "scopes": ["a"], "tenant": "acme", "lifetime": 5, "claims": "{\\"n\\": 1}"}"""));
        assertThat(Http.claims(minted.text("token")))
                .isEqualTo(minted.json().get("claims"))
                .containsAllEntriesOf(Map.of(
                        "sub", "zoë", "iss", "https://login.test/realms/acme", "exp", clock.seconds() + 5, "n", 1L));
        Http.send(Http.withJson(issuer, "/console/mint", "{\"client\":\"x\",\"flaw\":\"odd\"}"))
                .isRefused(400, "invalid_request", "not-yet-valid");

        String token = Http.post(
                        issuer,
                        "/token?q=hush",
                        "grant_type",
                        "password",
                        "client_id",
                        "x",
                        "client_secret",
                        "hush",
                        "username",
                        "bob",
                        "password",
                        "hush")
                .text("access_token");
        assertThat(Http.get(issuer, "/console/state").body())
                .contains("password for bob")
                .doesNotContain("hush", token);
    }

    private Answer preflight(String path) {
        return Http.send(Http.to(issuer, path)
                .method("OPTIONS", BodyPublishers.noBody())
                .header("Origin", ORIGIN)
                .header("Access-Control-Request-Headers", "authorization, dpop"));
    }

    private void awaitCalls(int count) throws InterruptedException {
        while (issuer.calls(Endpoint.JWKS) < count) {
            Thread.sleep(5);
        }
    }

    private String withHost(String host, String path) throws IOException {
        return withHost(issuer.url().getPort(), host, path);
    }

    /** The JDK's clients do not let a caller choose the Host header. */
    private static String withHost(int port, String host, String path) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.getOutputStream()
                    .write(("GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                            .getBytes(US_ASCII));
            return new String(socket.getInputStream().readAllBytes(), US_ASCII);
        }
    }
}
