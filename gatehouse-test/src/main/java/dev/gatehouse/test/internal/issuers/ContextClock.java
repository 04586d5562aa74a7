package dev.gatehouse.test.internal.issuers;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;

/** The system clock until the app has started, and then its {@code Clock} bean. */
final class ContextClock extends Clock {
    private volatile Clock source = Clock.systemUTC();

    void follow(Clock clock) {
        source = clock;
    }

    @Override
    public Instant instant() {
        // A mocked clock gives null until the test stubs it.
        return Objects.requireNonNullElseGet(source.instant(), Instant::now);
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        return source.withZone(zone);
    }
}
