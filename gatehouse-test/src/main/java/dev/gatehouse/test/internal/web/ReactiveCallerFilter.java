package dev.gatehouse.test.internal.web;

import dev.gatehouse.test.internal.authentication.AppAuthenticators;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.ReactorHooks;
import dev.gatehouse.test.internal.run.RunningTest;
import dev.gatehouse.test.internal.run.TestIdentity;
import dev.gatehouse.test.internal.support.Headers;
import dev.gatehouse.test.internal.support.KitBeans;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/**
 * The WebFlux side, in two steps. Outermost, a request loses any identity that a Reactor hook lent it. So an identity
 * that the filter then finds comes from a mutator such as {@code mockJwt()}, and wins over the annotation.
 */
final class ReactiveCallerFilter implements HttpHandlerDecoratorFactory, WebFilter, Ordered {
    private final ApplicationContext context;

    private record Sender(RunningTest test, boolean mock) {}

    private ReactiveCallerFilter(ApplicationContext context) {
        this.context = context;
    }

    static void register(ApplicationContext context, BeanDefinitionRegistry registry) {
        KitBeans.register(registry, ReactiveCallerFilter.class, () -> new ReactiveCallerFilter(context));
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public HttpHandler apply(HttpHandler app) {
        return (request, response) -> {
            boolean mock = isMock(request);
            RunningTest test = mock
                    ? RunningTest.current()
                    : RunningTest.holding(request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION));
            Mono<Void> handled = app.handle(request, response);
            if (test == null) {
                return handled;
            }
            return handled.contextWrite(reactor -> (test.identity() == null ? reactor : ReactorHooks.cleared(reactor))
                    .put(Sender.class, new Sender(test, mock)));
        };
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain app) {
        WebFilterChain chain = prepared -> withTokenMoved(prepared).flatMap(app::filter);
        return Mono.deferContextual(reactor -> {
            if (!reactor.hasKey(Sender.class)) {
                noteRefusal(null, exchange);
                return chain.filter(exchange);
            }
            Sender sender = reactor.get(Sender.class);
            return sender.mock()
                    ? filterMock(sender.test(), withHostForProof(sender.test(), exchange), chain, reactor)
                    : watch(sender.test(), exchange, chain);
        });
    }

    private Mono<Void> filterMock(
            RunningTest test, ServerWebExchange exchange, WebFilterChain chain, ContextView reactor) {
        Object client = test.authorizedClient();
        WebFilterChain rest = client == null ? chain : AuthorizedClients.authorize(client, chain);
        TestIdentity identity = test.identity();
        boolean otherCaller = reactor.hasKey(SecurityContext.class);
        if (identity != null && identity.credential() != null) {
            return watch(test, carryToken(exchange, identity.credential(), otherCaller), rest);
        }
        Mono<Void> handled = watch(test, exchange, rest);
        return identity == null || otherCaller
                ? handled
                : handled.contextWrite(inner -> ReactorHooks.withAuthentication(inner, identity.authentication()));
    }

    /** A DPoP proof names a whole address, and a mock request has only a path. It gets the host that MockMvc uses. */
    private static ServerWebExchange withHostForProof(RunningTest test, ServerWebExchange exchange) {
        ServerHttpRequest request = exchange.getRequest();
        IssuedToken annotated = test.credential();
        boolean proves = request.getHeaders().getFirst(IssuedToken.PROOF_HEADER) != null
                || (annotated != null && annotated.isBound());
        if (!proves || request.getURI().getHost() != null) {
            return exchange;
        }
        URI whole = URI.create("http://localhost/").resolve(request.getURI());
        return exchange.mutate().request(changed -> changed.uri(whole)).build();
    }

    private static ServerWebExchange carryToken(
            ServerWebExchange exchange, IssuedToken credential, boolean otherCaller) {
        ServerHttpRequest request = exchange.getRequest();
        String given = request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
        if (given != null && !given.equals(credential.authorization())) {
            return exchange;
        }
        return exchange.mutate()
                .request(changed -> changed.headers(headers -> {
                    Headers.remove(headers, HttpHeaders.AUTHORIZATION);
                    if (!otherCaller) {
                        credential.addTo(headers, request.getMethod(), request.getURI());
                    }
                }))
                .build();
    }

    private void noteRefusal(@Nullable RunningTest test, ServerWebExchange exchange) {
        ServerHttpRequest request = exchange.getRequest();
        exchange.getResponse()
                .beforeCommit(() -> Mono.fromRunnable(() -> {
                    HttpStatusCode status = exchange.getResponse().getStatusCode();
                    Refusals.note(
                            context,
                            test,
                            request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION),
                            request.getMethod() + " " + request.getPath(),
                            status == null ? 200 : status.value());
                }));
    }

    private Mono<Void> watch(RunningTest test, ServerWebExchange exchange, WebFilterChain chain) {
        noteRefusal(test, exchange);
        ServerHttpRequest request = exchange.getRequest();
        IssuedToken credential = test.find(request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION));
        if (credential == null || IssuerStubs.find(context) == null) {
            return chain.filter(exchange);
        }
        AppAuthenticators authenticators = AppAuthenticators.in(context);
        return chainFor(exchange).flatMap(taker -> {
            authenticators.watch(test, credential, taker.orElse(null), request.getMethod() + " " + request.getPath());
            return chain.filter(exchange);
        });
    }

    private Mono<ServerWebExchange> withTokenMoved(ServerWebExchange exchange) {
        ServerHttpRequest request = exchange.getRequest();
        String authorization = request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
        IssuerStubs stubs = authorization == null ? null : IssuerStubs.find(context);
        if (stubs == null || !stubs.isMovable(authorization)) {
            return Mono.just(exchange);
        }
        return chainFor(exchange)
                .flatMap(taker -> MovedTokenExchanges.of(
                        exchange,
                        AppAuthenticators.in(context)
                                .intake(
                                        taker.orElse(null),
                                        request.getMethod().name(),
                                        request.getPath()
                                                .pathWithinApplication()
                                                .value())));
    }

    private Mono<Optional<SecurityWebFilterChain>> chainFor(ServerWebExchange exchange) {
        return Flux.fromIterable(AppAuthenticators.in(context).chains())
                .ofType(SecurityWebFilterChain.class)
                .filterWhen(candidate -> candidate.matches(exchange))
                .next()
                .singleOptional();
    }

    private static boolean isMock(ServerHttpRequest request) {
        return request instanceof ServerHttpRequestDecorator decorator
                ? isMock(decorator.getDelegate())
                : request instanceof MockServerHttpRequest;
    }

    /** Apart, because Spring Security's client library is optional. */
    private static final class AuthorizedClients {
        static WebFilterChain authorize(Object authorized, WebFilterChain chain) {
            OAuth2AuthorizedClient client = (OAuth2AuthorizedClient) authorized;
            // The mutator hands out its filter only by adding it to a server that is being built.
            List<WebFilter> filters = new ArrayList<>();
            WebHttpHandlerBuilder scratch = WebHttpHandlerBuilder.webHandler(unused -> Mono.empty());
            SecurityMockServerConfigurers.mockOAuth2Client()
                    .clientRegistration(client.getClientRegistration())
                    .principalName(client.getPrincipalName())
                    .accessToken(client.getAccessToken())
                    .beforeServerCreated(scratch);
            scratch.filters(filters::addAll);
            return exchange ->
                    exchange.getAttributes().values().stream().anyMatch(OAuth2AuthorizedClient.class::isInstance)
                            ? chain.filter(exchange)
                            : filters.get(0).filter(exchange, chain);
        }
    }
}
