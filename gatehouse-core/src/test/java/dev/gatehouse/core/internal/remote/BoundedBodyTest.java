package dev.gatehouse.core.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.SubmissionPublisher;
import org.junit.jupiter.api.Test;

class BoundedBodyTest {

    @Test
    void itStopsReadingAtTheFirstByteTooMany() {
        BoundedBody body = new BoundedBody();
        try (SubmissionPublisher<List<ByteBuffer>> connection = new SubmissionPublisher<>(Runnable::run, 1)) {
            connection.subscribe(body);
            connection.submit(List.of(ByteBuffer.allocate(BoundedBody.MAX_BYTES)));
            assertThat(connection.hasSubscribers()).isTrue();

            connection.submit(List.of(ByteBuffer.allocate(1)));
            assertThat(connection.hasSubscribers()).isFalse();
            assertThat(body.getBody()).isCompletedExceptionally();
        }
    }
}
