package dev.gatehouse.spring.internal.stomp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.MessageDeliveryException;
import org.springframework.messaging.MessageHandler;
import org.springframework.messaging.simp.SimpMessageHeaderAccessor;
import org.springframework.messaging.simp.SimpMessageType;
import org.springframework.messaging.simp.stomp.StompHeaderAccessor;
import org.springframework.messaging.support.ExecutorChannelInterceptor;
import org.springframework.messaging.support.MessageHeaderAccessor;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/** Authenticates {@code CONNECT} frames, and lets other frames through only while their connection's token is good. */
final class StompInterceptor implements ExecutorChannelInterceptor {
    private static final ThreadLocal<Deque<SecurityContext>> OUTER_CONTEXTS = ThreadLocal.withInitial(ArrayDeque::new);

    private final SecurityContextHolderStrategy holder;

    StompInterceptor(SecurityContextHolderStrategy holder) {

        this.holder = holder;
    }

    @Override
    public Message<?> preSend(Message<?> message, MessageChannel channel) {
        StompConnection connection = StompConnections.of(message);
        SimpMessageType type = SimpMessageHeaderAccessor.getMessageType(message.getHeaders());
        // A message with no connection is the app's own.
        if (connection == null) {
            return message;
        }
        StompHeaderAccessor frame = MessageHeaderAccessor.getAccessor(message, StompHeaderAccessor.class);
        List<String> authorization = frame == null || !frame.isMutable() ? List.of() : takeAuthorization(frame);
        // It must pass, so that the broker cleans up.
        if (type == SimpMessageType.DISCONNECT) {
            return message;
        }
        boolean connects = type == SimpMessageType.CONNECT;
        Authentication caller = connects ? connection.connect(authorization) : connection.caller();
        if (caller == null) {
            // The text goes to the client, in an ERROR frame.
            throw new MessageDeliveryException(connection.refusalCode());
        }
        if (connects && frame != null) {
            frame.setUser(caller);
        }
        return message;
    }

    /** The header is removed, because frames are logged, published as events and relayed to brokers and subscribers. */
    private static List<String> takeAuthorization(StompHeaderAccessor frame) {
        List<String> values = new ArrayList<>();
        for (String name : frame.toNativeHeaderMap().keySet()) {
            if (name.equalsIgnoreCase(HttpHeaders.AUTHORIZATION)) {
                values.addAll(Objects.requireNonNullElse(frame.removeNativeHeader(name), List.of()));
            }
        }
        return values;
    }

    /** Method security on a {@code @MessageMapping} looks for the caller on the thread. */
    @Override
    public Message<?> beforeHandle(Message<?> message, MessageChannel channel, MessageHandler handler) {
        OUTER_CONTEXTS.get().push(holder.getContext());
        SecurityContext context = holder.createEmptyContext();
        if (SimpMessageHeaderAccessor.getUser(message.getHeaders()) instanceof Authentication caller) {
            context.setAuthentication(caller);
        }
        holder.setContext(context);
        return message;
    }

    @Override
    public void afterMessageHandled(
            Message<?> message, MessageChannel channel, MessageHandler handler, @Nullable Exception thrown) {
        holder.setContext(OUTER_CONTEXTS.get().pop());
    }
}
