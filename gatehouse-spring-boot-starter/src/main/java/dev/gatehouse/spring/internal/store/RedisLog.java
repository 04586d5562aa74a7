package dev.gatehouse.spring.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.RevocationList;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.redis.connection.RedisConnection;
import org.springframework.data.redis.connection.ReturnType;

/**
 * The revocations as Redis holds them, in format version 1.
 *
 * <p>{@code log} is a sorted set of entries by sequence number, {@code expiry} has the same entries by the second at
 * which they may go, and the hash {@code head} has the last sequence number. Its {@code added} and {@code epoch} are kept
 * for replicas of release 1.0.0, which detect lost data by them. The braces keep the three keys in one cluster slot.
 */
final class RedisLog {
    static final int PAGE = 1000;

    private static final String APPEND = """
            local now, capacity = ARGV[1], tonumber(ARGV[2])
            local function remove(entry)
              redis.call('ZREM', KEYS[1], entry)
              redis.call('ZREM', KEYS[2], entry)
            end
            for _, entry in ipairs(redis.call('ZRANGEBYSCORE', KEYS[2], '-inf', '(' .. now, 'LIMIT', 0, 1000)) do
              remove(entry)
            end
            redis.call('HSETNX', KEYS[3], 'epoch', ARGV[3])
            local time = redis.call('TIME')
            local last = math.max(tonumber(redis.call('HGET', KEYS[3], 'last') or 0), time[1] * 1000000 + time[2])
            local refused = 0
            for i = 4, #ARGV, 3 do
              local entry, expiry, replaced = ARGV[i], ARGV[i + 1], ARGV[i + 2]
              local replaces = replaced ~= '' and redis.call('ZSCORE', KEYS[1], replaced)
              if not redis.call('ZSCORE', KEYS[1], entry) then
                if not replaces and redis.call('ZCARD', KEYS[1]) >= capacity then
                  refused = refused + 1
                else
                  last = last + 1
                  redis.call('ZADD', KEYS[1], string.format('%.0f', last), entry)
                  redis.call('ZADD', KEYS[2], expiry, entry)
                  redis.call('HSET', KEYS[3], 'last', string.format('%.0f', last))
                  redis.call('HINCRBY', KEYS[3], 'added', 1)
                end
              end
              if replaces then
                remove(replaced)
              end
            end
            return refused
            """;

    // INFO may be forbidden or renamed; the node then counts as a master. A master pings its replicas every 10 s.
    private static final String READ = """
            local found, from = -1, '-inf'
            for i = 3, #ARGV, 2 do
              if tonumber(redis.call('ZSCORE', KEYS[1], ARGV[i]) or '') == tonumber(ARGV[i + 1]) then
                found, from = (i - 3) / 2, '(' .. ARGV[i + 1]
                break
              end
            end
            local info, role = redis.pcall('INFO', 'replication'), 'MASTER'
            if type(info) == 'string' and info:find('role:slave', 1, true) then
              local silence = tonumber(info:match('master_last_io_seconds_ago:(%d+)'))
              role = silence and silence <= 15 and info:find('master_link_status:up', 1, true) and 'REPLICA' or 'CUT_OFF_REPLICA'
            end
            local reply = redis.call('ZRANGEBYSCORE', KEYS[1], from, '+inf', 'WITHSCORES', 'LIMIT', 0, ARGV[1])
            table.insert(reply, redis.call('HGET', KEYS[3], 'last') or '9007199254740992')
            table.insert(reply, tostring(found))
            table.insert(reply, role)
            table.insert(reply, tostring(redis.call('ZCOUNT', KEYS[2], ARGV[2], '+inf')))
            return reply
            """;
    private static final int TRAILER = 4;

    private final List<String> keys;
    private final RevocationList.Limits limits;
    private final Clock clock;

    /** A revocation, and the earlier one of the same token, session or subject that it makes needless. */
    record Write(Revocation revocation, @Nullable Revocation replaced) {}

    /**
     * @param revocation null if the entry cannot be read
     * @param numbered whether a writer of this format gave the entry its sequence number, so that none comes before it later
     */
    record Line(RedisEntry entry, @Nullable Revocation revocation, double sequence, boolean numbered) {}

    enum Role {
        MASTER,
        REPLICA,
        CUT_OFF_REPLICA
    }

    /**
     * @param after the first of the given lines that Redis still has, or null if the page starts at the beginning
     * @param size how many entries have not expired
     */
    record Page(@Nullable Line after, List<Line> lines, Role role, long size) {}

    RedisLog(String namespace, RevocationList.Limits limits, Clock clock) {
        this.keys = Stream.of("log", "expiry", "head")
                .map(name -> namespace + "{revocations}:" + name)
                .toList();
        this.limits = limits;
        this.clock = clock;
    }

    /** Adds those that Redis lacks. Returns false if it had no room for one. */
    boolean append(RedisConnection redis, List<Write> writes) {
        List<Object> arguments = new ArrayList<>(List.of(now(), limits.maxEntries(), UUID.randomUUID()));
        for (Write write : writes) {
            Revocation replaced = write.replaced();
            arguments.add(RedisEntry.of(write.revocation()));
            arguments.add(write.revocation().at() + limits.retention().toSeconds());
            arguments.add(replaced == null ? "" : RedisEntry.of(replaced));
        }
        Long refused = (Long) run(redis, APPEND, ReturnType.INTEGER, arguments);
        return refused == 0;
    }

    /** Reads what follows the first of these lines that Redis still has. */
    Page read(RedisConnection redis, List<Line> bookmarks) {
        List<Object> arguments = new ArrayList<>(List.of(PAGE, now()));
        for (Line bookmark : bookmarks) {
            arguments.add(bookmark.entry());
            arguments.add(bookmark.sequence());
        }
        List<byte[]> reply = ((List<?>) run(redis, READ, ReturnType.MULTI, arguments))
                .stream().map(byte[].class::cast).toList();
        int end = reply.size() - TRAILER;
        double last = number(reply.get(end));
        List<Line> lines = new ArrayList<>();
        for (int index = 0; index < end; index += 2) {
            double sequence = number(reply.get(index + 1));
            RedisEntry entry = RedisEntry.of(reply.get(index));
            lines.add(new Line(entry, entry.decode(), sequence, sequence >= 0 && sequence <= last));
        }
        int found = (int) number(reply.get(end + 1));
        return new Page(
                found < 0 ? null : bookmarks.get(found),
                lines,
                Role.valueOf(new String(reply.get(end + 2), UTF_8)),
                (long) number(reply.get(end + 3)));
    }

    private Object run(RedisConnection redis, String script, ReturnType type, List<Object> arguments) {
        byte[][] keysAndArguments = Stream.concat(keys.stream(), arguments.stream())
                .map(value -> value instanceof RedisEntry entry
                        ? entry.bytes()
                        : value.toString().getBytes(UTF_8))
                .toArray(byte[][]::new);
        return requireNonNull(
                redis.scriptingCommands().eval(script.getBytes(UTF_8), type, keys.size(), keysAndArguments));
    }

    private long now() {
        return clock.instant().getEpochSecond();
    }

    private static double number(byte[] text) {
        return Double.parseDouble(new String(text, UTF_8).replace("inf", "Infinity"));
    }
}
