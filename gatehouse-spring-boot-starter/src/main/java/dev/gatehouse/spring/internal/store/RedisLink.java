package dev.gatehouse.spring.internal.store;

import org.springframework.data.redis.connection.RedisConnection;

/** Where the store gets its connections. By default it borrows the app's, and leaves them to the app's client. */
interface RedisLink {

    /** May block. The caller closes the result. */
    RedisConnection open() throws InterruptedException;

    /** Gives up a connection that no longer works, and looks for the master again. It does not block. */
    default void reconnect() {}

    default void close() {}
}
