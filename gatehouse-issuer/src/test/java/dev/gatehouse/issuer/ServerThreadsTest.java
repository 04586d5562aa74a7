package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ServerThreadsTest {

    @Test
    void thirtyTwoRequestsAreServedAtOnceAndTheRestQueue() throws IOException, InterruptedException {
        Thread test = Thread.currentThread();
        Set<Thread> serving = ConcurrentHashMap.newKeySet();
        CountDownLatch allBusy = new CountDownLatch(32);
        CompletableFuture<Void> release = new CompletableFuture<>();
        // Each request reads the clock, which so holds it on its thread.
        InstantSource holding = () -> {
            if (!Thread.currentThread().equals(test) && serving.add(Thread.currentThread())) {
                allBusy.countDown();
                release.join();
            }
            return Instant.EPOCH;
        };
        List<Socket> clients = new ArrayList<>();
        try (TestIssuer issuer = TestIssuer.builder()
                .algorithm("ES256")
                .clock(holding.withZone(ZoneOffset.UTC))
                .start()) {
            URI keys = issuer.jwkSetUri();
            for (int request = 0; request < 40; request++) {
                Socket client = new Socket(keys.getHost(), keys.getPort());
                clients.add(client);
                client.setSoTimeout(60_000);
                client.getOutputStream()
                        .write(("GET " + keys.getPath() + " HTTP/1.0\r\nHost: 127.0.0.1\r\n\r\n").getBytes(US_ASCII));
            }
            assertThat(allBusy.await(60, TimeUnit.SECONDS)).isTrue();
            release.complete(null);

            for (Socket client : clients) {
                assertThat(new String(client.getInputStream().readAllBytes(), US_ASCII))
                        .contains("200 OK");
            }
            assertThat(serving).hasSize(32);
        } finally {
            release.complete(null);
            for (Socket client : clients) {
                client.close();
            }
        }
    }
}
