package dev.gatehouse.spring.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.remote.Transport;
import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.core.internal.support.ThrottledLog;
import dev.gatehouse.core.internal.support.UnavailableException;
import dev.gatehouse.spring.internal.config.GatehouseProperties;
import java.lang.System.Logger.Level;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.context.Lifecycle;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.connection.ReturnType;
import org.springframework.util.ClassUtils;

/**
 * Shares revocations and used DPoP proofs between replicas.
 *
 * <p>Each replica holds a full copy of the revocations, so requests never wait for Redis. A background thread asks four
 * times a second for what is new; unlike a subscription, that cannot miss a message.
 */
public final class RedisStore implements Store {
    private static final Duration POLL = Duration.ofMillis(250);
    // A cold JVM needs seconds to load the Redis client, and a replica must not start without the revocations for that.
    private static final Duration FIRST_CONNECTION = Duration.ofSeconds(15);
    private static final int FAILURES_BEFORE_RECONNECTING = 3;
    private static final int READS_BETWEEN_LOOKS_FOR_THE_MASTER = 20;
    private static final int POLLS_BETWEEN_FAILED_WRITES = 8;
    // Spring Data has no call for this that is current in every supported version.
    private static final byte[] SET_IF_ABSENT =
            "return redis.call('SET', KEYS[1], '', 'NX', 'PX', ARGV[1]) and 1 or 0".getBytes(UTF_8);

    private final RedisConnectionFactory connections;
    private final RevocationList local;
    private final boolean failClosed;
    private final String namespace;
    private final ThrottledLog log;
    private final RedisCalls calls;
    private final RedisSync sync;
    private final ScheduledExecutorService poller =
            Executors.newSingleThreadScheduledExecutor(Transport.daemons("gatehouse-revocations"));

    private volatile boolean loaded;
    private volatile @Nullable String readError;
    private volatile @Nullable String writeError;
    private volatile long sharedSize;
    // Only the thread that polls uses these counts.
    private int failedReads;
    private int reads;
    private int pollsUntilWrite;

    public RedisStore(
            RedisConnectionFactory connections,
            RevocationList local,
            GatehouseProperties.RevocationProperties settings,
            Clock clock) {
        Timing.requireSensible("revocation.timeout", settings.timeout());
        this.connections = connections;
        this.local = local;
        this.failClosed = settings.failClosed();
        this.namespace = namespace(Objects.requireNonNullElse(settings.keyPrefix(), ""));
        this.log = new ThrottledLog("dev.gatehouse.revocations", clock);
        RedisLink link = ClassUtils.isPresent("io.lettuce.core.RedisClient", RedisStore.class.getClassLoader())
                ? LettuceLink.to(connections)
                : connections::getConnection;
        this.calls = new RedisCalls(link, settings.timeout());
        this.sync = new RedisSync(calls, new RedisLog(namespace, local.limits(), clock), local, log);
    }

    /** A brace in the prefix would put the keys into different cluster slots. */
    private static String namespace(String keyPrefix) {
        if (!keyPrefix.matches("[\\w.:/-]{0,64}")) {
            throw new SettingException(
                    "revocation.key-prefix",
                    "Give up to 64 letters, digits and the signs _ . : / -, such as \"orders:\".");
        }
        return keyPrefix + "gatehouse:v1:";
    }

    /** Catches up before the app takes requests, and then keeps up. It returns even if Redis is down. */
    @SuppressWarnings("FutureReturnValueIgnored") // poll() catches its own failures, and close() ends it.
    public RedisStore start() {
        try {
            sync.connect(FIRST_CONNECTION);
            poll();
        } catch (RuntimeException e) {
            readFailed(e);
        }
        poller.scheduleWithFixedDelay(this::poll, POLL.toMillis(), POLL.toMillis(), TimeUnit.MILLISECONDS);
        return this;
    }

    private void poll() {
        try {
            read();
            for (int batches = local.size() / RedisLog.PAGE; write() && batches > 0; batches--) {
                read();
            }
        } catch (RuntimeException | Error e) {
            // One that got out would end the polling in silence.
            readFailed(e);
        }
    }

    private void read() {
        RedisLog.Page page = sync.read();
        sharedSize = page.size();
        if (page.role() == RedisLog.Role.CUT_OFF_REPLICA) {
            throw new IllegalStateException("this Redis is a replica that has lost its master");
        }
        if (readError != null) {
            log.log(Level.INFO, "up", () -> "Revocations are in step with Redis again");
        }
        loaded = true;
        failedReads = 0;
        report(null);
        if (++reads % READS_BETWEEN_LOOKS_FOR_THE_MASTER == 0
                && (calls.metReadOnlyNode() || page.role() == RedisLog.Role.REPLICA)) {
            calls.reconnect();
        }
    }

    private void readFailed(Throwable failure) {
        String error = "revocations cannot be read: " + failure.getMessage();
        if (readError == null && !appIsStopping()) {
            String outlook = failClosed
                    ? "Every token gets 503"
                    : loaded
                            ? "Those made on other replicas are missed"
                            : "This replica has read none, so it accepts revoked tokens";
            log.log(Level.ERROR, "down", () -> "Shared " + error + ". " + outlook + " until Redis is back.");
        }
        report(error);
        if (++failedReads % FAILURES_BEFORE_RECONNECTING == 0) {
            calls.reconnect();
        }
    }

    private void report(@Nullable String error) {
        readError = error;
        local.setOutOfDate(failClosed ? error : null);
    }

    /** Returns whether more may be waiting. */
    private boolean write() {
        if (pollsUntilWrite > 0) {
            pollsUntilWrite--;
            return false;
        }
        try {
            boolean more = sync.writeBack();
            writeError = null;
            return more;
        } catch (RuntimeException e) {
            String error = "revocations cannot be written: " + e.getMessage();
            if (writeError == null && !appIsStopping()) {
                log.log(Level.ERROR, "unshared", () -> "Shared " + error + ". Some hold on this replica alone.");
            }
            writeError = error;
            pollsUntilWrite = POLLS_BETWEEN_FAILED_WRITES;
            return false;
        }
    }

    private boolean appIsStopping() {
        return poller.isShutdown() || (connections instanceof Lifecycle factory && !factory.isRunning());
    }

    @Override
    public void add(List<Revocation> revocations) {
        sync.add(revocations);
    }

    /** Redis may hold repeats of a revocation, which this replica's copy merges. */
    @Override
    public long size() {
        return Math.max(sharedSize, local.size());
    }

    @Override
    public boolean isFirstUse(String proofId, Duration remembered, Sender sender) {
        byte[] key = (namespace + "dpop:" + proofId).getBytes(UTF_8);
        byte[] millis = Long.toString(remembered.toMillis()).getBytes(UTF_8);
        try {
            return calls.call(redis -> Objects.equals(
                    redis.scriptingCommands().eval(SET_IF_ABSENT, ReturnType.INTEGER, 1, key, millis), 1L));
        } catch (RuntimeException e) {
            throw UnavailableException.store(
                    sender.issuer(), "a replayed DPoP proof cannot be told from a new one: " + e.getMessage());
        }
    }

    @Override
    public boolean blocks() {
        return true;
    }

    @Override
    public Status status() {
        return new Status(loaded, readError, writeError);
    }

    @Override
    public void close() {
        poller.shutdownNow();
        calls.close();
    }
}
