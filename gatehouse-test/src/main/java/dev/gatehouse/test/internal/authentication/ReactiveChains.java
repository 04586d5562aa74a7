package dev.gatehouse.test.internal.authentication;

import dev.gatehouse.test.internal.support.LibraryInternals.PrivateField;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.authentication.ReactiveAuthenticationManagerResolver;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.authentication.ServerAuthenticationConverter;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.ServerWebExchangeDecorator;
import reactor.core.publisher.Mono;

/** Finds the bearer filters of WebFlux chains. */
final class ReactiveChains {
    private ReactiveChains() {}

    static Map<Object, InspectedChain> chains(ApplicationContext context, @Nullable BearerAuthenticator starter) {
        Map<Object, InspectedChain> chains = new LinkedHashMap<>();
        context.getBeanProvider(SecurityWebFilterChain.class)
                .orderedStream()
                .forEach(chain -> chains.put(
                        chain,
                        InspectedChain.of(
                                chain.getWebFilters().toStream().toList(), starter, StockFilter::authenticatorOf)));
        return chains;
    }

    /** WebFlux has one filter class for every kind of login, so its converter tells which kind it is. */
    private record StockFilter(
            ServerAuthenticationConverter converter, ReactiveAuthenticationManagerResolver<ServerWebExchange> resolver)
            implements BearerAuthenticator {

        static @Nullable BearerAuthenticator authenticatorOf(Object filter) {
            if (!(filter instanceof AuthenticationWebFilter)) {
                return null;
            }
            Object converter = Objects.requireNonNull(PrivateField.WEB_FILTER_CONVERTER.read(filter));
            String type = converter.getClass().getName();
            if (type.startsWith("org.springframework.")
                    && !type.endsWith(".ServerBearerTokenAuthenticationConverter")) {
                return null;
            }
            return new StockFilter(
                    (ServerAuthenticationConverter) converter,
                    Objects.requireNonNull(PrivateField.WEB_FILTER_RESOLVER.read(filter)));
        }

        @Override
        public Object tokenResolver() {
            return converter;
        }

        /** The app's own converter may take tokens from elsewhere. If it feeds a JWT manager, its result is known. */
        private static Mono<Authentication> asBearer(ReactiveAuthenticationManager manager, String token) {
            return PrivateField.REACTIVE_JWT_CONVERTER.isIn(manager)
                    ? Mono.just(new BearerTokenAuthenticationToken(token))
                    : Mono.empty();
        }

        @Override
        public @Nullable Authentication authenticate(String token) {
            ServerWebExchange exchange = MockServerWebExchange.from(
                    MockServerHttpRequest.get("/").header(HttpHeaders.AUTHORIZATION, "Bearer " + token));
            // A decoder may read the current exchange, which Spring Security puts into the Reactor context.
            AtomicBoolean read = new AtomicBoolean();
            ServerWebExchange watched = new ServerWebExchangeDecorator(exchange) {
                @Override
                public ServerHttpRequest getRequest() {
                    read.set(true);
                    return super.getRequest();
                }
            };
            return Mono.defer(() -> resolver.resolve(exchange))
                    .onErrorComplete()
                    .flatMap(manager -> converter
                            .convert(exchange)
                            .switchIfEmpty(Mono.defer(() -> asBearer(manager, token)))
                            .flatMap(manager::authenticate))
                    .contextWrite(reactor -> reactor.put(ServerWebExchange.class, watched))
                    .onErrorMap(RuntimeException.class, refusal -> read.get() ? new NeedsRealRequest(refusal) : refusal)
                    .block(DEADLINE);
        }
    }
}
