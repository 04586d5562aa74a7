package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.gatehouse.core.RevocationFailedException;
import dev.gatehouse.core.Revocations;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.DpopKey;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.testsupport.MovableClock;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.data.redis.core.StringRedisTemplate;
import redis.embedded.RedisServer;

/** Two replicas on a real Redis: one on each stack, one failing open and one closed. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RedisReplicasTest {
    private static final String LOG = "gatehouse:v1:{revocations}:log";
    private static final int CAPACITY = 1100;

    private final MovableClock clock = new MovableClock(Instant.ofEpochSecond(1_930_367_167));
    private final TestIssuer issuer = TestIssuer.builder()
            .issuerUri("https://sso.example.com")
            .algorithm("ES256")
            .audience("api")
            .clock(clock)
            .start();
    private int port;
    private RedisServer redis;
    private App open;
    private App closed;

    @BeforeAll
    void start() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        startRedis();
        open = replica(Stack.SERVLET, false);
        closed = replica(Stack.WEBFLUX, true);
    }

    private void startRedis() throws IOException {
        redis = RedisServer.newRedisServer()
                .bind("127.0.0.1")
                .port(port)
                .setting("save \"\"")
                .build();
        redis.start();
    }

    private App replica(Stack stack, boolean failClosed) {
        return new App(stack, clock, """
                spring.data.redis: {host: 127.0.0.1, port: %d, repositories.enabled: false}
                gatehouse:
                  issuers.main: {issuer-uri: "https://sso.example.com", jwk-set-uri: "%s", audiences: api, dpop: allowed, logout-audiences: web}
                  revocation: {store: redis, fail-closed: %s, max-entries: %d, timeout: 1500ms}
                """.formatted(port, issuer.jwkSetUri(), failClosed, CAPACITY));
    }

    @AfterAll
    void stop() throws IOException {
        open.close();
        closed.close();
        redis.stop();
        issuer.close();
    }

    private String token(String subject) {
        return issuer.issue(Caller.user(subject).claim("sid", subject + "-session"));
    }

    private static String revocationHealth(App app) {
        return app.context
                .getBean("gatehouseHealthIndicator", HealthIndicator.class)
                .health()
                .getDetails()
                .get("revocations")
                .toString();
    }

    private static void awaitOutcome(App app, String token, String outcome) {
        await().pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(60))
                .untilAsserted(
                        () -> assertThat(app.call("GET /me", token).outcome()).isEqualTo(outcome));
    }

    @Test
    @Order(1)
    void aRevocationOrLogoutOnOneReplicaReachesTheOther() {
        String alice = token("alice");
        String bob = token("bob");
        awaitOutcome(closed, alice, "200");
        awaitOutcome(open, bob, "200");

        open.bean(Revocations.class).revokeSubject("main", "alice");
        String logout = issuer.logoutToken(
                Caller.user("bob").claim("sid", "bob-session").audience("web"));
        assertThat(closed.postForm("/gatehouse/back-channel-logout", "logout_token=" + logout)
                        .status())
                .isEqualTo(200);

        assertThat(open.call("GET /me", alice).outcome()).isEqualTo("401 token_revoked");
        awaitOutcome(closed, alice, "401 token_revoked");
        awaitOutcome(open, bob, "401 token_revoked");
    }

    @Test
    @Order(2)
    void formatVersion1IsWrittenAndRead() {
        StringRedisTemplate store = open.bean(StringRedisTemplate.class);
        String entry = "{\"at\":1930367167,\"iss\":\"https://sso.example.com\",\"kind\":\"subject\",\"value\":\"%s\"}";
        assertThat(store.opsForZSet().range(LOG, 0, -1)).contains(entry.formatted("alice"));

        long next = store.opsForHash().increment("gatehouse:v1:{revocations}:head", "last", 1);
        store.opsForZSet().add(LOG, entry.formatted("zoë"), (double) next);
        store.opsForZSet().add("gatehouse:v1:{revocations}:expiry", entry.formatted("zoë"), 1930454767);
        store.opsForHash().increment("gatehouse:v1:{revocations}:head", "added", 1);
        awaitOutcome(open, token("zoë"), "401 token_revoked");

        // As after a failover to an older copy, which a later write then hides.
        store.opsForZSet().remove(LOG, entry.formatted("zoë"));
        store.opsForHash().increment("gatehouse:v1:{revocations}:head", "added", -1);
        closed.bean(Revocations.class).revokeSubject("main", "frank");
        await().atMost(Duration.ofSeconds(60))
                .until(() -> store.opsForZSet().score(LOG, entry.formatted("zoë")) != null);
    }

    @Test
    @Order(3)
    void aProofUsedOnOneReplicaIsAReplayOnTheOther() {
        DpopKey key = DpopKey.generate();
        String token = issuer.issue(Caller.user("carol").boundTo(key));
        String proof = key.proof("GET", "http://api.example.com/me", token, clock.instant());
        Function<App, String> outcome =
                app -> app.send("GET /me", "Host", "api.example.com", "Authorization", "DPoP " + token, "DPoP", proof)
                        .outcome();
        assertThat(outcome.apply(closed)).isEqualTo("200");
        assertThat(outcome.apply(open)).isEqualTo("401 dpop_proof_invalid");
    }

    @Test
    @Order(4)
    void throughARestartOfRedisNothingIsLostAndEachReplicaFailsAsConfigured() throws IOException {
        redis.stop();
        awaitOutcome(closed, token("dave"), "503 store_unavailable");
        assertThat(open.call("GET /me", token("dave")).outcome()).isEqualTo("200");
        assertThat(open.call("GET /me", token("alice")).outcome()).isEqualTo("401 token_revoked");
        assertThatThrownBy(() -> open.bean(Revocations.class).revokeSubject("main", "erin"))
                .isInstanceOf(RevocationFailedException.class)
                .hasMessageContaining("was not stored");

        String logout = issuer.logoutToken(Caller.user("gina").claim("sid", "s").audience("web"));
        assertThat(open.postForm("/gatehouse/back-channel-logout", "logout_token=" + logout)
                        .outcome())
                .isEqualTo("400 store_unavailable");

        try (App startedBlind = replica(Stack.SERVLET, false)) {
            assertThat(startedBlind.call("GET /me", token("alice")).outcome()).isEqualTo("200");
            assertThat(revocationHealth(startedBlind)).contains("state=UNAVAILABLE", "loaded=false");
            assertThat(revocationHealth(open)).contains("state=DEGRADED", "loaded=true");

            startRedis();
            awaitOutcome(startedBlind, token("alice"), "401 token_revoked");
            await().untilAsserted(
                            () -> assertThat(revocationHealth(startedBlind)).contains("state=OK", "loaded=true"));
        }
        awaitOutcome(closed, issuer.issue(Caller.user("gina")), "401 token_revoked");
        awaitOutcome(closed, token("dave"), "200");
        awaitOutcome(closed, token("erin"), "401 token_revoked");
        assertThat(open.bean(StringRedisTemplate.class).opsForZSet().size(LOG)).isEqualTo(8);
    }

    @Test
    @Order(5)
    void aFullStoreRefusesAndDropsNothingAndANewReplicaCatchesUpBeforeItServes() {
        Revocations revocations = open.bean(Revocations.class);
        IntStream.range(8, CAPACITY).forEach(index -> revocations.revokeSubject("main", "user" + index));
        assertThatThrownBy(() -> revocations.revokeSubject("main", "one too many"))
                .isInstanceOf(RevocationFailedException.class)
                .hasMessageContaining("max-entries");

        try (App late = replica(Stack.SERVLET, false)) {
            assertThat(late.call("GET /me", token("alice")).outcome()).isEqualTo("401 token_revoked");
            assertThat(late.call("GET /me", token("user" + (CAPACITY - 1))).outcome())
                    .isEqualTo("401 token_revoked");
        }

        await().until(() -> closed.bean(MeterRegistry.class)
                        .get("gatehouse.revocations.held")
                        .gauge()
                        .value()
                == CAPACITY);

        clock.advance(Duration.ofHours(25));
        revocations.revokeSubject("main", "after the others have expired");
        awaitOutcome(closed, token("after the others have expired"), "401 token_revoked");
    }
}
