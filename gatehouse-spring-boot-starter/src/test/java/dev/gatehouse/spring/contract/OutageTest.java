package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.util.Base64URL;
import dev.gatehouse.issuer.Fault;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OutageTest extends Contract {

    @Test
    void anIssuerThatIsDownGets503AloneAndRecoversByItself() {
        staff.fault(Fault.DOWN);
        app.bean(GateControl.class).reset();
        String token = staff.issue(ALICE);

        Answer answer = me(token);
        assertThat(answer.outcome()).isEqualTo("503 issuer_unavailable");
        assertThat(answer.header("Retry-After")).isEqualTo("10");
        assertThat(answer.headers("WWW-Authenticate")).isEmpty();
        assertThat(me(world.edwards.issue(ALICE)).outcome()).isEqualTo("200");
        assertThat(app.call("GET /posts/me", token).name()).isEqualTo("nobody");

        int fetches = staff.calls(TestIssuer.Endpoint.JWKS);
        staff.recover();
        world.clock.advance(Duration.ofMinutes(1));
        await().until(() -> staff.calls(TestIssuer.Endpoint.JWKS) > fetches);
        assertThat(me(token).outcome()).isEqualTo("200");
    }

    @Test
    void aHundredUnknownKeyIdsCauseOneFetch() {
        int fetches = staff.calls(TestIssuer.Endpoint.JWKS);
        String[] parts = staff.issue(ALICE).split("\\.", 2);
        List<CompletableFuture<Answer>> answers = IntStream.range(0, 100)
                .mapToObj(index -> Base64URL.encode("{\"alg\":\"RS256\",\"kid\":\"k" + index + "\"}") + "." + parts[1])
                .map(token -> app.begin("GET /me", "", "Authorization", "Bearer " + token))
                .toList();
        assertThat(answers)
                .allSatisfy(answer -> assertThat(answer.join().outcome()).isEqualTo("401 key_unknown"));
        assertThat(staff.calls(TestIssuer.Endpoint.JWKS)).isEqualTo(fetches + 1);
    }

    @Test
    void requestsThatWaitForAHungIssuerHoldUpNoOthers() {
        world.opaque.fault(Fault.HANG);
        // More than there are event loops.
        int waiting = Math.min(100, Runtime.getRuntime().availableProcessors() * 2 + 8);
        List<CompletableFuture<Answer>> hung = IntStream.range(0, waiting)
                .mapToObj(index -> app.begin("GET /me", "", "Authorization", "Bearer opaque" + index))
                .toList();
        await().pollInterval(Duration.ofMillis(10))
                .until(() -> world.opaque.calls(TestIssuer.Endpoint.INTROSPECTION) == waiting);

        assertThat(me(world.partner.issue(ALICE)).outcome()).isEqualTo("200");
        assertThat(hung).noneMatch(CompletableFuture::isDone);
        world.opaque.recover();
        assertThat(hung).allSatisfy(answer -> assertThat(answer.join().status()).isIn(401, 503));
    }

    @Test
    void ourOwnCredentialsBeingRefusedIsNotTheCallersFault() {
        world.opaque.fault(Fault.CLIENT_REFUSED);
        assertThat(me(world.opaque.issue(ALICE)).outcome()).isEqualTo("503 issuer_unavailable");
        world.opaque.recover();
        assertThat(me(world.opaque.issue(ALICE)).outcome()).isEqualTo("200");
    }

    @Test
    void underLoadNoValidRequestIsLostThroughARotationAndAnOutage() {
        AtomicReference<String> token = new AtomicReference<>(staff.issue(ALICE.lifetime(Duration.ofHours(5))));
        Map<String, Integer> outcomes = new ConcurrentHashMap<>();
        AtomicInteger sent = new AtomicInteger();
        AtomicBoolean running = new AtomicBoolean(true);
        ExecutorService callers = Executors.newFixedThreadPool(4);
        List<CompletableFuture<Void>> load = IntStream.range(0, 4)
                .mapToObj(caller -> CompletableFuture.runAsync(
                        () -> {
                            while (running.get() && sent.incrementAndGet() < 50_000) {
                                outcomes.merge(me(token.get()).outcome(), 1, Integer::sum);
                            }
                        },
                        callers))
                .toList();
        Runnable refresh = app.bean(GateControl.class)::refreshKeys;
        List<Runnable> events = List.of(
                staff::rotateKey,
                () -> staff.fault(Fault.DOWN),
                refresh,
                () -> world.clock.advance(Duration.ofHours(1)),
                () -> staff.fault(Fault.GARBLED),
                refresh,
                () -> staff.fault(Fault.EMPTY_KEYS),
                refresh,
                staff::recover,
                staff::withdrawOldKeys,
                refresh);
        try {
            for (Runnable event : events) {
                event.run();
                token.set(staff.issue(ALICE.lifetime(Duration.ofHours(5))));
                int target = sent.get() + 30;
                await().pollInterval(Duration.ofMillis(5))
                        .atMost(Duration.ofSeconds(60))
                        .until(() -> sent.get() >= target);
            }
        } finally {
            running.set(false);
            load.forEach(CompletableFuture::join);
            callers.shutdown();
        }
        assertThat(outcomes).containsOnlyKeys("200");
        assertThat(outcomes.get("200")).isGreaterThan(300);
    }

    @Test
    void aWithdrawnKeyStopsWorkingAtTheNextRefreshEvenForACachedToken() {
        String old = staff.issue(ALICE);
        assertThat(me(old).outcome()).isEqualTo("200");
        staff.rotateKey();
        staff.withdrawOldKeys();
        world.clock.advance(Duration.ofMinutes(5));
        await().untilAsserted(() -> assertThat(me(old).outcome()).isEqualTo("401 key_unknown"));
    }
}
