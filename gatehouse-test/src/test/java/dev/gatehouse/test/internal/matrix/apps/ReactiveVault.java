package dev.gatehouse.test.internal.matrix.apps;

import dev.gatehouse.test.internal.matrix.apps.Mistakes.Mistake;
import java.util.function.BiPredicate;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.config.web.server.SecurityWebFiltersOrder;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.oauth2.server.resource.web.server.authentication.ServerBearerTokenAuthenticationConverter;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.context.WebSessionServerSecurityContextRepository;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatcher;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatcher.MatchResult;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import org.springframework.web.filter.reactive.UrlHandlerFilter;
import org.springframework.web.server.WebSession;
import reactor.core.publisher.Mono;

/** A stock WebFlux app that is sound until a test plants a mistake. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableReactiveMethodSecurity
@Import(Vault.class)
public class ReactiveVault {

    @Bean
    @Order(1)
    SecurityWebFilterChain partnerChain(ServerHttpSecurity http, Mistakes mistakes) {
        return http.securityMatcher(ServerWebExchangeMatchers.pathMatchers("/partner/**"))
                .authorizeExchange(routes -> routes.anyExchange().authenticated())
                .oauth2ResourceServer(server -> server.jwt(
                        jwt -> jwt.jwtDecoder(token -> Mono.fromSupplier(() -> mistakes.decode(token, false)))))
                .build();
    }

    @Bean
    SecurityWebFilterChain vaultChain(ServerHttpSecurity http, Mistakes mistakes) {
        return http.authorizeExchange(routes -> routes.matchers(matcher(mistakes::needsAdmin))
                        .hasAuthority("SCOPE_admin")
                        .matchers(matcher(mistakes::needsToken))
                        .authenticated()
                        .anyExchange()
                        .permitAll())
                .cors(cors -> cors.configurationSource(exchange -> mistakes.cors()))
                .oauth2ResourceServer(server -> server.jwt(
                                jwt -> jwt.jwtDecoder(token -> Mono.fromSupplier(() -> mistakes.decode(token))))
                        .bearerTokenConverter(exchange -> {
                            ServerBearerTokenAuthenticationConverter converter =
                                    new ServerBearerTokenAuthenticationConverter();
                            converter.setAllowUriQueryParameter(mistakes.has(Mistake.QUERY_TOKEN));
                            return converter.convert(exchange);
                        }))
                .addFilterAfter(
                        (exchange, chain) -> ReactiveSecurityContextHolder.getContext()
                                .filter(context -> mistakes.has(Mistake.SESSION))
                                .flatMap(context ->
                                        new WebSessionServerSecurityContextRepository().save(exchange, context))
                                // A session alone is no mistake.
                                .then(exchange.getSession().doOnNext(WebSession::start))
                                .then(Mono.defer(() -> chain.filter(exchange))),
                        SecurityWebFiltersOrder.AUTHORIZATION)
                .build();
    }

    /** It runs after Spring Security. */
    @Bean
    UrlHandlerFilter trimSlashes() {
        return UrlHandlerFilter.trailingSlashHandler("/vault/**")
                .mutateRequest()
                .build();
    }

    private static ServerWebExchangeMatcher matcher(BiPredicate<String, String> methodAndPath) {
        return exchange -> methodAndPath.test(
                        exchange.getRequest().getMethod().name(),
                        exchange.getRequest().getPath().value())
                ? MatchResult.match()
                : MatchResult.notMatch();
    }
}
