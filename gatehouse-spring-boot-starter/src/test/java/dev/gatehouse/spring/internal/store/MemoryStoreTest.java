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
    void aBusyCallerGetsHalfOfTheRoomForProofsAndNoneIsForgottenEarly() {
        AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
        InstantSource time = now::get;
        Clock clock = time.withZone(ZoneOffset.UTC);
        MemoryStore store = new MemoryStore(new RevocationList(RevocationList.Limits.DEFAULT, clock), clock);
        Duration remembered = Duration.ofMinutes(3);

        Store.Sender busy = new Store.Sender("main", "busy");

        assertThat(IntStream.range(0, 100_000).allMatch(index -> store.isFirstUse("p" + index, remembered, busy)))
                .isTrue();
        now.set(now.get().plus(remembered));
        assertThat(store.isFirstUse("p0", remembered, busy)).isFalse();
        assertThatThrownBy(() -> store.isFirstUse("new", remembered, busy)).isInstanceOf(UnavailableException.class);
        assertThat(store.isFirstUse("other", remembered, new Store.Sender("main", "quiet")))
                .isTrue();
        now.set(now.get().plusMillis(1));
        assertThat(store.isFirstUse("new", remembered, busy)).isTrue();
    }
}
