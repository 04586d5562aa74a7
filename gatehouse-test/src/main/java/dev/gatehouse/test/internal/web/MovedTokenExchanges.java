package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.authentication.TokenIntake;
import dev.gatehouse.test.internal.run.TokenCarrier;
import dev.gatehouse.test.internal.run.TokenCarrier.Kind;
import dev.gatehouse.test.internal.support.Headers;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpCookie;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.security.web.server.authentication.ServerAuthenticationConverter;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.util.UriComponentsBuilder;
import org.springframework.web.util.UriUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The WebFlux twin of {@code MovedTokenRequest}. */
final class MovedTokenExchanges {
    private static final String SENT = MovedTokenExchanges.class.getName();

    private MovedTokenExchanges() {}

    static Mono<ServerWebExchange> of(ServerWebExchange exchange, TokenIntake intake) {
        if (intake.candidates().isEmpty()) {
            return Mono.just(exchange);
        }
        String authorization =
                Objects.requireNonNull(exchange.getRequest().getHeaders().getFirst(HttpHeaders.AUTHORIZATION));
        String token = authorization.substring("Bearer ".length());
        exchange.getAttributes().put(SENT, authorization);
        Flux<ServerWebExchange> moved =
                Flux.fromIterable(intake.candidates()).map(carrier -> move(exchange, carrier, token));
        if (!(intake.resolver() instanceof ServerAuthenticationConverter resolver)) {
            return moved.next();
        }
        return moved.startWith(exchange)
                .concatMap(trial -> Mono.defer(() -> resolver.convert(trial))
                        .filter(found -> token.equals(found.getCredentials()))
                        .map(found -> trial)
                        .onErrorComplete())
                .next()
                .defaultIfEmpty(exchange);
    }

    static @Nullable String authorizationAsSent(ServerWebExchange exchange) {
        return exchange.getAttributes().get(SENT) instanceof String sent
                ? sent
                : exchange.getRequest().getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
    }

    private static ServerWebExchange move(ServerWebExchange exchange, TokenCarrier carrier, String token) {
        ServerHttpRequest request = exchange.getRequest();
        String name = carrier.name();
        // A copy, since mutate() would change the headers of the request itself.
        HttpHeaders headers = new HttpHeaders();
        request.getHeaders().forEach(headers::addAll);
        Headers.remove(headers, HttpHeaders.AUTHORIZATION);
        MultiValueMap<String, HttpCookie> cookies = new LinkedMultiValueMap<>(request.getCookies());
        MultiValueMap<String, String> query = new LinkedMultiValueMap<>(request.getQueryParams());
        UriComponentsBuilder uri = UriComponentsBuilder.fromUri(request.getURI());
        if (carrier.kind() == Kind.HEADER && headers.getFirst(name) == null) {
            headers.set(name, carrier.prefix() + token);
        } else if (carrier.kind() == Kind.COOKIE && !cookies.containsKey(name)) {
            cookies.add(name, new HttpCookie(name, token));
            headers.add(HttpHeaders.COOKIE, name + "=" + token);
        } else if (carrier.kind() == Kind.QUERY && !query.containsKey(name)) {
            query.add(name, token);
            uri.queryParam(name, UriUtils.encode(token, StandardCharsets.UTF_8));
        }
        URI address = URI.create(uri.build().toUriString());
        ServerHttpRequest moved = new ServerHttpRequestDecorator(request) {
            @Override
            public HttpHeaders getHeaders() {
                return headers;
            }

            @Override
            public MultiValueMap<String, HttpCookie> getCookies() {
                return cookies;
            }

            @Override
            public MultiValueMap<String, String> getQueryParams() {
                return query;
            }

            @Override
            public URI getURI() {
                return address;
            }
        };
        return exchange.mutate().request(moved).build();
    }
}
