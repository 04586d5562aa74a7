package dev.gatehouse.spring.internal.reactive;

import dev.gatehouse.spring.RefusalResponse;
import dev.gatehouse.spring.internal.access.ChainMode;
import dev.gatehouse.spring.internal.access.RequestAuthorizer;
import dev.gatehouse.spring.internal.endpoints.Reply;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.web.cors.reactive.CorsUtils;
import org.springframework.web.cors.reactive.PreFlightRequestHandler;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Applies the route's rule, and answers any denial from further in. */
final class RouteWebFilter implements WebFilter, ChainMode.Holder {
    private final RequestAuthorizer authorizer;
    private final ChainMode mode;
    private final ObjectProvider<PreFlightRequestHandler> preflights;

    RouteWebFilter(RequestAuthorizer authorizer, ChainMode mode, ObjectProvider<PreFlightRequestHandler> preflights) {
        this.authorizer = authorizer;
        this.mode = mode;
        this.preflights = preflights;
    }

    @Override
    public ChainMode mode() {
        return mode;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        // WebFlux answers from @CrossOrigin and its like, and runs no handler.
        PreFlightRequestHandler preflight =
                CorsUtils.isPreFlightRequest(exchange.getRequest()) ? preflights.getIfUnique() : null;
        if (preflight != null) {
            return preflight.handlePreFlight(exchange);
        }
        return currentContext()
                .flatMap(context -> authorize(new ReactiveRequestView(exchange), context.getAuthentication(), chain));
    }

    /** Never empty: an anonymous caller has a context with no authentication. */
    static Mono<SecurityContext> currentContext() {
        return ReactiveSecurityContextHolder.getContext().switchIfEmpty(Mono.fromSupplier(SecurityContextImpl::new));
    }

    private Mono<Void> authorize(ReactiveRequestView request, @Nullable Authentication caller, WebFilterChain chain) {
        RefusalResponse refusal = authorizer.authorize(request, caller, mode);
        if (refusal != null) {
            return request.send(Reply.of(refusal));
        }
        return chain.filter(request.exchange())
                .then(Mono.defer(() -> HandledDenials.raiseIfServerError(request.exchange())))
                .onErrorResume(failure -> {
                    boolean isDenial =
                            failure instanceof AccessDeniedException || failure instanceof AuthenticationException;
                    return isDenial
                                    && !request.exchange().getResponse().isCommitted()
                                    && authorizer.answersFor(request, mode)
                            ? request.send(Reply.of(authorizer.denied(request, caller, (RuntimeException) failure)))
                            : Mono.error(failure);
                });
    }
}
