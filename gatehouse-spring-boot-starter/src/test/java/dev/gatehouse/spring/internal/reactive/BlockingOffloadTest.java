package dev.gatehouse.spring.internal.reactive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;

class BlockingOffloadTest {

    @Test
    void twoHundredThreadsBlockAndFiveHundredRequestsWaitForEach() {
        Set<Thread> blocked = ConcurrentHashMap.newKeySet();
        CompletableFuture<Void> release = new CompletableFuture<>();
        List<Disposable> tasks = new ArrayList<>();
        try {
            for (int task = 0; task < 200; task++) {
                tasks.add(BlockingOffload.BLOCKING.schedule(() -> {
                    blocked.add(Thread.currentThread());
                    release.join();
                }));
            }
            await().atMost(Duration.ofSeconds(60)).until(() -> blocked.size() == 200);

            assertThatThrownBy(() -> {
                        while (tasks.size() < 200_000) {
                            tasks.add(BlockingOffload.BLOCKING.schedule(() -> {}));
                        }
                    })
                    .isInstanceOf(RejectedExecutionException.class);
            assertThat(tasks.size()).isBetween(200 * 500, 200 + 200 * 500);
        } finally {
            release.complete(null);
        }
        await().atMost(Duration.ofSeconds(60)).until(() -> tasks.stream().allMatch(Disposable::isDisposed));
    }
}
