package dev.gatehouse.spring.internal.stomp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.web.socket.BinaryMessage;
import org.springframework.web.socket.CloseStatus;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.WebSocketMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.handler.WebSocketHandlerDecorator;

/**
 * Keeps what a refused connection sends away from Spring. The interceptor alone is not enough: with
 * {@code preserveReceiveOrder}, Spring only logs its refusal, and publishes the frame's event all the same.
 */
final class FrameGuard extends WebSocketHandlerDecorator {
    private static final Pattern AFTER_FRAME = Pattern.compile("(?<=\0)");

    private final Map<String, StompConnection> open;
    private final Function<WebSocketSession, StompConnection> newConnection;

    FrameGuard(
            WebSocketHandler handler,
            Map<String, StompConnection> open,
            Function<WebSocketSession, StompConnection> newConnection) {
        super(handler);
        this.open = open;
        this.newConnection = newConnection;
    }

    @Override
    public void afterConnectionEstablished(WebSocketSession session) throws Exception {
        StompConnection connection = newConnection.apply(session);
        // A SockJS client chooses its id, and Spring would give a second socket with that id the first's subscriptions.
        if (StompConnections.in(session.getAttributes()) != null
                || open.putIfAbsent(session.getId(), connection) != null) {
            session.close(CloseStatus.POLICY_VIOLATION.withReason("The session id is taken"));
            return;
        }
        session.getAttributes().put(StompConnections.ATTRIBUTE, connection);
        super.afterConnectionEstablished(session);
    }

    /** Returns null for a session that has ended, or that was turned away for its id. */
    private @Nullable StompConnection connectionOf(WebSocketSession session) {
        StompConnection connection = open.get(session.getId());
        return connection != null && connection.equals(StompConnections.in(session.getAttributes()))
                ? connection
                : null;
    }

    @Override
    public void handleMessage(WebSocketSession session, WebSocketMessage<?> message) throws Exception {
        StompConnection connection = connectionOf(session);
        if (connection == null) {
            return;
        }
        // Until a CONNECT has been accepted, the frames that share its message must wait for the verdict.
        for (WebSocketMessage<?> part : connection.caller() == null ? framesOf(message) : List.of(message)) {
            if (!connection.isRefused()) {
                super.handleMessage(session, part);
            }
        }
        if (connection.takeDueClose()) {
            connection.close();
        }
    }

    private static List<? extends WebSocketMessage<?>> framesOf(WebSocketMessage<?> message) {
        if (message instanceof BinaryMessage binary) {
            return AFTER_FRAME
                    .splitAsStream(ISO_8859_1.decode(binary.getPayload()))
                    .map(frame -> new BinaryMessage(frame.getBytes(ISO_8859_1)))
                    .toList();
        }
        return message instanceof TextMessage text
                ? AFTER_FRAME
                        .splitAsStream(text.getPayload())
                        .map(TextMessage::new)
                        .toList()
                : List.of(message);
    }

    @Override
    public void afterConnectionClosed(WebSocketSession session, CloseStatus status) throws Exception {
        StompConnection connection = connectionOf(session);
        if (connection == null) {
            return;
        }
        try {
            super.afterConnectionClosed(session, status);
        } finally {
            open.remove(session.getId(), connection);
        }
    }
}
