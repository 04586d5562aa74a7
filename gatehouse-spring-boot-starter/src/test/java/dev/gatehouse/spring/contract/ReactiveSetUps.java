package dev.gatehouse.spring.contract;

import dev.gatehouse.spring.ReactiveGatehouse;
import java.net.URI;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.firewall.ServerWebExchangeFirewall;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatcher.MatchResult;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.DispatcherHandler;
import org.springframework.web.reactive.config.PathMatchConfigurer;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

/** The WebFlux app of an {@link AppSetUp}, with every way to send a request on. */
@RestController
class ReactiveSetUps implements WebFluxConfigurer {
    private final AppSetUp setUp;

    ReactiveSetUps(Environment environment) {
        setUp = AppSetUp.of(Stack.WEBFLUX, environment);
    }

    @Override
    public void configurePathMatching(PathMatchConfigurer paths) {
        paths.setUseCaseSensitiveMatch(!setUp.ignoresCase());
    }

    @Bean
    @ConditionalOnExpression("'${setup.chain}' != 'DEFAULT'")
    SecurityWebFilterChain own(ServerHttpSecurity http, ReactiveGatehouse gatehouse) {
        if (setUp.chain() == AppSetUp.Chain.OWN_RULES) {
            return gatehouse
                    .applyTo(http)
                    .authorizeExchange(rules -> rules.anyExchange().permitAll())
                    .build();
        }
        return gatehouse
                .applyTo(http.securityMatcher(exchange -> {
                    String path = exchange.getRequest().getPath().value();
                    boolean covered = setUp.chain() == AppSetUp.Chain.API_ONLY
                            ? path.contains("/api/")
                            : !path.contains("/admin");
                    return covered ? MatchResult.match() : MatchResult.notMatch();
                }))
                .build();
    }

    @Bean
    @ConditionalOnProperty("setup.lax-firewall")
    static ServerWebExchangeFirewall lax() {
        return ServerWebExchangeFirewall.INSECURE_NOOP;
    }

    @Bean
    static RouterFunction<ServerResponse> function(GuardedHandlers handlers) {
        return RouterFunctions.route()
                .DELETE("/open/function", request -> ServerResponse.ok().bodyValue(handlers.run("owner")))
                .GET("/function", request -> ServerResponse.ok().bodyValue(handlers.run("function")))
                .build();
    }

    /** Like most filters that an app declares, it runs after Spring Security. */
    @Bean
    static WebFilter rewriting() {
        return (exchange, chain) -> {
            String method = exchange.getRequest().getHeaders().getFirst("X-Method");
            if (method != null) {
                return chain.filter(exchange.mutate()
                        .request(request -> request.method(HttpMethod.valueOf(method)))
                        .build());
            }
            return chain.filter(
                    exchange.getRequest().getPath().value().endsWith("/rewrite") ? redirected(exchange) : exchange);
        };
    }

    @GetMapping({"/open/forward", "/api/open/forward"})
    Mono<Void> forward(ServerWebExchange exchange) {
        return exchange.getApplicationContext().getBean(DispatcherHandler.class).handle(redirected(exchange));
    }

    private static ServerWebExchange redirected(ServerWebExchange exchange) {
        String to = exchange.getRequest().getPath().contextPath().value()
                + exchange.getRequest().getHeaders().getFirst("X-To");
        return exchange.mutate()
                .request(request -> request.uri(URI.create("http://127.0.0.1" + to)))
                .build();
    }
}
