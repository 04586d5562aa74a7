package dev.gatehouse.okhttp;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.testsupport.MovableClock;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** An API, a second server, and a source that gives t1, t2 and so on. Every test ends with a check for leaks. */
@Timeout(60)
abstract class ClientFixture {
    final Server api = new Server();
    final Server other = new Server();
    final MovableClock clock = new MovableClock();
    final OkHttpClient plain = new OkHttpClient();

    /** The {@code forceRefresh} argument of each fetch. */
    final List<Boolean> fetches = new CopyOnWriteArrayList<>();

    Token nextToken(boolean forceRefresh) {
        fetches.add(forceRefresh);
        return Token.of("t" + fetches.size(), Duration.ofMinutes(5));
    }

    BearerAuth auth(TokenSource source) {
        return BearerAuth.of(source, api.origin()).clock(clock);
    }

    OkHttpClient client(BearerAuth auth) {
        return auth.addTo(plain.newBuilder()).build();
    }

    OkHttpClient client() {
        return client(auth(this::nextToken));
    }

    int get(OkHttpClient client) throws IOException {
        return send(client, api.request("/"));
    }

    static int send(OkHttpClient client, Request.Builder request) throws IOException {
        try (Response response = client.newCall(request.build()).execute()) {
            response.body().string();
            return response.code();
        }
    }

    static CompletableFuture<Integer> enqueue(Call call) {
        CompletableFuture<Integer> status = new CompletableFuture<>();
        call.enqueue(new Callback() {
            @Override
            public void onFailure(Call failed, IOException e) {
                status.completeExceptionally(e);
            }

            @Override
            public void onResponse(Call answered, Response response) {
                response.close();
                status.complete(response.code());
            }
        });
        return status;
    }

    static void await(CountDownLatch latch) throws InterruptedIOException {
        try {
            assertThat(latch.await(30, SECONDS)).as("the latch opened").isTrue();
        } catch (InterruptedException e) {
            throw new InterruptedIOException("interrupted");
        }
    }

    /** Waits for background fetches, so that a test sees their result or their absence. */
    static void awaitFetches() throws InterruptedException {
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().equals("Gatehouse token fetch")) {
                thread.join();
            }
        }
    }

    @AfterEach
    void noResponseIsLeftOpen() {
        try (api;
                other) {
            plain.connectionPool().evictAll();
            assertThat(plain.connectionPool().connectionCount())
                    .as("connections in use")
                    .isZero();
        }
    }
}
