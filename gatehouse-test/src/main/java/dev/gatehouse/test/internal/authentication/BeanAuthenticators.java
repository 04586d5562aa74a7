package dev.gatehouse.test.internal.authentication;

import dev.gatehouse.test.internal.support.Libraries;
import dev.gatehouse.test.internal.support.Mocks;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationProvider;
import org.springframework.security.oauth2.server.resource.authentication.JwtReactiveAuthenticationManager;
import org.springframework.security.oauth2.server.resource.authentication.OpaqueTokenAuthenticationProvider;
import org.springframework.security.oauth2.server.resource.authentication.OpaqueTokenReactiveAuthenticationManager;
import org.springframework.security.oauth2.server.resource.authentication.ReactiveJwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenIntrospector;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector;

/** For a context with no bearer filter, puts the app's beans together as Spring Security's default wiring would. */
final class BeanAuthenticators {
    private BeanAuthenticators() {}

    static List<BearerAuthenticator> find(ApplicationContext context) {
        List<BearerAuthenticator> authenticators = new ArrayList<>();
        // Without a web stack Boot makes decoders of both kinds. The app's converter tells which kind is its own.
        if (Libraries.REACTOR && has(context, ReactiveJwtAuthenticationConverter.class)) {
            Reactive.addTo(authenticators, context);
        }
        if (authenticators.isEmpty()) {
            addBlocking(authenticators, context);
        }
        if (authenticators.isEmpty() && Libraries.REACTOR) {
            Reactive.addTo(authenticators, context);
        }
        return authenticators;
    }

    static List<Object> mocks(ApplicationContext context) {
        return Stream.of(
                        JwtDecoder.class,
                        ReactiveJwtDecoder.class,
                        OpaqueTokenIntrospector.class,
                        ReactiveOpaqueTokenIntrospector.class)
                .<Object>flatMap(type -> context.getBeanProvider(type).stream())
                .filter(Mocks::isMock)
                .toList();
    }

    private static void addBlocking(List<BearerAuthenticator> authenticators, ApplicationContext context) {
        context.getBeanProvider(JwtDecoder.class).ifUnique(decoder -> {
            var provider = new JwtAuthenticationProvider(decoder);
            context.getBeanProvider(JwtAuthenticationConverter.class).ifUnique(provider::setJwtAuthenticationConverter);
            authenticators.add(token -> provider.authenticate(new BearerTokenAuthenticationToken(token)));
        });
        context.getBeanProvider(OpaqueTokenIntrospector.class).ifUnique(introspector -> {
            var provider = new OpaqueTokenAuthenticationProvider(introspector);
            context.getBeanProvider(OpaqueTokenAuthenticationConverter.class)
                    .ifUnique(provider::setAuthenticationConverter);
            authenticators.add(token -> provider.authenticate(new BearerTokenAuthenticationToken(token)));
        });
    }

    private static boolean has(ApplicationContext context, Class<?> type) {
        return context.getBeanNamesForType(type).length > 0;
    }

    private static final class Reactive {
        static void addTo(List<BearerAuthenticator> authenticators, ApplicationContext context) {
            context.getBeanProvider(ReactiveJwtDecoder.class).ifUnique(decoder -> {
                var manager = new JwtReactiveAuthenticationManager(decoder);
                context.getBeanProvider(ReactiveJwtAuthenticationConverter.class)
                        .ifUnique(manager::setJwtAuthenticationConverter);
                authenticators.add(blocking(manager));
            });
            context.getBeanProvider(ReactiveOpaqueTokenIntrospector.class).ifUnique(introspector -> {
                var manager = new OpaqueTokenReactiveAuthenticationManager(introspector);
                context.getBeanProvider(ReactiveOpaqueTokenAuthenticationConverter.class)
                        .ifUnique(manager::setAuthenticationConverter);
                authenticators.add(blocking(manager));
            });
        }

        private static BearerAuthenticator blocking(ReactiveAuthenticationManager manager) {
            return token -> manager.authenticate(new BearerTokenAuthenticationToken(token))
                    .block(BearerAuthenticator.DEADLINE);
        }
    }
}
