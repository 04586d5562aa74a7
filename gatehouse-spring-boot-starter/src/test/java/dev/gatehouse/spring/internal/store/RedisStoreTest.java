package dev.gatehouse.spring.internal.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.core.RevocationFailedException;
import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.spring.internal.config.GatehouseProperties.RevocationProperties;
import io.lettuce.core.RedisClient;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.sync.RedisCommands;
import io.lettuce.core.codec.StringCodec;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.data.redis.connection.RedisStaticMasterReplicaConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import redis.embedded.RedisServer;

/** Replicas' stores on a real Redis that is full, stalled, demoted, rolled back or holds rubbish. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RedisStoreTest {
    private static final String KEYS = "gatehouse:v1:{revocations}:";
    private static final String LOG = KEYS + "log";
    private static final long NOW = 1_930_367_167;
    private static final Clock CLOCK = Clock.fixed(Instant.ofEpochSecond(NOW), ZoneOffset.UTC);

    private final List<Replica> replicas = new ArrayList<>();
    private RedisServer server;
    private LettuceConnectionFactory connections;
    private RedisClient client;
    /** Reads and writes any bytes, one for each character. */
    private RedisCommands<String, String> redis;

    private record Replica(RedisStore store, RevocationList held) {
        void revoke(Revocation... revocations) {
            store.add(List.of(revocations));
        }

        void comesToHold(Revocation... revocations) {
            eventually(() -> assertThat(held.all()).contains(revocations));
        }
    }

    @BeforeAll
    void start() throws IOException {
        int port = freePort();
        server = RedisServer.newRedisServer()
                .bind("127.0.0.1")
                .port(port)
                .setting("save \"\"")
                .build();
        server.start();
        connections = new LettuceConnectionFactory("127.0.0.1", port);
        connections.start();
        client = RedisClient.create("redis://127.0.0.1:" + port);
        redis = client.connect(new StringCodec(ISO_8859_1)).sync();
    }

    private static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    @AfterEach
    void reset() {
        replicas.forEach(replica -> replica.store().close());
        replicas.clear();
        redis.replicaofNoOne();
        redis.configSet("maxmemory", "0");
        redis.flushall();
    }

    @AfterAll
    void stop() throws IOException {
        client.shutdown(Duration.ZERO, Duration.ofSeconds(5));
        connections.destroy();
        server.stop();
    }

    private Replica replica(String... settings) {
        return replica(connections, 100_000, settings);
    }

    private static RevocationProperties properties(String... settings) {
        Map<String, String> keys = new HashMap<>(Map.of("revocation.timeout", "20s"));
        Stream.of(settings).map(pair -> pair.split("=", 2)).forEach(pair -> keys.put("revocation." + pair[0], pair[1]));
        return new Binder(new MapConfigurationPropertySource(keys))
                .bindOrCreate("revocation", RevocationProperties.class);
    }

    private Replica replica(LettuceConnectionFactory factory, int maxEntries, String... settings) {
        RevocationList held =
                new RevocationList(new RevocationList.Limits(Duration.ofHours(24), true, maxEntries), CLOCK);
        Replica replica = new Replica(new RedisStore(factory, held, properties(settings), CLOCK).start(), held);
        replicas.add(replica);
        return replica;
    }

    private static Revocation subject(String name, long at) {
        return new Revocation(Revocation.Kind.SUBJECT, "https://sso.example.com", name, at);
    }

    private static Revocation subject(String name) {
        return subject(name, NOW);
    }

    private static Revocation[] subjects(String prefix, int count) {
        return IntStream.range(0, count)
                .mapToObj(index -> subject(prefix + index))
                .toArray(Revocation[]::new);
    }

    private static String entry(String name) {
        return "{\"at\":%d,\"iss\":\"https://sso.example.com\",\"kind\":\"subject\",\"value\":\"%s\"}"
                .formatted(NOW, name);
    }

    /** Adds an entry as any writer of format version 1 does. */
    private void append(String entry) {
        redis.multi();
        redis.zadd(KEYS + "expiry", (double) (NOW + 90_000), entry);
        redis.hincrby(KEYS + "head", "added", 1);
        redis.eval(
                "return redis.call('ZADD', KEYS[1], string.format('%.0f', redis.call('HINCRBY', KEYS[2], 'last', 1)), ARGV[1])",
                ScriptOutputType.INTEGER, new String[] {LOG, KEYS + "head"}, entry);
        redis.exec();
    }

    private static void eventually(ThrowingRunnable assertion) {
        Awaitility.await()
                .pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(60))
                .untilAsserted(assertion);
    }

    private long traffic() {
        return redis.info("stats")
                .lines()
                .filter(line -> line.matches("total_net_(in|out)put_bytes:.*"))
                .mapToLong(line -> Long.parseLong(line.substring(line.indexOf(':') + 1)))
                .sum();
    }

    @Test
    void aWriteThatFailsStopsNoReading() {
        Replica replica = replica("fail-closed=true");
        redis.configSet("maxmemory", "100kb");
        assertThatThrownBy(() -> replica.revoke(subject("alice")))
                .isInstanceOf(RevocationFailedException.class)
                .hasMessageContaining("OOM");

        // A script that has begun to write may go on, whatever the memory limit.
        redis.eval(
                "redis.call('DEL', 'nothing'); return redis.call('ZADD', KEYS[1], 1, ARGV[1])",
                ScriptOutputType.INTEGER,
                new String[] {LOG},
                entry("bob"));
        replica.comesToHold(subject("alice"), subject("bob"));
        assertThat(replica.store().status().readError()).isNull();
        assertThat(replica.store().status().writeError()).contains("OOM");

        redis.configSet("maxmemory", "0");
        replica().comesToHold(subject("alice"));
        eventually(() -> assertThat(replica.store().status().writeError()).isNull());
    }

    @Test
    void aDemotedNodeThatHasLostItsMasterIsNotTakenAsCurrent() throws IOException {
        Replica replica = replica();
        redis.replicaof("127.0.0.1", freePort());
        eventually(() -> assertThat(replica.store().status().readError()).contains("lost its master"));
        redis.replicaofNoOne();
        eventually(() -> assertThat(replica.store().status().readError()).isNull());
    }

    @Test
    void anEntryThatCannotBeReadIsSkippedAndLogged() {
        List<String> lines = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("dev.gatehouse.revocations");
        logger.setFilter(line -> lines.add(line.getMessage()));
        Replica early = replica("fail-closed=true");
        early.revoke(subject("alice"));
        List.of(entry("x").replace("subject", "device"), "not JSON", "\u00ff\u00fe", "[]", "null", entry(""))
                .forEach(this::append);
        redis.zadd(LOG, Double.POSITIVE_INFINITY, "beyond every sequence number");
        redis.zadd(LOG, 0.5, "before every sequence number");
        append(entry("bob"));

        Replica late = replica();
        assertThat(late.held().all()).containsExactlyInAnyOrder(subject("alice"), subject("bob"));
        late.revoke(subject("carol"));
        early.comesToHold(subject("bob"), subject("carol"));
        assertThat(early.store().status().readError()).isNull();
        logger.setFilter(null);
        assertThat(lines).anyMatch(line -> line.contains("is skipped") && line.contains("device"));
    }

    @Test
    void afterAStallOnlyWhatChangedIsSent() {
        Replica writer = replica();
        writer.revoke(subjects("user", 3000));
        Replica reader = replica("timeout=300ms");
        reader.comesToHold(subject("user2999"));
        eventually(() -> assertThat(reader.store().status().readError()).isNull());
        writer.revoke(subject("twice", NOW - 2));
        reader.comesToHold(subject("twice", NOW - 2));

        long before = traffic();
        redis.clientPause(1200);
        eventually(() -> assertThat(reader.store().status().readError()).contains("did not answer"));
        writer.revoke(subject("twice", NOW - 1));
        writer.revoke(subject("twice"));
        reader.comesToHold(subject("twice"));
        writer.revoke(subject("last"));
        reader.comesToHold(subject("last"));
        assertThat(traffic() - before)
                .as("bytes, where the entries take 300,000")
                .isLessThan(100_000);
    }

    @Test
    void aSubjectThatIsRevokedAgainKeepsOneEntryEvenInAFullStore() {
        Replica replica = replica(connections, 1);
        for (int ago = 4; ago >= 0; ago--) {
            replica.revoke(subject("alice", NOW - ago));
        }
        replica.revoke(subject("alice", NOW - 9));
        assertThat(redis.zrange(LOG, 0, -1)).containsExactly(entry("alice"));
        assertThat(redis.zrange(KEYS + "expiry", 0, -1)).containsExactly(entry("alice"));
    }

    @Test
    void anIdThatIsNoWellFormedTextIsSharedAsItIs() {
        Revocation[] odd = {subject("half \ud83d"), subject("\ude00 whole \ud83d\ude00")};
        replica().revoke(odd);
        assertThat(replica().held().all()).containsExactlyInAnyOrder(odd);
    }

    @Test
    void pollingOutlivesAnError() {
        AtomicBoolean failing = new AtomicBoolean();
        InstantSource failingOnThePoller = () -> {
            if (failing.get() && Thread.currentThread().getName().startsWith("gatehouse-revocations")) {
                failing.set(false);
                throw new OutOfMemoryError("planted");
            }
            return CLOCK.instant();
        };
        RevocationList held = new RevocationList(
                new RevocationList.Limits(Duration.ofHours(24), true, 9), failingOnThePoller.withZone(ZoneOffset.UTC));
        Replica replica = new Replica(new RedisStore(connections, held, properties(), CLOCK).start(), held);
        replicas.add(replica);
        redis.configSet("maxmemory", "100kb");
        assertThatThrownBy(() -> replica.revoke(subject("alice"))).isInstanceOf(RevocationFailedException.class);
        failing.set(true);
        eventually(() -> assertThat(failing).isFalse());

        redis.configSet("maxmemory", "0");
        replica().revoke(subject("bob"));
        replica.comesToHold(subject("bob"));
    }

    @Test
    void aKeyPrefixKeepsAppsApart() {
        Replica orders = replica(connections, 1, "key-prefix=orders:");
        Replica billing = replica(connections, 1);
        orders.revoke(subject("alice"));
        billing.revoke(subject("bob"));
        Store.Sender sender = new Store.Sender("main", "alice");
        assertThat(orders.store().isFirstUse("p", Duration.ofMinutes(3), sender))
                .isTrue();
        assertThat(orders.store().isFirstUse("p", Duration.ofMinutes(3), sender))
                .isFalse();

        assertThat(replica("key-prefix=orders:").held().all()).containsExactly(subject("alice"));
        assertThat(redis.zrange("orders:" + LOG, 0, -1)).containsExactly(entry("alice"));
        assertThat(redis.keys("*dpop*")).containsExactly("orders:gatehouse:v1:dpop:p");
        assertThatThrownBy(() -> replica("key-prefix={}")).isInstanceOf(SettingException.class);
    }

    @Test
    void aLogoutIsStoredAsASessionThatEveryReleaseReads() {
        Revocation logout = new Revocation(Revocation.Kind.LOGOUT, "urn:sso", "s", NOW);
        replica().revoke(logout);
        assertThat(redis.zrange(LOG, 0, -1))
                .containsExactly(
                        "{\"at\":1930367167,\"iss\":\"urn:sso\",\"kind\":\"session\",\"logout\":true,\"value\":\"s\"}");
        assertThat(replica().held().all()).containsExactly(logout);
    }

    /** The copy that takes over has a clock that is behind, so it hands out sequence numbers that were used before. */
    @Test
    void whateverARollbackLosesIsWrittenBackAndWhatFollowsItIsRead() {
        Random random = new Random(12);
        Replica replica = replica();
        List<Revocation> all = new ArrayList<>();
        for (int lost : new int[] {1, 2, 1 + random.nextInt(50), 1500}) {
            Revocation[] batch = subjects("of " + lost + ": ", lost + 1 + random.nextInt(20));
            Replica writer = replica();
            writer.revoke(batch);
            writer.store().close();
            replica.comesToHold(batch[batch.length - 1]);

            redis.eval(
                    """
                    redis.call('ZREMRANGEBYRANK', KEYS[1], -ARGV[1], -1)
                    local last = redis.call('ZRANGE', KEYS[1], -1, -1, 'WITHSCORES')[2] + 1
                    redis.call('HSET', KEYS[2], 'last', string.format('%.0f', last))
                    redis.call('HINCRBY', KEYS[2], 'added', 1 - ARGV[1])
                    return redis.call('ZADD', KEYS[1], string.format('%.0f', last), ARGV[2])
                    """,
                    ScriptOutputType.INTEGER,
                    new String[] {LOG, KEYS + "head"},
                    Integer.toString(lost),
                    entry("after " + lost));
            all.addAll(List.of(batch));
            all.add(subject("after " + lost));
            replica.comesToHold(subject("after " + lost));
            eventually(() -> assertThat(redis.zcard(LOG)).isEqualTo(all.size()));
        }
        assertThat(new HashSet<>(replica().held().all())).isEqualTo(new HashSet<>(all));
    }

    @Test
    void aFactoryWithNoSingleAddressLendsItsOwnConnection() {
        LettuceConnectionFactory listed = new LettuceConnectionFactory(
                new RedisStaticMasterReplicaConfiguration("127.0.0.1", connections.getPort()));
        listed.start();
        Replica replica = replica(listed, 10);
        replica.revoke(subject("alice"));
        replica.store().close();
        listed.destroy();
        assertThat(redis.zrange(LOG, 0, -1)).containsExactly(entry("alice"));
    }

    @Test
    void aFactoryThatIsStoppedAndStartedServesAgain() {
        Replica replica = replica();
        connections.stop();
        connections.start();
        replica.revoke(subject("alice"));
        assertThat(redis.zrange(LOG, 0, -1)).containsExactly(entry("alice"));
    }
}
