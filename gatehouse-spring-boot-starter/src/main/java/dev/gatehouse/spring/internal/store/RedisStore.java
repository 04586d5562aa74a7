package dev.gatehouse.spring.internal.store;

import dev.gatehouse.core.RevocationFailedException;
import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.remote.Transport;
import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.support.ThrottledLog;
import dev.gatehouse.core.internal.support.UnavailableException;
import dev.gatehouse.spring.internal.config.GatehouseProperties;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.Lifecycle;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;

/**
 * Shares revocations between replicas.
 *
 * <p>Design. Each replica holds a full copy, so requests never wait for Redis. A background thread asks four times a
 * second for what is new; unlike a subscription, that cannot miss a message. After any failure, or any sign that Redis
 * has lost data, the replica writes back all that it holds and reads everything again, so a revocation survives as long
 * as Redis or any one replica does. The Redis client would wait a minute for a dead server, so every call runs on a
 * worker and has a deadline.
 */
public final class RedisStore implements Store {
    private static final Duration POLL = Duration.ofMillis(250);
    // A cold JVM needs seconds to load the Redis client, and a replica must not start without the revocations for that.
    private static final Duration FIRST_CONNECTION = Duration.ofSeconds(15);
    private static final int WORKERS = 32;
    private static final int MAX_WAITING_CALLS = 1024;

    private final StringRedisTemplate redis;
    private final RedisLog shared;
    private final RevocationList local;
    private final GatehouseProperties.RevocationProperties settings;
    private final ThrottledLog log;
    private final ScheduledExecutorService poller =
            Executors.newSingleThreadScheduledExecutor(Transport.daemons("gatehouse-revocations"));
    private final ThreadPoolExecutor workers = new ThreadPoolExecutor(
            WORKERS,
            WORKERS,
            30,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING_CALLS),
            Transport.daemons("gatehouse-redis"));
    /** Written once more at the next poll, in case a failover dropped them before any replica had read them. */
    private final Queue<Revocation> justWritten = new ConcurrentLinkedQueue<>();

    private final AtomicBoolean mayDiffer = new AtomicBoolean(true);

    private volatile @Nullable String lastError;
    private volatile long sharedSize;
    // Only the poller's thread uses these two.
    private RedisLog.Head head = new RedisLog.Head("", 0);
    private long cursor;

    public RedisStore(
            RedisConnectionFactory connections,
            RevocationList local,
            GatehouseProperties.RevocationProperties settings,
            Clock clock) {
        Timing.requireSensible("revocation.timeout", settings.timeout());
        this.redis = new StringRedisTemplate(connections);
        this.shared = new RedisLog(redis, local.limits(), clock);
        this.local = local;
        this.settings = settings;
        this.log = new ThrottledLog("dev.gatehouse.revocations", clock);
        workers.allowCoreThreadTimeOut(true);
    }

    /** Catches up before the app takes requests, and then keeps up. It returns even if Redis is down. */
    @SuppressWarnings("FutureReturnValueIgnored") // poll() catches its own failures, and close() ends it.
    public RedisStore start() {
        try {
            call(() -> shared.after(Long.MAX_VALUE), FIRST_CONNECTION);
            poll();
        } catch (RuntimeException e) {
            failed(e);
        }
        poller.scheduleWithFixedDelay(this::poll, POLL.toMillis(), POLL.toMillis(), TimeUnit.MILLISECONDS);
        return this;
    }

    private void poll() {
        try {
            catchUp();
            if (lastError != null) {
                log.log(System.Logger.Level.INFO, "up", () -> "Revocations are in step with Redis again");
            }
            report(null);
        } catch (RuntimeException e) {
            failed(e);
        }
    }

    private void failed(RuntimeException failure) {
        mayDiffer.set(true);
        String error = "revocations cannot be read: " + failure.getMessage();
        boolean appIsStopping = poller.isShutdown()
                || (redis.getConnectionFactory() instanceof Lifecycle connections && !connections.isRunning());
        if (lastError == null && !appIsStopping) {
            String outlook = settings.failClosed() ? "Every token gets 503" : "Those made on other replicas are missed";
            log.log(
                    System.Logger.Level.ERROR,
                    "down",
                    () -> "Shared " + error + ". " + outlook + " until Redis is back.");
        }
        report(error);
    }

    private void report(@Nullable String error) {
        lastError = error;
        local.setOutOfDate(settings.failClosed() ? error : null);
    }

    private void catchUp() {
        write(Stream.generate(justWritten::poll).takeWhile(Objects::nonNull).toList());
        if (mayDiffer.getAndSet(false) || !readOn()) {
            local.forgetExpired();
            write(local.all());
            cursor = 0;
            readOn();
        }
    }

    /** Reads what is new. Returns false if that is not all that was added since, which means that Redis lost data. */
    private boolean readOn() {
        RedisLog.Head expected = head;
        RedisLog.Page page;
        do {
            page = pageAfter(cursor);
            page.entries().forEach(local::adopt);
            cursor = page.cursor();
            expected = new RedisLog.Head(
                    expected.epoch(), expected.added() + page.entries().size());
        } while (page.entries().size() == RedisLog.PAGE);
        head = page.head();
        sharedSize = page.size();
        return head.equals(expected);
    }

    private RedisLog.Page pageAfter(long after) {
        return call(() -> shared.after(after));
    }

    private void write(List<Revocation> held) {
        for (int from = 0; from < held.size(); from += RedisLog.PAGE) {
            List<Revocation> batch = held.subList(from, Math.min(held.size(), from + RedisLog.PAGE));
            if (!call(() -> shared.append(batch))) {
                log.log(
                        System.Logger.Level.ERROR,
                        "full",
                        () ->
                                "Redis is full, so some revocations hold on this replica alone. Raise gatehouse.revocation.max-entries.");
            }
        }
    }

    @Override
    public void add(List<Revocation> revocations) {
        boolean stored;
        try {
            stored = call(() -> shared.append(revocations));
        } catch (RuntimeException e) {
            try {
                revocations.forEach(local::add);
            } finally {
                mayDiffer.set(true);
            }
            throw new RevocationFailedException(
                    "The revocation was not stored: " + e.getMessage()
                            + ". It holds on this replica alone until Redis is back.",
                    e);
        }
        if (!stored) {
            throw local.full();
        }
        revocations.forEach(local::adopt);
        justWritten.addAll(revocations);
    }

    /** Redis keeps each repeat of a revocation, which this replica's copy merges. */
    @Override
    public long size() {
        return Math.max(sharedSize, local.size());
    }

    @Override
    public boolean isFirstUse(String proofId, Duration remembered, Sender sender) {
        try {
            return call(() -> Objects.equals(
                    redis.opsForValue().setIfAbsent("gatehouse:v1:dpop:" + proofId, "", remembered), true));
        } catch (RuntimeException e) {
            throw UnavailableException.store(
                    sender.issuer(), "a replayed DPoP proof cannot be told from a new one: " + e.getMessage());
        }
    }

    private <T> T call(Callable<T> command) {
        return call(command, settings.timeout());
    }

    private <T> T call(Callable<T> command, Duration deadline) {
        Future<T> result = workers.submit(command);
        try {
            return result.get(deadline.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw new IllegalStateException(
                    "Redis failed: " + Failures.describe(NestedExceptionUtils.getMostSpecificCause(e)), e);
        } catch (TimeoutException e) {
            throw new IllegalStateException("Redis did not answer within " + deadline.toMillis() + " ms", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the wait for Redis was interrupted", e);
        } finally {
            result.cancel(true);
        }
    }

    @Override
    public boolean blocks() {
        return true;
    }

    @Override
    public @Nullable String lastError() {
        return lastError;
    }

    @Override
    public void close() {
        poller.shutdownNow();
        workers.shutdownNow();
    }
}
