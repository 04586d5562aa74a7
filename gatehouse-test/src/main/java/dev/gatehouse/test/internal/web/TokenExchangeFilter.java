package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.run.RunningTest;
import org.springframework.core.env.Environment;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import reactor.core.publisher.Mono;

/** Adds the test's token to the requests of a {@code WebTestClient}. */
public final class TokenExchangeFilter implements ExchangeFilterFunction {
    private final OutgoingRequests outgoing;

    public TokenExchangeFilter(Environment environment) {
        outgoing = new OutgoingRequests(environment);
    }

    @Override
    public Mono<ClientResponse> filter(ClientRequest request, ExchangeFunction next) {
        RunningTest test = RunningTest.current();
        if (test == null) {
            return next.exchange(request);
        }
        ClientRequest prepared = ClientRequest.from(request)
                .headers(headers -> outgoing.prepare(test, headers, request.method(), request.url()))
                .build();
        return next.exchange(prepared).flatMap(response -> {
            AssertionError failure = test.takeFailure();
            return failure == null ? Mono.just(response) : Mono.error(failure);
        });
    }
}
