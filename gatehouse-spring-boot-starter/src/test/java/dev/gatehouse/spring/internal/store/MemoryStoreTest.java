package dev.gatehouse.spring.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.UnavailableException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MemoryStoreTest {

    @Test
    void aFullStoreOfProofsRefusesNewOnesAndForgetsNoneEarly() {
        AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
        InstantSource time = now::get;
        Clock clock = time.withZone(ZoneOffset.UTC);
        MemoryStore store = new MemoryStore(new RevocationList(RevocationList.Limits.DEFAULT, clock), clock);
        Duration remembered = Duration.ofMinutes(3);

        assertThat(store.isFirstUse("p0", remembered, "main")).isTrue();
        assertThat(store.isFirstUse("p0", remembered, "main")).isFalse();
        assertThat(IntStream.range(1, 200_000).allMatch(index -> store.isFirstUse("p" + index, remembered, "main")))
                .isTrue();
        now.set(now.get().plus(remembered));
        assertThatThrownBy(() -> store.isFirstUse("new", remembered, "main")).isInstanceOf(UnavailableException.class);
        now.set(now.get().plusMillis(1));
        assertThat(store.isFirstUse("new", remembered, "main")).isTrue();
    }
}
