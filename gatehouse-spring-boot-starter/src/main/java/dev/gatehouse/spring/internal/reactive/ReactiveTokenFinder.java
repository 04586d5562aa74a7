package dev.gatehouse.spring.internal.reactive;

import dev.gatehouse.spring.internal.request.PresentedToken;
import dev.gatehouse.spring.internal.request.TokenSources;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.web.server.authentication.ServerAuthenticationConverter;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Finds the token of a WebFlux request, with the app's resolver among the sources.
 *
 * @param resolver null unless a source asks for it
 */
record ReactiveTokenFinder(TokenSources sources, @Nullable ServerAuthenticationConverter resolver) {

    /** Goes on with the request's token, or with null. */
    Mono<Void> withToken(ReactiveRequestView request, Function<@Nullable PresentedToken, Mono<Void>> next) {
        if (resolver == null) {
            return next.apply(sources.find(request, () -> null));
        }
        // The resolver answers later, so a first pass finds out whether its answer is needed.
        AtomicBoolean needed = new AtomicBoolean();
        PresentedToken found = sources.find(request, () -> {
            needed.set(true);
            return null;
        });
        return needed.get()
                ? answerOf(resolver, request.exchange()).flatMap(answer -> next.apply(sources.find(request, answer)))
                : next.apply(found);
    }

    private static Mono<Supplier<@Nullable String>> answerOf(
            ServerAuthenticationConverter resolver, ServerWebExchange exchange) {
        return Mono.defer(() -> resolver.convert(exchange))
                .ofType(BearerTokenAuthenticationToken.class)
                .<Supplier<@Nullable String>>map(bearer -> bearer::getToken)
                .defaultIfEmpty(() -> null)
                .onErrorResume(
                        AuthenticationException.class,
                        refused -> Mono.just(() -> {
                            throw refused;
                        }));
    }
}
