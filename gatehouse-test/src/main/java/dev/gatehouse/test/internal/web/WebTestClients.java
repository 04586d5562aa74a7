package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.support.KitBeans;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.webtestclient.autoconfigure.WebTestClientBuilderCustomizer;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import reactor.core.publisher.Mono;

/** Adds the token to the requests of the {@code WebTestClient} that Boot sets up. */
record WebTestClients(OutgoingRequests outgoing) implements ExchangeFilterFunction {
    static final String CUSTOMIZER =
            "org.springframework.boot.webtestclient.autoconfigure.WebTestClientBuilderCustomizer";

    static void register(BeanDefinitionRegistry registry, OutgoingRequests outgoing) {
        KitBeans.register(
                registry,
                WebTestClientBuilderCustomizer.class,
                () -> builder -> builder.filter(new WebTestClients(outgoing)));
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
