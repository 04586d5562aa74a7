package dev.gatehouse.core.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ConnectException;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class TransportTest {
    @Test
    void neitherARefusedConnectionNorAMissedDeadlineIsAReasonToRetry() {
        assertThat(Transport.isBrokenConnection(new IOException("Connection reset")))
                .isTrue();
        assertThat(Transport.isBrokenConnection(new ConnectException())).isFalse();
        assertThat(Transport.isBrokenConnection(new CancellationException())).isFalse();
    }
}
