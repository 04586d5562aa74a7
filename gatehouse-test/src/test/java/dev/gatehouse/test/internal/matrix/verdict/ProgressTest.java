package dev.gatehouse.test.internal.matrix.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressTest {

    @Test
    void printsALineEveryTenSecondsAndNoneInAShortRun() {
        AtomicLong seconds = new AtomicLong();
        List<String> lines = new ArrayList<>();
        Progress progress = new Progress(40, () -> TimeUnit.SECONDS.toNanos(seconds.get()), lines::add);

        while (seconds.incrementAndGet() < 25) {
            progress.sending("GET /" + seconds.get() / 2);
        }

        assertThat(lines)
                .containsExactly(
                        "Access matrix: 6 of 40 endpoints and 10 requests after 10 s, now at GET /5",
                        "Access matrix: 11 of 40 endpoints and 20 requests after 20 s, now at GET /10");
    }
}
