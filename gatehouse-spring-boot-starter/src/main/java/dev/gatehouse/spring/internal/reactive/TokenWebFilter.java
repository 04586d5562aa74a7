package dev.gatehouse.spring.internal.reactive;

import dev.gatehouse.spring.internal.access.AuthenticationOutcome;
import dev.gatehouse.spring.internal.access.RequestAuthenticator;
import dev.gatehouse.spring.internal.endpoints.Reply;
import dev.gatehouse.spring.internal.refusal.OutcomeReporter;
import dev.gatehouse.spring.internal.request.PresentedToken;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import io.micrometer.observation.Observation;
import java.util.function.BooleanSupplier;
import org.springframework.http.CacheControl;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Authenticates the request's token. */
final class TokenWebFilter implements WebFilter {
    private static final String OBSERVATION_KEY = "micrometer.observation";

    private final ReactiveTokenFinder tokens;
    private final RequestAuthenticator authenticator;
    private final BooleanSupplier mayBlock;
    private final boolean proofsBlock;

    TokenWebFilter(
            ReactiveTokenFinder tokens,
            RequestAuthenticator authenticator,
            BooleanSupplier mayBlock,
            boolean proofsBlock) {
        this.tokens = tokens;
        this.authenticator = authenticator;
        this.mayBlock = mayBlock;
        this.proofsBlock = proofsBlock;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return Mono.deferContextual(context -> {
            ReactiveRequestView request = new ReactiveRequestView(exchange);
            context.<Observation>getOrEmpty(OBSERVATION_KEY)
                    .ifPresent(parent -> request.setAttribute(OutcomeReporter.PARENT_OBSERVATION, parent));
            request.setAttribute(GateControl.SEEN_ATTRIBUTE, true);
            return tokens.withToken(
                    request,
                    presented -> presented == null ? chain.filter(exchange) : authenticate(presented, request, chain));
        });
    }

    private Mono<Void> authenticate(PresentedToken presented, ReactiveRequestView request, WebFilterChain chain) {
        if (presented.carrier() == PresentedToken.Carrier.QUERY) {
            ServerHttpResponse response = request.exchange().getResponse();
            response.beforeCommit(
                    () -> Mono.fromRunnable(() -> response.getHeaders().setCacheControl(CacheControl.noStore())));
        }
        return BlockingOffload.run(
                        () -> authenticator.authenticate(request, presented),
                        mayBlock.getAsBoolean() || (proofsBlock && presented.dpop()))
                .flatMap(outcome -> proceed(outcome, request, chain));
    }

    private static Mono<Void> proceed(
            AuthenticationOutcome outcome, ReactiveRequestView request, WebFilterChain chain) {
        if (outcome instanceof AuthenticationOutcome.Refused refused) {
            return request.send(Reply.of(refused.response()));
        }
        // Where there is a token, it alone says who calls, even if it was ignored.
        Mono<SecurityContext> context = outcome instanceof AuthenticationOutcome.Authenticated authenticated
                ? Mono.just(new SecurityContextImpl(authenticated.authentication()))
                : Mono.empty();
        return chain.filter(request.exchange())
                .contextWrite(ReactiveSecurityContextHolder.withSecurityContext(context));
    }
}
