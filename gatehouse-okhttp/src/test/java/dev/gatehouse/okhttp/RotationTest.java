package dev.gatehouse.okhttp;

import static dev.gatehouse.okhttp.Server.reply;
import static dev.gatehouse.okhttp.Server.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import mockwebserver3.MockResponse;
import mockwebserver3.SocketEffect;
import okhttp3.OkHttpClient;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullAndEmptySource;

class RotationTest extends ClientFixture {
    private final Server issuer = other;
    private final AtomicReference<String> vault = new AtomicReference<>("r0");

    @BeforeEach
    void rotateAtEveryRefresh() {
        issuer.answer(request -> rotated());
    }

    private MockResponse rotated() {
        int n = issuer.requests.size();
        return reply(200, "{\"access_token\": \"t" + n + "\", \"expires_in\": 300, \"refresh_token\": \"r" + n + "\"}");
    }

    private OkHttpClient appClient(Consumer<String> save) {
        return client(
                auth(TokenEndpoint.of(issuer.origin(), "app").httpClient(plain).refreshToken(vault::get, save)));
    }

    private List<String> redeemed() {
        return issuer.bodies().stream()
                .map(form -> form.replaceAll("grant_type=refresh_token&refresh_token=(.*)&client_id=app", "$1"))
                .toList();
    }

    @Test
    void eachNewRefreshTokenIsHandedOverBeforeAnythingIsUsed() throws IOException {
        List<String> events = new CopyOnWriteArrayList<>();
        api.answer(request -> {
            events.add(Server.authorization(request));
            return status(200);
        });
        OkHttpClient client = appClient(token -> {
            vault.set(token);
            events.add("saved " + token);
        });

        get(client);
        clock.advanceSeconds(300);
        get(client);

        assertThat(events).containsExactly("saved r1", "Bearer t1", "saved r2", "Bearer t2");
        assertThat(redeemed()).containsExactly("r0", "r1");
    }

    @Test
    void anIssuerThatDoesNotRotateGetsTheSameTokenAgain() throws IOException {
        issuer.answer(request -> reply(200, "{\"access_token\": \"t\", \"expires_in\": 300}"));
        OkHttpClient client = appClient(vault::set);

        get(client);
        clock.advanceSeconds(300);
        get(client);

        assertThat(redeemed()).containsExactly("r0", "r0");
    }

    @Test
    void aTokenThatCouldNotBeSavedIsNeitherUsedNorLost() throws IOException {
        AtomicBoolean diskFull = new AtomicBoolean(true);
        OkHttpClient client = appClient(token -> {
            if (diskFull.get()) {
                throw new IllegalStateException("disk full");
            }
            vault.set(token);
        });

        assertThatIOException().isThrownBy(() -> get(client)).withMessageContaining("could not be saved");
        assertThatIOException().isThrownBy(() -> get(client)).withMessageContaining("could not be saved");
        assertThat(api.requests).isEmpty();
        assertThat(redeemed()).containsExactly("r0");

        diskFull.set(false);
        assertThat(get(client)).isEqualTo(200);
        assertThat(redeemed()).containsExactly("r0", "r1");
        assertThat(vault).hasValue("r2");
    }

    @Test
    void aStoreThatFailsDuringARefreshDoesNotLoseTheNewToken() throws IOException {
        AtomicBoolean failedOnce = new AtomicBoolean();
        OkHttpClient client = client(auth(TokenEndpoint.of(issuer.origin(), "app")
                .httpClient(plain)
                .refreshToken(
                        () -> {
                            if (!issuer.requests.isEmpty() && !failedOnce.getAndSet(true)) {
                                throw new IllegalStateException("the key store is locked");
                            }
                            return vault.get();
                        },
                        vault::set)));

        assertThatIOException().isThrownBy(() -> get(client));
        assertThat(get(client)).isEqualTo(200);
        assertThat(redeemed()).containsExactly("r0", "r1");
    }

    @Test
    void aStoreThatLagsDoesNotCauseASpentTokenToBeSent() throws IOException {
        OkHttpClient client = appClient(token -> {});

        for (int i = 0; i < 3; i++) {
            get(client);
            clock.advanceSeconds(300);
        }

        assertThat(redeemed()).containsExactly("r0", "r1", "r2");
    }

    @Test
    void theNewRefreshTokenIsKeptWhenTheRestOfTheReplyIsUnusable() {
        issuer.answer(request -> reply(200, "{\"refresh_token\": \"r1\"}"));

        assertThatIOException().isThrownBy(() -> get(appClient(vault::set))).withMessageContaining("access_token");
        assertThat(vault).hasValue("r1");
    }

    @ParameterizedTest
    @CsvSource({"400, invalid_grant", "403, invalid_grant", "400, interaction_required"})
    void aRefusedTokenMeansSignInAgainAndIsNotSentTwice(int status, String error) throws IOException {
        issuer.answer(request -> reply(status, "{\"error\": \"" + error + "\", \"error_description\": \"r0\"}"));
        OkHttpClient client = appClient(vault::set);

        for (int i = 0; i < 2; i++) {
            assertThatThrownBy(() -> get(client))
                    .isInstanceOf(SignInRequiredException.class)
                    .hasMessageContaining(error)
                    .hasMessageNotContaining("r0");
        }

        rotateAtEveryRefresh();
        vault.set("signed-in-again");
        assertThat(get(client)).isEqualTo(200);
        assertThat(redeemed()).containsExactly("r0", "signed-in-again");
    }

    @ParameterizedTest
    @CsvSource({"503, invalid_grant", "429, invalid_grant", "401, invalid_client", "500, server_error"})
    void anIssuerInTroubleDoesNotSignTheUserOut(int status, String error) throws IOException {
        failsWithoutEndingTheSession(reply(status, "{\"error\": \"" + error + "\"}"));
    }

    @Test
    void aBrokenConnectionDoesNotSignTheUserOut() throws IOException {
        failsWithoutEndingTheSession(new MockResponse.Builder()
                .onResponseStart(SocketEffect.ShutdownConnection.INSTANCE)
                .build());
    }

    private void failsWithoutEndingTheSession(MockResponse failure) throws IOException {
        issuer.answer(request -> failure);
        OkHttpClient client = appClient(vault::set);

        assertThatIOException().isThrownBy(() -> get(client)).isNotInstanceOf(SignInRequiredException.class);

        rotateAtEveryRefresh();
        assertThat(get(client)).isEqualTo(200);
        assertThat(redeemed()).containsOnly("r0");
    }

    @ParameterizedTest
    @NullAndEmptySource
    void withNoStoredTokenNothingIsSent(String stored) {
        vault.set(stored);

        assertThatThrownBy(() -> get(appClient(vault::set))).isInstanceOf(SignInRequiredException.class);
        assertThat(issuer.requests).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            value = {"null", "next-user"},
            nullValues = "null")
    void aRefreshThatASignOutOrSignInOvertookIsDropped(String stored) {
        issuer.answer(request -> {
            vault.set(stored);
            return rotated();
        });

        assertThatIOException().isThrownBy(() -> get(appClient(vault::set)));
        assertThat(vault).hasValue(stored);
        assertThat(api.requests).isEmpty();
    }

    @Test
    void theTimeoutDoesNotBreakOffARotation() throws Exception {
        CountDownLatch gaveUp = new CountDownLatch(1);
        issuer.answer(request -> {
            gaveUp.await();
            return rotated();
        });
        TokenSource source =
                TokenEndpoint.of(issuer.origin(), "app").httpClient(plain).refreshToken(vault::get, vault::set);
        OkHttpClient client = client(auth(source).timeout(Duration.ofMillis(1)));

        assertThatIOException().isThrownBy(() -> get(client)).withMessageContaining("no token within");
        assertThatIOException().isThrownBy(() -> get(client)).withMessageContaining("no token within");
        gaveUp.countDown();
        awaitFetches();

        assertThat(vault).hasValue("r1");
        assertThat(get(client)).isEqualTo(200);
        assertThat(redeemed()).containsExactly("r0");
    }

    @Test
    void cancellingEveryCallDoesNotBreakOffARotation() throws InterruptedException {
        issuer.answer(request -> {
            plain.dispatcher().cancelAll();
            return rotated();
        });

        assertThatIOException().isThrownBy(() -> get(appClient(vault::set))).withMessage("Canceled");
        awaitFetches();
        assertThat(vault).hasValue("r1");
    }
}
