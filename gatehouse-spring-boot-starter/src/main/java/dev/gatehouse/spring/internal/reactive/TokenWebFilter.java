package dev.gatehouse.spring.internal.reactive;

import dev.gatehouse.spring.internal.answer.Signals;
import dev.gatehouse.spring.internal.endpoints.Reply;
import dev.gatehouse.spring.internal.gate.Admission;
import dev.gatehouse.spring.internal.gate.Gate;
import dev.gatehouse.spring.internal.request.Credential;
import io.micrometer.observation.Observation;
import java.util.function.BooleanSupplier;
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

    private final Gate gate;
    private final BooleanSupplier mayBlock;
    private final boolean proofsBlock;

    TokenWebFilter(Gate gate, BooleanSupplier mayBlock, boolean proofsBlock) {
        this.gate = gate;
        this.mayBlock = mayBlock;
        this.proofsBlock = proofsBlock;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return Mono.deferContextual(context -> {
            ReactiveGateRequest request = new ReactiveGateRequest(exchange);
            context.<Observation>getOrEmpty(OBSERVATION_KEY)
                    .ifPresent(parent -> request.setAttribute(Signals.PARENT_OBSERVATION, parent));
            Credential credential = gate.find(request);
            if (credential == null) {
                return chain.filter(exchange);
            }
            return BlockingOffload.run(
                            () -> gate.admit(request, credential),
                            mayBlock.getAsBoolean() || (proofsBlock && credential.dpop()))
                    .flatMap(admission -> proceed(admission, request, chain));
        });
    }

    private static Mono<Void> proceed(Admission admission, ReactiveGateRequest request, WebFilterChain chain) {
        if (admission instanceof Admission.Refused refused) {
            return request.send(Reply.of(refused.response()));
        }
        // Where there is a token, it alone says who calls, even if it was ignored.
        Mono<SecurityContext> context = admission instanceof Admission.Admitted admitted
                ? Mono.just(new SecurityContextImpl(admitted.authentication()))
                : Mono.empty();
        return chain.filter(request.exchange())
                .contextWrite(ReactiveSecurityContextHolder.withSecurityContext(context));
    }
}
