package dev.gatehouse.okhttp;

import static dev.gatehouse.okhttp.Server.reply;
import static dev.gatehouse.okhttp.Server.status;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import okhttp3.Call;
import okhttp3.OkHttpClient;
import org.junit.jupiter.api.Test;

class ConcurrencyTest extends ClientFixture {
    private final CountDownLatch fetchStarted = new CountDownLatch(1);
    private final CountDownLatch fetchMayEnd = new CountDownLatch(1);

    private Token slowToken(boolean forceRefresh) throws IOException {
        fetchStarted.countDown();
        await(fetchMayEnd);
        return nextToken(forceRefresh);
    }

    private List<CompletableFuture<Integer>> fiftyCalls(OkHttpClient client) {
        return IntStream.range(0, 50)
                .mapToObj(i -> enqueue(client.newCall(api.request("/").build())))
                .toList();
    }

    @Test
    void fiftyCallsWithNoTokenShareOneFetch() throws IOException {
        plain.dispatcher().setMaxRequestsPerHost(50);
        CountDownLatch allStarted = new CountDownLatch(50);
        OkHttpClient.Builder counting = plain.newBuilder().addInterceptor(chain -> {
            allStarted.countDown();
            return chain.proceed(chain.request());
        });

        var calls = fiftyCalls(auth(this::slowToken).addTo(counting).build());
        await(allStarted);
        fetchMayEnd.countDown();

        assertThat(calls).extracting(CompletableFuture::join).containsOnly(200);
        assertThat(fetches).hasSize(1);
    }

    @Test
    void fiftyCallsThatAreRefusedTogetherShareOneRefresh() {
        plain.dispatcher().setMaxRequestsPerHost(50);
        CountDownLatch allArrived = new CountDownLatch(50);
        api.answer(request -> {
            if (!Server.authorization(request).equals("Bearer t1")) {
                return status(200);
            }
            allArrived.countDown();
            return status(allArrived.await(30, SECONDS) ? 401 : 500);
        });

        assertThat(fiftyCalls(client())).extracting(CompletableFuture::join).containsOnly(200);
        assertThat(fetches).containsExactly(false, true);
        assertThat(api.requests).hasSize(100);
    }

    @Test
    void aLate401ReusesTheNewerToken() throws IOException {
        CountDownLatch slowArrived = new CountDownLatch(1);
        CountDownLatch refreshed = new CountDownLatch(1);
        api.answer(request -> {
            if (request.getTarget().equals("/slow")) {
                slowArrived.countDown();
                refreshed.await();
            }
            return status(Server.authorization(request).equals("Bearer t1") ? 401 : 200);
        });
        OkHttpClient client = client();

        var slow = enqueue(client.newCall(api.request("/slow").build()));
        await(slowArrived);
        get(client);
        refreshed.countDown();

        assertThat(slow.join()).isEqualTo(200);
        assertThat(api.authorizations()).containsExactly("Bearer t1", "Bearer t1", "Bearer t2", "Bearer t2");
    }

    @Test
    void aFullDispatcherDoesNotHoldUpATokenEndpointOnTheSameOrigin() {
        plain.dispatcher().setMaxRequests(1);
        api.answer(request -> reply(200, "{\"access_token\": \"t1\"}"));
        TokenSource source = TokenEndpoint.of(api.origin() + "/token", "batch")
                .httpClient(plain)
                .clientCredentials();

        assertThat(fiftyCalls(client(auth(source))))
                .extracting(CompletableFuture::join)
                .containsOnly(200);
        assertThat(api.requests).hasSize(51);
    }

    @Test
    void aSourceMayCallThroughTheClientThatItServes() throws IOException {
        AtomicReference<OkHttpClient> client = new AtomicReference<>();
        client.set(client(auth(forceRefresh -> Token.of("t" + get(client.get())))));

        get(client.get());

        assertThat(api.authorizations()).containsExactly("none", "Bearer t200");
    }

    @Test
    void aSourceThatHangsIsInterruptedAndTheNextCallTriesAfresh() throws Exception {
        OkHttpClient client = client(auth(this::slowToken).timeout(Duration.ofMillis(300)));

        assertThatThrownBy(() -> get(client))
                .isInstanceOf(InterruptedIOException.class)
                .hasMessage("The token source gave no token within 300 ms.");
        awaitFetches();
        assertThat(fetches).isEmpty();

        fetchMayEnd.countDown();
        assertThat(get(client)).isEqualTo(200);
    }

    @Test
    void theTimeoutIsBounded() {
        for (Duration timeout : List.of(Duration.ZERO, Duration.ofSeconds(-1), Duration.ofMinutes(61))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> auth(this::nextToken).timeout(timeout));
        }
    }

    @Test
    void aCancelledCallStopsWaitingWhileItsFetchGoesOnForTheOthers() throws IOException {
        OkHttpClient client = client(auth(this::slowToken));
        Call first = client.newCall(api.request("/").build());
        var outcome = enqueue(first);
        await(fetchStarted);

        first.cancel();
        assertThatThrownBy(outcome::join).hasRootCauseMessage("Canceled");

        fetchMayEnd.countDown();
        assertThat(get(client)).isEqualTo(200);
        assertThat(fetches).hasSize(1);
    }

    @Test
    void theCallTimeoutCoversTheWaitForAToken() {
        OkHttpClient client = client(auth(this::slowToken))
                .newBuilder()
                .callTimeout(Duration.ofMillis(20))
                .build();

        assertThatIOException().isThrownBy(() -> get(client)).withMessage("timeout");
        fetchMayEnd.countDown();
    }

    @Test
    void callsDoNotWaitForAnEarlyRefresh() throws Exception {
        OkHttpClient client = client(auth(force -> fetches.isEmpty() ? nextToken(force) : slowToken(force)));
        get(client);
        clock.advanceSeconds(250);

        assertThat(fiftyCalls(client)).extracting(CompletableFuture::join).containsOnly(200);
        assertThat(api.authorizations()).containsOnly("Bearer t1");

        fetchMayEnd.countDown();
        awaitFetches();
        get(client);
        assertThat(api.authorizations()).last().isEqualTo("Bearer t2");
        assertThat(fetches).hasSize(2);
    }
}
