package dev.gatehouse.test.internal.authentication.trust;

import dev.gatehouse.test.internal.issuers.IssuerStub;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.issuers.LocalServers;
import dev.gatehouse.test.internal.issuers.Redirects;
import dev.gatehouse.test.internal.support.LibraryInternals.PrivateField;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.converter.Converter;
import org.springframework.http.HttpRequest;
import org.springframework.http.RequestEntity;
import org.springframework.http.client.support.HttpRequestWrapper;
import org.springframework.mock.http.client.reactive.MockClientHttpRequest;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ExchangeStrategies;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Sends each introspection call to the issuer that made its token. The kit's tokens go to the kit's issuer. Other tokens
 * go to the app's own address, if that was kept, or if it was redirected and a server has since started there on loopback.
 */
record IntrospectionRouter(IssuerStubs stubs) {
    private static final List<PrivateField> CLIENTS = List.of(
            PrivateField.INTROSPECTOR_REQUESTS,
            PrivateField.INTROSPECTOR_REST_CLIENT,
            PrivateField.INTROSPECTOR_WEB_CLIENT);

    static boolean fits(Object object) {
        return CLIENTS.stream().anyMatch(field -> field.isIn(object));
    }

    void addTo(Object introspector) {
        if (PrivateField.INTROSPECTOR_REQUESTS.isIn(introspector)) {
            PrivateField.INTROSPECTOR_REQUESTS.<Converter<String, RequestEntity<?>>>update(
                    introspector, own -> token -> {
                        RequestEntity<?> request = own.convert(token);
                        URI other = request == null ? null : reroute(token, () -> request.getUrl());
                        return other == null || request == null
                                ? request
                                : RequestEntity.post(other)
                                        .headers(headers -> request.getHeaders().forEach(headers::addAll))
                                        .body(Objects.requireNonNull(request.getBody()));
                    });
        } else if (PrivateField.INTROSPECTOR_REST_CLIENT.isIn(introspector)) {
            PrivateField.INTROSPECTOR_REST_CLIENT.<RestClient>update(
                    introspector,
                    own -> own.mutate()
                            .requestInterceptor((request, body, execution) -> execution.execute(
                                    rerouted(request, new String(body, StandardCharsets.UTF_8)), body))
                            .build());
        } else {
            WebClients.addTo(introspector, this);
        }
    }

    private HttpRequest rerouted(HttpRequest request, String form) {
        URI other = reroute(tokenIn(form), request::getURI);
        return other == null
                ? request
                : new HttpRequestWrapper(request) {
                    @Override
                    public URI getURI() {
                        return other;
                    }
                };
    }

    /** Returns null if the call may go where it is going. */
    private @Nullable URI reroute(String token, Supplier<URI> destination) {
        IssuerStub stub = stubs.stockIfCreated();
        if (stub == null) {
            return null;
        }
        URI ofStub = stub.issuer().introspectionUri();
        if (stub.hasMinted(token)) {
            return ofStub;
        }
        String original = stubs.redirects().original(Redirects.INTROSPECTION_URI);
        return stubs.keepsLocalIssuers()
                        && LocalServers.isRunning(original)
                        && destination.get().equals(ofStub)
                ? LocalServers.parse(original)
                : null;
    }

    private static String tokenIn(String form) {
        return Stream.of(form.split("&"))
                .filter(field -> field.startsWith("token="))
                .map(field -> URLDecoder.decode(field.substring("token=".length()), StandardCharsets.UTF_8))
                .findFirst()
                .orElse("");
    }

    /** Apart, because WebFlux is optional. */
    private static final class WebClients {
        static void addTo(Object introspector, IntrospectionRouter router) {
            PrivateField.INTROSPECTOR_WEB_CLIENT.<WebClient>update(
                    introspector,
                    own -> own.mutate()
                            .filter((request, next) -> formOf(request)
                                    .publishOn(Schedulers.boundedElastic())
                                    .mapNotNull(form -> router.reroute(tokenIn(form), request::url))
                                    .map(other -> ClientRequest.from(request)
                                            .url(other)
                                            .build())
                                    .defaultIfEmpty(request)
                                    .flatMap(next::exchange))
                            .build());
        }

        private static Mono<String> formOf(ClientRequest request) {
            MockClientHttpRequest copy = new MockClientHttpRequest(request.method(), request.url());
            return request.writeTo(copy, ExchangeStrategies.withDefaults()).then(Mono.defer(copy::getBodyAsString));
        }
    }
}
