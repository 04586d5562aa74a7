package dev.gatehouse.spring.internal.store;

import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.RevocationList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The revocations of this replica that it has not yet read back from Redis. A write that was acknowledged can still be
 * lost in a failover, so only reading one takes it out. It holds no more than the replica's own copy, and the writes
 * under way.
 */
final class Outbox {
    private final RevocationList local;
    private final Map<Revocation.Target, RedisLog.Write> unconfirmed = new LinkedHashMap<>();

    Outbox(RevocationList local) {
        this.local = local;
    }

    /** Returns what to write for this revocation: itself, or a later one that covers it. */
    synchronized RedisLog.Write prepare(Revocation revocation) {
        Revocation held = local.find(revocation.target());
        if (held != null && held.at() >= revocation.at()) {
            return new RedisLog.Write(held, null);
        }
        RedisLog.Write write = new RedisLog.Write(revocation, held);
        put(write);
        return write;
    }

    /** Takes back a write that this replica does not hold after all. */
    synchronized void withdraw(RedisLog.Write write) {
        Revocation.Target target = write.revocation().target();
        if (local.find(target) == null) {
            unconfirmed.remove(target, write);
        }
    }

    /** Redis may have lost this revocation. */
    synchronized void doubt(Revocation revocation) {
        if (revocation.equals(local.find(revocation.target()))) {
            put(new RedisLog.Write(revocation, null));
        }
    }

    private void put(RedisLog.Write write) {
        unconfirmed.merge(
                write.revocation().target(),
                write,
                (earlier, added) ->
                        added.revocation().at() > earlier.revocation().at() ? added : earlier);
    }

    /** This revocation was read from Redis. */
    synchronized void confirm(Revocation revocation) {
        local.adopt(revocation);
        unconfirmed.computeIfPresent(
                revocation.target(), (target, write) -> write.revocation().at() <= revocation.at() ? null : write);
    }

    synchronized List<RedisLog.Write> nextBatch() {
        unconfirmed.values().removeIf(write -> local.hasExpired(write.revocation()));
        return unconfirmed.values().stream().limit(RedisLog.PAGE).toList();
    }
}
