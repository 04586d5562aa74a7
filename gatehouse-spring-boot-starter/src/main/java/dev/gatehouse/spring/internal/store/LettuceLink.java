package dev.gatehouse.spring.internal.store;

import dev.gatehouse.core.internal.remote.Transport;
import io.lettuce.core.RedisClient;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.codec.ByteArrayCodec;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.data.redis.connection.RedisConnection;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.connection.lettuce.LettuceConnection;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

/**
 * A connection of the store's own, made by the app's Lettuce client.
 *
 * <p>Lettuce keeps a connection to a server that hangs for good, even after another has been promoted. The store can
 * drop its own connection without failing the app's commands. A cluster's connection follows the topology, so there the
 * app's is used and the topology is read again.
 */
final class LettuceLink implements RedisLink {
    /** An attempt on a server that hangs lasts as long as the client's own time-out, so several may be open. */
    private static final int MAX_ATTEMPTS = 16;

    private final LettuceConnectionFactory factory;
    private final ExecutorService attempts = new ThreadPoolExecutor(
            0,
            MAX_ATTEMPTS,
            30,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            Transport.daemons("gatehouse-redis-connect"));

    private @Nullable Current current;

    /** The connection is empty if the client has no address of its own, as with a fixed list of master and replicas. */
    private record Current(
            RedisClient client, CompletableFuture<Optional<StatefulRedisConnection<byte[], byte[]>>> connection) {}

    private LettuceLink(LettuceConnectionFactory factory) {
        this.factory = factory;
    }

    /** A subclass may route or wrap its connections, so it is not bypassed. */
    static RedisLink to(RedisConnectionFactory factory) {
        return factory.getClass() == LettuceConnectionFactory.class
                ? new LettuceLink((LettuceConnectionFactory) factory)
                : factory::getConnection;
    }

    @Override
    public RedisConnection open() throws InterruptedException {
        if (!(factory.getRequiredNativeClient() instanceof RedisClient client)) {
            return factory.getConnection();
        }
        try {
            return currentFor(client)
                    .connection()
                    .get()
                    .<RedisConnection>map(own -> new LettuceConnection(own, factory.getTimeout(), client))
                    .orElseGet(factory::getConnection);
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The factory makes a new client each time it is started. */
    private synchronized Current currentFor(RedisClient client) {
        if (current == null
                || !current.client().equals(client)
                || current.connection().isCompletedExceptionally()) {
            Current next = new Current(client, new CompletableFuture<>());
            attempts.execute(() -> connect(next));
            drop();
            current = next;
            return next;
        }
        return current;
    }

    private static void connect(Current target) {
        try {
            StatefulRedisConnection<byte[], byte[]> made = target.client().connect(ByteArrayCodec.INSTANCE);
            if (!target.connection().complete(Optional.of(made))) {
                made.close();
            }
        } catch (IllegalStateException noAddress) {
            target.connection().complete(Optional.empty());
        } catch (RuntimeException e) {
            target.connection().completeExceptionally(e);
        }
    }

    @Override
    public synchronized void reconnect() {
        Current stuck = current;
        if (factory.getNativeClient() instanceof RedisClusterClient cluster) {
            attempts.execute(cluster::refreshPartitions);
        } else if (stuck != null && !stuck.connection().isDone()) {
            // The first attempt may only be slow, so a second one races it.
            attempts.execute(() -> connect(stuck));
        } else {
            drop();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a connection that fails to close.
    private void drop() {
        if (current != null) {
            current.connection().completeExceptionally(new IllegalStateException("the connection was given up"));
            current.connection().thenAccept(own -> own.ifPresent(StatefulRedisConnection::closeAsync));
            current = null;
        }
    }

    @Override
    public synchronized void close() {
        attempts.shutdownNow();
        drop();
    }
}
