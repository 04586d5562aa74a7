package dev.gatehouse.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.core.internal.keys.KeyStatus;
import dev.gatehouse.core.internal.remote.Timing;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RemoteKeysTest extends VerifierFixture {
    private static final Signer OLD = Signer.ec("old");
    private static final Signer NEW = Signer.ec("new");

    @BeforeEach
    void publishTheOldKey() {
        main.jwkSetUri = provider().url("/keys?p=policy");
        provider().keys("/keys", OLD);
    }

    private KeyStatus status() {
        return verifier()
                .issuers()
                .all()
                .get(0)
                .keySources()
                .findFirst()
                .orElseThrow()
                .status();
    }

    @Test
    void keysLoadAndRefreshInTheBackgroundWithTheirQuery() {
        maintenance().start();
        provider().awaitCalls(1);
        assertThat(outcome(OLD.sign(claims()))).isEqualTo("ok");
        tickAfter(299);
        assertThat(provider().targets()).containsExactly("/keys?p=policy");
        assertThat(status()).isEqualTo(new KeyStatus(1, Duration.ofSeconds(299), null, true));
        clock.advanceSeconds(1);
        provider().awaitCalls(2);
    }

    @Test
    void aRequestWhoseKeyIsHeldNeverWaits() {
        tickAfter(0);
        provider().hold();
        clock.advanceSeconds(300);
        CompletableFuture<Void> refresh = maintenance().tick();
        provider().awaitCalls(2);
        assertThat(maintenance().tick()).isDone();
        assertThat(verifier().verify(OLD.sign(claims()))).isCompleted();
        assertThat(verifier().verify(NEW.sign(claims(), "kid", "old"))).isCompletedExceptionally();
        assertThat(refresh).isNotDone();
    }

    @Test
    void unknownKeysShareOneFetchPerCooldown() {
        assertThat(outcome(OLD.sign(claims()))).isEqualTo("ok");
        provider().keys("/keys", OLD, NEW);
        provider().hold();
        List<CompletableFuture<VerifiedToken>> waiting = Stream.of("new", "x", "new", "y")
                .map(kid -> verifier().verify(NEW.sign(claims(), "kid", kid)))
                .toList();
        provider().release();
        assertThat(waiting.stream().map(VerifierFixture::outcome))
                .containsExactly("ok", "key_unknown", "ok", "key_unknown");

        clock.advance(Duration.ofMillis(9999));
        assertThat(outcome(NEW.sign(claims(), "kid", "z"))).isEqualTo("key_unknown");
        assertThat(provider().calls).hasSize(2);
        clock.advance(Duration.ofMillis(1));
        assertThat(outcome(NEW.sign(claims(), "kid", "z"))).isEqualTo("key_unknown");
        assertThat(provider().calls).hasSize(3);
    }

    @Test
    void aRotationIsNoticedEvenWithoutKeyIds() {
        tickAfter(0);
        provider().keys("/keys", NEW);
        assertThat(outcome(NEW.sign(claims(), "kid", null))).isEqualTo("ok");
    }

    @Test
    void aFetchThatWasAlreadyOpenDoesNotHideANewKey() {
        provider().hold();
        CompletableFuture<Void> background = maintenance().tick();
        provider().awaitCalls(1);
        provider().keys("/keys", OLD, NEW);
        CompletableFuture<VerifiedToken> waiting = verifier().verify(NEW.sign(claims()));
        provider().release();
        background.join();
        assertThat(outcome(waiting)).isEqualTo("ok");
    }

    @Test
    void requestsThatJoinAFetchWhichSettlesThemCauseNoOther() {
        for (int status : List.of(200, 500)) {
            rebuild();
            provider().calls.clear();
            provider().reply("/keys", status, JSONObjectUtils.toJSONString(Map.of("keys", List.of(OLD.jwk()))));
            provider().hold();
            List<CompletableFuture<VerifiedToken>> waiting = Stream.generate(
                            () -> verifier().verify(OLD.sign(claims())))
                    .limit(3)
                    .toList();
            provider().release();
            assertThat(waiting.stream().map(VerifierFixture::outcome))
                    .containsOnly(status == 200 ? "ok" : "issuer_unavailable");
            assertThat(provider().calls).hasSize(1);
        }
    }

    @Test
    void aWithdrawnKeyEndsItsCachedTokensAndAnUnchangedOneKeepsThem() {
        provider().keys("/keys", OLD, NEW);
        String old = OLD.sign(claims());
        String kept = NEW.sign(claims());
        assertThat(outcome(old)).isEqualTo("ok");
        VerifiedToken cached = accepted(kept);
        provider().keys("/keys", NEW);
        tickAfter(300);
        assertThat(outcome(old)).isEqualTo("key_unknown");
        assertThat(accepted(kept)).isSameAs(cached);

        provider().keys("/keys", Signer.ec("new"));
        maintenance().refreshNow();
        assertThat(outcome(kept)).isEqualTo("signature_invalid");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "500|{}|answered 500",
                "200|<html>|is not a JSON object",
                "200|{}|is not a JWK set",
                "200|{\"keys\":[]}|has no usable signing key"
            })
    void aBadReplyKeepsTheLastGoodKeysUntilMaxStale(int status, String body, String error) {
        String token = OLD.sign(claims());
        assertThat(outcome(token)).isEqualTo("ok");
        provider().reply("/keys", status, body);
        tickAfter(6 * 3600 - 1);
        assertThat(outcome(token)).isEqualTo("ok");
        assertThat(outcome(OLD.sign(claims()))).isEqualTo("ok");
        assertThat(outcome(NEW.sign(claims(), "kid", "old"))).isEqualTo("signature_invalid");
        assertThat(outcome(NEW.sign(claims()))).as("its key may be new").isEqualTo("issuer_unavailable");
        assertThat(status().lastError()).endsWith(error).doesNotContain("policy");

        clock.advanceSeconds(1);
        assertThat(refusal(token)).startsWith("issuer_unavailable").endsWith(error);
        assertThat(status().keys()).isZero();
        provider().keys("/keys", OLD);
        tickAfter(60);
        assertThat(status()).isEqualTo(new KeyStatus(1, Duration.ZERO, null, true));
        assertThat(outcome(token)).isEqualTo("ok");
    }

    @Test
    void theLogTellsOfAnOutageAndItsEnd() {
        try (LogLines log = new LogLines("dev.gatehouse.issuers")) {
            for (int status : List.of(503, 200, 503)) {
                provider().reply("/keys", status, JSONObjectUtils.toJSONString(Map.of("keys", List.of(OLD.jwk()))));
                tickAfter(300);
            }
            assertThat(log.lines)
                    .satisfiesExactly(
                            line -> assertThat(line).endsWith("answered 503. Its tokens get 503 until they load."),
                            line -> assertThat(line).endsWith("load again"),
                            line -> assertThat(line).endsWith("The last good keys still serve."));
        }
    }

    @Test
    void retriesBackOffFromTheCooldownToAMinute() {
        provider().reply("/keys", 503, "");
        tickAfter(0);
        for (int wait : List.of(10, 20, 40, 60, 60)) {
            int before = provider().calls.size();
            tickAfter(wait - 1);
            assertThat(provider().calls).hasSize(before);
            tickAfter(1);
            assertThat(provider().calls).hasSize(before + 1);
        }
    }

    @Test
    void aReplyThatNeverEndsMeetsTheDeadline() {
        settings.timing =
                new Timing(Duration.ofMinutes(5), Duration.ofSeconds(10), Duration.ofHours(6), Duration.ofMillis(300));
        CompletableFuture<Void> testOver = new CompletableFuture<>();
        provider().handle("/keys", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write('{');
            exchange.getResponseBody().flush();
            testOver.join();
        });
        try {
            tickAfter(0);
            assertThat(status().lastError())
                    .startsWith(provider().url("/keys"))
                    .endsWith("did not answer within 300 ms");
            assertThat(refusal(OLD.sign(claims())))
                    .startsWith("issuer_unavailable")
                    .endsWith("within 300 ms");
        } finally {
            testOver.complete(null);
        }
    }

    @Test
    void aReplyHasAtMostOneMegabyte() {
        String keys = JSONObjectUtils.toJSONString(Map.of("keys", List.of(OLD.jwk())));
        provider().reply("/keys", 200, keys + " ".repeat(1024 * 1024 - keys.length() + 1));
        assertThat(refusal(OLD.sign(claims()))).contains("the reply is larger than 1048576 bytes");
        provider().reply("/keys", 200, keys + " ".repeat(1024 * 1024 - keys.length()));
        assertThat(outcome(OLD.sign(claims()))).isEqualTo("ok");
    }

    @Test
    void aRedirectToAnAddressThatCouldNotBeConfiguredIsNotFollowed() {
        provider().keys("/elsewhere", OLD);
        provider().handle("/keys", exchange -> {
            exchange.getResponseHeaders()
                    .add("Location", provider().url("/elsewhere").replace("//", "//user@"));
            exchange.sendResponseHeaders(302, -1);
        });
        assertThat(refusal(OLD.sign(claims()))).contains("answered 302", "follow redirects");
        assertThat(provider().targets()).containsExactly("/keys?p=policy");
    }

    @Test
    void callsGoThroughTheJvmsProxy() {
        ProxySelector before = ProxySelector.getDefault();
        ProxySelector.setDefault(ProxySelector.of(new InetSocketAddress(
                InetAddress.getLoopbackAddress(), provider().port())));
        try (FakeProvider direct = new FakeProvider()) {
            main.jwkSetUri = direct.url("/keys");
            assertThat(outcome(OLD.sign(claims()))).isEqualTo("ok");
            assertThat(provider().targets()).containsExactly(direct.url("/keys"));
        } finally {
            ProxySelector.setDefault(before);
        }
    }

    @Test
    void eachCallIsReported() {
        List<String> reports = new CopyOnWriteArrayList<>();
        settings.listener = (issuer, purpose, succeeded, time) -> reports.add(issuer + " " + purpose + " " + succeeded);
        tickAfter(0);
        provider().reply("/keys", 200, "{}");
        tickAfter(300);
        assertThat(reports).containsExactly("main keys true", "main keys false");
    }

    @Test
    void forgettingDropsKeysCooldownsAndTokens() {
        assertThat(outcome(OLD.sign(claims()))).isEqualTo("ok");
        assertThat(outcome(NEW.sign(claims()))).isEqualTo("key_unknown");
        maintenance().forgetEverything();
        assertThat(status().keys()).isZero();
        assertThat(verifier().cacheCounts().size()).isZero();
        assertThat(outcome(OLD.sign(claims()))).isEqualTo("ok");
        provider().keys("/keys", NEW);
        assertThat(outcome(NEW.sign(claims()))).isEqualTo("ok");
    }
}
