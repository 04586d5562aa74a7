package dev.gatehouse.spring.internal.reactive;

import java.util.List;
import org.springframework.context.ApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.GenericApplicationListener;
import org.springframework.context.event.GenericApplicationListenerAdapter;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.security.authentication.AuthenticationEventPublisher;
import org.springframework.security.authentication.DefaultAuthenticationEventPublisher;
import org.springframework.security.authentication.event.AuthenticationFailureBadCredentialsEvent;
import org.springframework.security.authentication.event.AuthenticationFailureServiceExceptionEvent;
import org.springframework.security.authentication.event.AuthenticationSuccessEvent;

/** Finds out whether publishing an authentication event runs code of the app's, which may block. */
final class AuthenticationListeners {
    private static final List<Class<?>> EVENTS = List.of(
            AuthenticationSuccessEvent.class,
            AuthenticationFailureBadCredentialsEvent.class,
            AuthenticationFailureServiceExceptionEvent.class);

    private AuthenticationListeners() {}

    static boolean existIn(ApplicationContext context) {
        AuthenticationEventPublisher publisher =
                context.getBeanProvider(AuthenticationEventPublisher.class).getIfUnique();
        return (publisher != null && !(publisher instanceof DefaultAuthenticationEventPublisher))
                || !(context instanceof AbstractApplicationContext known)
                || known.getApplicationListeners().stream()
                        .map(GenericApplicationListenerAdapter::new)
                        .anyMatch(AuthenticationListeners::wantsThem);
    }

    /** Spring's own listeners for every event do not count, or every app would pay for a change of thread. */
    private static boolean wantsThem(GenericApplicationListener listener) {
        return EVENTS.stream().map(ResolvableType::forClass).anyMatch(listener::supportsEventType)
                && !listener.supportsEventType(ResolvableType.forClass(ContextRefreshedEvent.class));
    }
}
