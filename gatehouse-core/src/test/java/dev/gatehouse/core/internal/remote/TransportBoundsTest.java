package dev.gatehouse.core.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.junit.jupiter.api.Test;

class TransportBoundsTest {

    @Test
    void sixteenThreadsWorkAndTheRestQueues() {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        CompletableFuture<Void> release = new CompletableFuture<>();
        try (Transport transport = new Transport()) {
            List<? extends CompletableFuture<?>> calls = IntStream.range(0, 40)
                    .mapToObj(call -> transport.send(
                            () -> {
                                threads.add(Thread.currentThread());
                                release.join();
                                throw new IllegalStateException("had its turn");
                            },
                            null))
                    .toList();
            await().until(() -> threads.size() >= 16);
            release.complete(null);

            await().until(() -> calls.stream().allMatch(CompletableFuture::isDone));
            assertThat(threads).hasSize(16);
        }
    }

    @Test
    void clientsAreKeptForSixtyFourSslContexts() throws Exception {
        HttpRequest toAClosedPort =
                HttpRequest.newBuilder(URI.create("http://127.0.0.1:1/")).build();
        try (Transport transport = new Transport()) {
            for (int reload = 0; reload < 66; reload++) {
                SSLContext trust = SSLContext.getInstance("TLS");
                trust.init(null, new TrustManager[0], null);
                transport
                        .send(() -> toAClosedPort, trust)
                        .exceptionally(refused -> null)
                        .join();
            }
            await().untilAsserted(() ->
                    assertThat(transport).extracting("clients", MAP).hasSize(64));
        }
    }
}
