package dev.gatehouse.spring.internal.stomp;

import dev.gatehouse.spring.internal.access.MessageAuthenticator;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.simp.config.ChannelRegistration;
import org.springframework.messaging.support.ChannelInterceptor;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketTransportRegistration;

/** Joins the app's message broker when {@code gatehouse.stomp.enabled} is set. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass({WebSocketMessageBrokerConfigurer.class, ChannelRegistration.class})
@ConditionalOnBooleanProperty("gatehouse.stomp.enabled")
public class StompConfiguration {
    public static final String BEAN = "gatehouseStompConfigurer";

    @Bean
    StompConnections gatehouseStompConnections(MessageAuthenticator authenticator, ObjectProvider<Clock> clocks) {
        return new StompConnections(authenticator, clocks.getIfUnique(Clock::systemUTC));
    }

    /** Just before Spring Security's own interceptors, which need the user. */
    @Bean(BEAN)
    @Order(Ordered.HIGHEST_PRECEDENCE + 99)
    WebSocketMessageBrokerConfigurer gatehouseStompConfigurer(
            StompConnections connections, ObjectProvider<SecurityContextHolderStrategy> holder) {
        return new WebSocketMessageBrokerConfigurer() {
            @Override
            public void configureWebSocketTransport(WebSocketTransportRegistration transport) {
                transport.addDecoratorFactory(connections);
            }

            @Override
            public void configureClientOutboundChannel(ChannelRegistration channel) {
                channel.interceptors(new ChannelInterceptor() {
                    @Override
                    public @Nullable Message<?> preSend(Message<?> message, MessageChannel outbound) {
                        return connections.mayDeliver(message) ? message : null;
                    }
                });
            }

            @Override
            public void configureClientInboundChannel(ChannelRegistration channel) {
                channel.interceptors(
                        new StompInterceptor(holder.getIfUnique(SecurityContextHolder::getContextHolderStrategy)));
            }
        };
    }
}
