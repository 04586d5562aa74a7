package dev.gatehouse.spring.internal.store;

import static dev.gatehouse.core.internal.support.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.token.Json;
import java.math.BigDecimal;
import java.text.ParseException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;

/**
 * The revocations as Redis holds them, in format version 1.
 *
 * <p>{@code log} is a sorted set of entries by sequence number, {@code expiry} has the same entries by the second at
 * which they may go, and the hash {@code head} has the last sequence number, a count, and an epoch that is new whenever Redis has
 * lost its data. Sequence numbers start from Redis's time in microseconds, so they keep rising after a restore from an
 * older copy. The braces keep the three keys in one cluster slot.
 */
final class RedisLog {
    static final int PAGE = 1000;
    private static final String PREFIX = "gatehouse:v1:{revocations}:";
    private static final List<String> KEYS = List.of(PREFIX + "log", PREFIX + "expiry", PREFIX + "head");

    private static final RedisScript<Long> APPEND = RedisScript.of("""
            local now, capacity = ARGV[1], tonumber(ARGV[2])
            for _, entry in ipairs(redis.call('ZRANGEBYSCORE', KEYS[2], '-inf', '(' .. now, 'LIMIT', 0, 1000)) do
              redis.call('ZREM', KEYS[1], entry)
              redis.call('ZREM', KEYS[2], entry)
            end
            redis.call('HSETNX', KEYS[3], 'epoch', ARGV[3])
            local time = redis.call('TIME')
            local last = math.max(tonumber(redis.call('HGET', KEYS[3], 'last') or 0), time[1] * 1000000 + time[2])
            local refused = 0
            for i = 4, #ARGV, 2 do
              if not redis.call('ZSCORE', KEYS[1], ARGV[i]) then
                if redis.call('ZCARD', KEYS[1]) >= capacity then
                  refused = refused + 1
                else
                  last = last + 1
                  redis.call('ZADD', KEYS[1], string.format('%.0f', last), ARGV[i])
                  redis.call('ZADD', KEYS[2], ARGV[i + 1], ARGV[i])
                  redis.call('HSET', KEYS[3], 'last', string.format('%.0f', last))
                  redis.call('HINCRBY', KEYS[3], 'added', 1)
                end
              end
            end
            return refused
            """, Long.class);

    private static final RedisScript<String> READ = RedisScript.of("""
            local head = redis.call('HMGET', KEYS[3], 'epoch', 'added')
            local page = redis.call('ZRANGEBYSCORE', KEYS[1], '(' .. ARGV[1], '+inf', 'WITHSCORES', 'LIMIT', 0, ARGV[2])
            return cjson.encode({epoch = head[1] or '', added = head[2] or '0', page = page,
              size = redis.call('ZCOUNT', KEYS[2], ARGV[3], '+inf')})
            """, String.class);

    private final StringRedisTemplate redis;
    private final RevocationList.Limits limits;
    private final Clock clock;

    /** {@code added} counts every entry that was ever added in this epoch. */
    record Head(String epoch, long added) {}

    /** What follows a cursor, the cursor of the last entry here, and how many unexpired entries Redis has. */
    record Page(Head head, long size, long cursor, List<Revocation> entries) {}

    RedisLog(StringRedisTemplate redis, RevocationList.Limits limits, Clock clock) {
        this.redis = redis;
        this.limits = limits;
        this.clock = clock;
    }

    /** Adds those that Redis lacks. Returns false if it had no room for one. */
    boolean append(List<Revocation> revocations) {
        List<String> arguments = new ArrayList<>(List.of(
                Long.toString(clock.instant().getEpochSecond()),
                Integer.toString(limits.maxEntries()),
                UUID.randomUUID().toString()));
        for (Revocation revocation : revocations) {
            arguments.add(encode(revocation));
            arguments.add(Long.toString(revocation.at() + limits.retention().toSeconds()));
        }
        return Objects.equals(redis.execute(APPEND, KEYS, arguments.toArray()), 0L);
    }

    Page after(long cursor) {
        String reply = redis.execute(
                READ,
                KEYS,
                Long.toString(cursor),
                Integer.toString(PAGE),
                Long.toString(clock.instant().getEpochSecond()));
        Map<String, Object> json = Json.parseObject(requireNonNull(reply).getBytes(UTF_8));
        List<?> page = json.get("page") instanceof List<?> items ? items : List.of();
        List<Revocation> entries = new ArrayList<>();
        long reached = cursor;
        for (int index = 0; index < page.size(); index += 2) {
            entries.add(decode(page.get(index).toString()));
            reached = new BigDecimal(page.get(index + 1).toString()).longValueExact();
        }
        return new Page(
                new Head(String.valueOf(json.get("epoch")), Long.parseLong(String.valueOf(json.get("added")))),
                Long.parseLong(String.valueOf(json.get("size"))),
                reached,
                entries);
    }

    private static String encode(Revocation revocation) {
        // Sorted, so that every replica spells one revocation the same way.
        return JSONObjectUtils.toJSONString(new TreeMap<>(Map.of(
                "at", revocation.at(),
                "iss", revocation.issuer(),
                "kind", revocation.kind().name().toLowerCase(Locale.ROOT),
                "value", revocation.value())));
    }

    private static Revocation decode(String entry) {
        try {
            Map<String, Object> json = JSONObjectUtils.parse(entry);
            return new Revocation(
                    Revocation.Kind.valueOf(
                            JSONObjectUtils.getString(json, "kind").toUpperCase(Locale.ROOT)),
                    requireNonNull(JSONObjectUtils.getString(json, "iss")),
                    JSONObjectUtils.getString(json, "value"),
                    JSONObjectUtils.getLong(json, "at"));
        } catch (ParseException | RuntimeException e) {
            throw new IllegalStateException(
                    KEYS.get(0) + " holds an entry that is not in format version 1: " + quote(entry));
        }
    }
}
