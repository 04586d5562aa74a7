package dev.gatehouse.interop.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.DpopKey;
import dev.gatehouse.issuer.TestIssuer;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;

/** A running {@link Replica}, called over HTTP. */
final class Api implements Closeable {
    static final TestIssuer ISSUER =
            TestIssuer.builder().algorithm("ES256").audience("api").start();
    private static final HttpClient CLIENT = HttpClient.newHttpClient();

    private final int port = RedisProcess.freePort();
    private final Closeable app;

    Api(String... properties) throws Exception {
        this(Api.class.getClassLoader(), properties);
    }

    Api(ClassLoader release, String... properties) throws Exception {
        List<String> all = new ArrayList<>(List.of(properties));
        all.add("server.port=" + port);
        all.add("gatehouse.issuers.main.issuer-uri=" + ISSUER.issuerUri());
        all.add("gatehouse.issuers.main.audiences=api");
        all.add("gatehouse.issuers.main.logout-audiences=web");
        all.add("gatehouse.issuers.main.dpop=allowed");
        FutureTask<Object> start = new FutureTask<>(() -> release.loadClass(Replica.class.getName())
                .getMethod("start", List.class)
                .invoke(null, all));
        Thread starter = new Thread(start);
        starter.setContextClassLoader(release);
        starter.start();
        app = (Closeable) start.get();
    }

    /** Revokes as soon as the store takes it. */
    void revoke(String kind, String id) {
        eventually(
                "200",
                request("/revoke/" + kind + "/" + id, ISSUER.issue(Caller.client("operator")))
                        .POST(HttpRequest.BodyPublishers.noBody()));
    }

    void logOut(Caller caller) {
        eventually(
                "200",
                request("/gatehouse/back-channel-logout")
                        .header("Content-Type", "application/x-www-form-urlencoded")
                        .POST(HttpRequest.BodyPublishers.ofString(
                                "logout_token=" + ISSUER.logoutToken(caller.audience("web")))));
    }

    void comesToAccept(String token) {
        eventually("200", request("/", token));
    }

    void comesToRefuse(String token) {
        eventually("401 token_revoked", request("/", token));
    }

    void comesToFailClosed(String token) {
        eventually("503 store_unavailable", request("/", token));
    }

    void takesAProofOnce() throws IOException, InterruptedException {
        DpopKey key = DpopKey.generate();
        String token = ISSUER.issue(Caller.user("bound").boundTo(key));
        HttpRequest.Builder request = request("/")
                .header("Authorization", "DPoP " + token)
                .header("DPoP", key.proof("GET", "http://127.0.0.1:" + port + "/", token, Instant.now()));
        assertThat(outcome(request)).isEqualTo("200");
        assertThat(outcome(request)).isEqualTo("401 dpop_proof_invalid");
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
    }

    private HttpRequest.Builder request(String path, String token) {
        return request(path).header("Authorization", "Bearer " + token);
    }

    private static void eventually(String outcome, HttpRequest.Builder request) {
        await().atMost(Duration.ofSeconds(50))
                .untilAsserted(() -> assertThat(outcome(request)).isEqualTo(outcome));
    }

    /** Returns the status, and a refusal's code. */
    private static String outcome(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<String> answer = CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
        return answer.statusCode() == 200
                ? "200"
                : answer.statusCode() + " " + answer.body().replaceFirst("(?s).*\"code\": ?\"(\\w+)\".*", "$1");
    }

    @Override
    public void close() throws IOException {
        app.close();
    }
}
