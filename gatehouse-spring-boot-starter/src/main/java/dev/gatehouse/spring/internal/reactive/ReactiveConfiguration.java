package dev.gatehouse.spring.internal.reactive;

import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.spring.ReactiveGatehouse;
import dev.gatehouse.spring.internal.access.ChainMode;
import dev.gatehouse.spring.internal.access.FilterChains;
import dev.gatehouse.spring.internal.access.RequestAuthenticator;
import dev.gatehouse.spring.internal.access.RequestAuthorizer;
import dev.gatehouse.spring.internal.config.Config;
import dev.gatehouse.spring.internal.endpoints.OwnEndpoints;
import dev.gatehouse.spring.internal.request.HeaderValues;
import dev.gatehouse.spring.internal.request.TokenSources;
import dev.gatehouse.spring.internal.routes.Routes;
import dev.gatehouse.spring.internal.store.Store;
import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.web.reactive.EnableWebFluxSecurity;
import org.springframework.security.config.web.server.SecurityWebFiltersOrder;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.authentication.ServerAuthenticationConverter;
import org.springframework.security.web.server.authorization.AuthorizationWebFilter;
import org.springframework.security.web.server.context.NoOpServerSecurityContextRepository;
import org.springframework.security.web.server.csrf.CsrfWebFilter;
import org.springframework.security.web.server.firewall.ServerWebExchangeFirewall;
import org.springframework.security.web.server.firewall.StrictServerWebExchangeFirewall;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.reactive.PreFlightRequestHandler;
import org.springframework.web.server.WebFilter;

/** Puts Gatehouse into WebFlux filter chains. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@EnableWebFluxSecurity
public class ReactiveConfiguration {

    @Bean
    ReactiveGatehouse reactiveGatehouse(
            TokenSources sources,
            ObjectProvider<ServerAuthenticationConverter> resolver,
            ObjectProvider<IssuerOverride> underTest,
            RequestAuthenticator authenticator,
            RequestAuthorizer authorizer,
            Config config,
            Store store,
            ApplicationContext context,
            ObjectProvider<TenantPolicy> tenantPolicy,
            ObjectProvider<PreFlightRequestHandler> preflights) {
        boolean hasHooks = authenticator.runsAppCode() || tenantPolicy.getIfAvailable() != null;
        // Asked at the first request, when every listener has been registered.
        SingletonSupplier<Boolean> mayBlock =
                SingletonSupplier.of(() -> hasHooks || AuthenticationListeners.existIn(context));
        ReactiveTokenFinder tokens = new ReactiveTokenFinder(
                sources,
                sources.resolverFrom(
                        resolver::getIfAvailable, "ServerAuthenticationConverter", underTest.getIfAvailable() != null));
        return new Installer(
                tokens,
                authorizer,
                new TokenWebFilter(tokens, authenticator, mayBlock::obtain, store.blocks()),
                config.cors(),
                preflights);
    }

    @Bean
    @ConditionalOnMissingBean
    SecurityWebFilterChain gatehouseFilterChain(ServerHttpSecurity http, ReactiveGatehouse gatehouse) {
        return gatehouse.applyTo(http).build();
    }

    @Bean
    @ConditionalOnMissingBean
    ServerWebExchangeFirewall gatehouseFirewall() {
        StrictServerWebExchangeFirewall firewall = new StrictServerWebExchangeFirewall();
        firewall.setAllowedHeaderValues(HeaderValues.quick(StrictServerWebExchangeFirewall.ALLOWED_HEADER_VALUES));
        return firewall;
    }

    @Bean
    FilterChains gatehouseFilterChains(ObjectProvider<SecurityWebFilterChain> chains, Routes routes) {
        return new FilterChains(
                () -> chains.stream()
                        .<List<?>>map(chain -> chain.getWebFilters().toStream().toList())
                        .toList(),
                // WebFlux uses one filter type for logins and for bearer tokens.
                new FilterChains.FilterTypes(
                        AuthorizationWebFilter.class, List.of(AuthenticationWebFilter.class), List.of()),
                !routes.isEmpty());
    }

    @Bean
    EndpointsWebFilter gatehouseEndpointsFilter(OwnEndpoints endpoints, Config config) {
        return new EndpointsWebFilter(endpoints, OwnEndpoints.areConfigured(config.properties()));
    }

    @Bean
    RouteGuardWebFilter gatehouseRouteGuard(RequestAuthorizer authorizer) {
        return new RouteGuardWebFilter(authorizer);
    }

    @Bean
    GuardingHandlerAdapter gatehouseHandlerAdapter(RouteGuardWebFilter guard, ApplicationContext context) {
        return new GuardingHandlerAdapter(guard, context);
    }

    private record Installer(
            ReactiveTokenFinder tokens,
            RequestAuthorizer authorizer,
            WebFilter tokenFilter,
            @Nullable CorsConfiguration cors,
            ObjectProvider<PreFlightRequestHandler> preflights)
            implements ReactiveGatehouse {

        @Override
        public ServerHttpSecurity applyTo(ServerHttpSecurity http) {
            return install(http, ChainMode.tokensOnly())
                    .securityContextRepository(NoOpServerSecurityContextRepository.getInstance())
                    .csrf(ServerHttpSecurity.CsrfSpec::disable)
                    .logout(ServerHttpSecurity.LogoutSpec::disable)
                    .requestCache(ServerHttpSecurity.RequestCacheSpec::disable);
        }

        @Override
        public ServerHttpSecurity applyBesideLogin(ServerHttpSecurity http) {
            return applyBesideLogin(http, new String[0]);
        }

        @Override
        public ServerHttpSecurity applyBesideLogin(ServerHttpSecurity http, String... apiPatterns) {
            // A request that has a token cannot use the session.
            WebFilter skipCsrf = (exchange, chain) -> {
                ReactiveRequestView request = new ReactiveRequestView(exchange);
                return tokens.withToken(request, presented -> {
                    if (presented != null && presented.cannotBeForged(request)) {
                        CsrfWebFilter.skipExchange(exchange);
                    }
                    return chain.filter(exchange);
                });
            };
            return install(http, ChainMode.besideLogin(apiPatterns))
                    .addFilterBefore(skipCsrf, SecurityWebFiltersOrder.CSRF);
        }

        private ServerHttpSecurity install(ServerHttpSecurity http, ChainMode mode) {
            if (cors != null) {
                http.cors(spec -> spec.configurationSource(exchange -> cors));
            }
            return http.addFilterAt(tokenFilter, SecurityWebFiltersOrder.AUTHENTICATION)
                    .addFilterAfter(
                            new RouteWebFilter(authorizer, mode, preflights),
                            SecurityWebFiltersOrder.EXCEPTION_TRANSLATION);
        }
    }
}
