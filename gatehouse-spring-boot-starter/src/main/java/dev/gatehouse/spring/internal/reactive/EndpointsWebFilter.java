package dev.gatehouse.spring.internal.reactive;

import dev.gatehouse.spring.internal.endpoints.OwnEndpoints;
import dev.gatehouse.spring.internal.endpoints.Reply;
import java.util.List;
import java.util.Objects;
import org.springframework.core.Ordered;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Serves Gatehouse's own endpoints. */
final class EndpointsWebFilter implements WebFilter, Ordered {
    private final OwnEndpoints endpoints;
    private final boolean enabled;

    EndpointsWebFilter(OwnEndpoints endpoints, boolean enabled) {
        this.enabled = enabled;
        this.endpoints = endpoints;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        if (!enabled) {
            return chain.filter(exchange);
        }
        ReactiveRequestView request = new ReactiveRequestView(exchange);
        String path = request.path().value();
        if (endpoints.isLogout(request.method(), path)) {
            return exchange.getFormData()
                    .map(form -> form.getOrDefault(OwnEndpoints.LOGOUT_PARAMETER, List.of()).stream()
                            .filter(Objects::nonNull)
                            .toList())
                    // A form that is too large or malformed holds no token.
                    .onErrorReturn(List.of())
                    .publishOn(BlockingOffload.BLOCKING)
                    .map(endpoints::logOut)
                    .flatMap(request::send);
        }
        Reply metadata = endpoints.metadata(request.method(), path);
        return metadata == null ? chain.filter(exchange) : request.send(metadata);
    }

    @Override
    public int getOrder() {
        return OwnEndpoints.FILTER_ORDER;
    }
}
