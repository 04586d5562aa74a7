package dev.gatehouse.spring.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

/** What a Redis that hangs can tie up. */
class RedisBoundsTest {

    @Test
    void thirtyTwoCallsRunAndAThousandAndTwentyFourWait() {
        AtomicInteger running = new AtomicInteger();
        CompletableFuture<Void> release = new CompletableFuture<>();
        // Like a read from a socket, this ignores the interrupt at the deadline.
        RedisCalls calls = new RedisCalls(
                () -> {
                    running.incrementAndGet();
                    release.join();
                    throw new InterruptedException();
                },
                Duration.ZERO);
        try {
            // A worker that has not begun by the deadline skips its call, so it may take more than 32.
            await().pollInterval(Duration.ofMillis(1))
                    .atMost(Duration.ofSeconds(60))
                    .until(() -> {
                        assertThatThrownBy(() -> calls.call(redis -> null, Duration.ofMillis(20)))
                                .hasMessageContaining("did not answer");
                        return running.get() == 32;
                    });
            long waiting = Stream.generate(() ->
                            catchThrowable(() -> calls.call(redis -> null)).getMessage())
                    .limit(2000)
                    .takeWhile(failure -> !failure.equals("1024 calls are waiting for Redis"))
                    .count();
            // Some of the calls above may have taken a place in the queue.
            assertThat(waiting).isBetween(900L, 1024L);
            assertThat(running).hasValue(32);
        } finally {
            release.complete(null);
            calls.close();
        }
    }

    @Test
    void sixteenAttemptsToConnectAreOpenAtMost() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            LettuceConnectionFactory factory = new LettuceConnectionFactory("127.0.0.1", silent.getLocalPort());
            factory.start();
            RedisLink link = LettuceLink.to(factory);
            try {
                // The first attempt starts, and nobody waits for it.
                Thread.currentThread().interrupt();
                assertThatThrownBy(link::open).isInstanceOf(InterruptedException.class);
                for (int attempt = 2; attempt <= 16; attempt++) {
                    link.reconnect();
                }
                assertThatThrownBy(link::reconnect).isInstanceOf(RejectedExecutionException.class);
            } finally {
                link.close();
                factory.destroy();
            }
        }
    }
}
