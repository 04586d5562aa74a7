package dev.gatehouse.core.internal.support;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** A log that a stranger cannot flood: ten lines a minute for each topic, and a count of those left out. */
public final class ThrottledLog {
    private static final int LINES_PER_WINDOW = 10;
    private static final Duration WINDOW = Duration.ofMinutes(1);

    private final System.Logger logger;
    private final Clock clock;
    private final Map<Object, Topic> topics = new ConcurrentHashMap<>();

    public ThrottledLog(String name, Clock clock) {
        this.logger = System.getLogger(name);
        this.clock = clock;
    }

    /** The topic must come from the code or the configuration, never from a request: each is remembered. */
    public void log(System.Logger.Level level, Object topic, Supplier<String> line) {
        if (!logger.isLoggable(level)) {
            return;
        }
        Topic state = topics.computeIfAbsent(
                topic, unused -> new Topic(new RateLimiter(LINES_PER_WINDOW, WINDOW, clock), new AtomicLong()));
        if (state.lines().take()) {
            long leftOut = state.leftOut().getAndSet(0);
            logger.log(level, line.get() + (leftOut == 0 ? "" : " [" + leftOut + " like it were not logged]"));
        } else {
            state.leftOut().incrementAndGet();
        }
    }

    private record Topic(RateLimiter lines, AtomicLong leftOut) {}
}
