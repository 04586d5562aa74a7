package dev.gatehouse.spring.internal.stomp;

import dev.gatehouse.spring.internal.access.MessageAuthenticator;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.messaging.Message;
import org.springframework.messaging.simp.SimpMessageHeaderAccessor;
import org.springframework.messaging.simp.SimpMessageType;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.handler.WebSocketHandlerDecoratorFactory;

/**
 * The open connections and their tokens. A connection that only listens sends no frame on which to refuse it, so a
 * timer ends those whose token has expired or was revoked.
 */
final class StompConnections implements WebSocketHandlerDecoratorFactory, AutoCloseable {
    static final String ATTRIBUTE = StompConnection.class.getName();
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(1);
    private static final Duration VERIFY_INTERVAL = Duration.ofMinutes(1);

    private final Map<String, StompConnection> open = new ConcurrentHashMap<>();
    private final MessageAuthenticator authenticator;
    private final Clock clock;

    // Closing a stalled connection and asking an issuer can both block, and must not hold up the timer.
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(daemons("gatehouse-stomp-timer-"));
    private final ExecutorService closers = Executors.newFixedThreadPool(4, daemons("gatehouse-stomp-close-"));
    private final ExecutorService verifiers = Executors.newFixedThreadPool(4, daemons("gatehouse-stomp-verify-"));

    StompConnections(MessageAuthenticator authenticator, Clock clock) {
        this.authenticator = authenticator;
        this.clock = clock;
    }

    private static CustomizableThreadFactory daemons(String prefix) {
        CustomizableThreadFactory threads = new CustomizableThreadFactory(prefix);
        threads.setDaemon(true);
        return threads;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The task ends with the timer.
    public WebSocketHandler decorate(WebSocketHandler handler) {
        timer.scheduleWithFixedDelay(
                this::checkAll, CHECK_INTERVAL.toMillis(), CHECK_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
        return new FrameGuard(handler, open, session -> new StompConnection(session, authenticator, clock));
    }

    /** Goes by the session's attributes, which outlast the connection: its last frames may still be waiting their turn. */
    static @Nullable StompConnection of(Message<?> message) {
        return in(SimpMessageHeaderAccessor.getSessionAttributes(message.getHeaders()));
    }

    static @Nullable StompConnection in(@Nullable Map<String, Object> attributes) {
        return attributes != null && attributes.get(ATTRIBUTE) instanceof StompConnection connection
                ? connection
                : null;
    }

    /** Closing can lag, and a broker can hold an earlier connection's subscriptions under the same id. */
    boolean mayDeliver(Message<?> message) {
        String sessionId = SimpMessageHeaderAccessor.getSessionId(message.getHeaders());
        StompConnection connection = sessionId == null ? null : open.get(sessionId);
        return connection == null
                || SimpMessageHeaderAccessor.getMessageType(message.getHeaders()) != SimpMessageType.MESSAGE
                || connection.caller() != null;
    }

    private void checkAll() {
        for (StompConnection connection : open.values()) {
            if (connection.needsTimer() && connection.takeDueClose()) {
                closers.execute(connection::close);
            } else if (connection.takeDueVerification(VERIFY_INTERVAL)) {
                verifiers.execute(connection::verifyAgain);
            }
        }
    }

    @Override
    public void close() {
        timer.shutdownNow();
        closers.shutdownNow();
        verifiers.shutdownNow();
    }
}
