package dev.gatehouse.spring.internal.store;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.RevocationFailedException;
import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.ThrottledLog;
import java.time.Duration;
import java.util.List;
import java.util.Objects;

/**
 * Keeps this replica's revocations and those in Redis the same.
 *
 * <p>Design. Reading and writing are independent, so a Redis that refuses writes is still read. Each read goes on from
 * the newest line that Redis still has ({@link LogPosition}). What the replica had read after that line goes into the
 * {@link Outbox}, as its own new revocations do, and stays there until it is read again. So a revocation survives as
 * long as Redis or any one replica does, and an outage that lost nothing costs nothing.
 */
final class RedisSync {
    private final RedisCalls calls;
    private final RedisLog shared;
    private final RevocationList local;
    private final ThrottledLog log;
    private final Outbox outbox;
    private final LogPosition position = new LogPosition();

    RedisSync(RedisCalls calls, RedisLog shared, RevocationList local, ThrottledLog log) {
        this.calls = calls;
        this.shared = shared;
        this.local = local;
        this.log = log;
        this.outbox = new Outbox(local);
    }

    void connect(Duration deadline) {
        calls.call(redis -> shared.read(redis, List.of()), deadline);
    }

    /** Reads to the end, and returns the last page. One thread at a time may call it. */
    RedisLog.Page read() {
        RedisLog.Page page;
        do {
            List<RedisLog.Line> bookmarks = position.bookmarks();
            page = calls.call(redis -> shared.read(redis, bookmarks));
            RedisLog.Line after = page.after();
            if (after != null) {
                position.rewindTo(after).stream()
                        .map(RedisLog.Line::revocation)
                        .filter(Objects::nonNull)
                        .forEach(outbox::doubt);
            } else if (!bookmarks.isEmpty()) {
                position.rewindToStart();
                local.all().forEach(outbox::doubt);
            }
            page.lines().forEach(this::take);
        } while (position.advanceOver(page.lines()) && page.lines().size() == RedisLog.PAGE);
        return page;
    }

    private void take(RedisLog.Line line) {
        Revocation revocation = line.revocation();
        if (revocation != null) {
            outbox.confirm(revocation);
        } else {
            log.log(
                    System.Logger.Level.WARNING,
                    "unreadable",
                    () -> "An entry in Redis is skipped, because it is no revocation that this release knows: "
                            + quote(line.entry().text()));
        }
    }

    /** Writes some of what Redis lacks. Returns whether more may be waiting. */
    boolean writeBack() {
        List<RedisLog.Write> batch = outbox.nextBatch();
        if (!batch.isEmpty() && !calls.call(redis -> shared.append(redis, batch))) {
            throw new IllegalStateException("Redis has no room; raise gatehouse.revocation.max-entries");
        }
        return batch.size() == RedisLog.PAGE;
    }

    void add(List<Revocation> revocations) {
        List<RedisLog.Write> writes = revocations.stream().map(outbox::prepare).toList();
        try {
            if (!store(writes)) {
                throw local.full();
            }
            revocations.forEach(local::adopt);
        } finally {
            writes.forEach(outbox::withdraw);
        }
    }

    private boolean store(List<RedisLog.Write> writes) {
        try {
            return calls.call(redis -> shared.append(redis, writes));
        } catch (IllegalStateException e) {
            writes.forEach(write -> local.add(write.revocation()));
            throw new RevocationFailedException(
                    "The revocation was not stored: " + e.getMessage()
                            + ". It holds on this replica alone until Redis takes it.",
                    e);
        }
    }
}
