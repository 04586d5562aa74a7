package dev.gatehouse.spring.internal.reactive;

import dev.gatehouse.spring.RefusalResponse;
import dev.gatehouse.spring.internal.access.RequestAuthorizer;
import dev.gatehouse.spring.internal.endpoints.OwnEndpoints;
import dev.gatehouse.spring.internal.endpoints.Reply;
import dev.gatehouse.spring.internal.routes.Destination;
import dev.gatehouse.spring.internal.routes.Route;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.core.Ordered;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Applies the listed routes that no filter chain has applied to this request. */
final class RouteGuardWebFilter implements WebFilter, Ordered {
    private final RequestAuthorizer authorizer;

    RouteGuardWebFilter(RequestAuthorizer authorizer) {
        this.authorizer = authorizer;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        ReactiveRequestView request = new ReactiveRequestView(exchange);
        return guard(request, Destination.at(request.path()), () -> chain.filter(exchange));
    }

    /** Goes on with {@code next} if the request may reach the destination. Otherwise it refuses, and is empty. */
    <T> Mono<T> guard(ReactiveRequestView request, Destination destination, Supplier<Mono<T>> next) {
        List<Route> unmet = authorizer.unmetRoutes(request, destination);
        if (unmet.isEmpty()) {
            return next.get();
        }
        return RouteWebFilter.currentContext().flatMap(context -> {
            RefusalResponse refusal = authorizer.authorize(request, context.getAuthentication(), unmet);
            return refusal == null
                    ? next.get()
                    : request.send(Reply.of(refusal)).then(Mono.empty());
        });
    }

    /** Just after Spring Security's filters. */
    @Override
    public int getOrder() {
        return OwnEndpoints.FILTER_ORDER + 2;
    }
}
