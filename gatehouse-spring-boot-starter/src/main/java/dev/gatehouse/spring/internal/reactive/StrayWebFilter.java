package dev.gatehouse.spring.internal.reactive;

import dev.gatehouse.spring.RefusalResponse;
import dev.gatehouse.spring.internal.access.Gate;
import dev.gatehouse.spring.internal.endpoints.OwnEndpoints;
import dev.gatehouse.spring.internal.endpoints.Reply;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import org.springframework.core.Ordered;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Keeps a listed route closed when the app's own chains leave it out. */
final class StrayWebFilter implements WebFilter, Ordered {
    private final Gate gate;

    StrayWebFilter(Gate gate) {
        this.gate = gate;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        if (exchange.getAttribute(GateControl.SEEN_ATTRIBUTE) != null) {
            return chain.filter(exchange);
        }
        ReactiveRequestView request = new ReactiveRequestView(exchange);
        return RouteWebFilter.currentContext().flatMap(context -> {
            RefusalResponse refusal = gate.authorizeStray(request, context.getAuthentication());
            return refusal == null ? chain.filter(exchange) : request.send(Reply.of(refusal));
        });
    }

    /** Just after Spring Security's filters. */
    @Override
    public int getOrder() {
        return OwnEndpoints.FILTER_ORDER + 2;
    }
}
