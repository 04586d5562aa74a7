package dev.gatehouse.test.internal.matrix.http;

import dev.gatehouse.test.internal.run.ReactorHooks;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.csrf.CsrfWebFilter;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The outermost WebFlux filter: notes which handler a matrix request met, and why it was refused or failed. */
final class ReactiveProbe implements WebFilter, Ordered {
    private final Probe probe;

    ReactiveProbe(Probe probe) {
        this.probe = probe;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange web, WebFilterChain chain) {
        Exchange exchange = probe.find(web.getRequest().getHeaders().getFirst(Probe.HEADER));
        if (exchange == null) {
            return chain.filter(web);
        }
        if (!exchange.sent.isSafe()) {
            // Anyone can get a CSRF token, so the 403 for lacking one would only hide the rule behind it.
            CsrfWebFilter.skipExchange(web);
        }
        exchange.watch(web.getAttributes(), () -> web.getResponse().getHeaders().getFirst(HttpHeaders.CONTENT_TYPE));
        // Spring's hook would lend a @WithMockUser of the test's class to every column.
        return noteChain(exchange, web)
                .then(Mono.defer(() -> chain.filter(web)))
                .doOnError(exchange::failed)
                .contextWrite(ReactorHooks::cleared);
    }

    /** The name only groups the checks of the whole app, so the request must not fail for it. */
    private Mono<?> noteChain(Exchange exchange, ServerWebExchange web) {
        return probe.chains().isEmpty()
                ? Mono.empty()
                : Flux.fromIterable(probe.chains().entrySet())
                        .filterWhen(named -> ((SecurityWebFilterChain) named.getValue()).matches(web), 1)
                        .next()
                        .doOnNext(named -> exchange.tookChain(named.getKey()))
                        .onErrorComplete();
    }
}
