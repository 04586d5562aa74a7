package dev.gatehouse.spring.internal.servlet;

import dev.gatehouse.spring.ServletGatehouse;
import dev.gatehouse.spring.internal.access.ChainMode;
import dev.gatehouse.spring.internal.access.FilterChains;
import dev.gatehouse.spring.internal.access.RequestAuthenticator;
import dev.gatehouse.spring.internal.access.RequestAuthorizer;
import dev.gatehouse.spring.internal.config.Config;
import dev.gatehouse.spring.internal.endpoints.OwnEndpoints;
import dev.gatehouse.spring.internal.request.HeaderValues;
import dev.gatehouse.spring.internal.request.PresentedToken;
import dev.gatehouse.spring.internal.request.TokenSources;
import dev.gatehouse.spring.internal.routes.Routes;
import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.oauth2.server.resource.web.BearerTokenResolver;
import org.springframework.security.oauth2.server.resource.web.authentication.BearerTokenAuthenticationFilter;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.AbstractAuthenticationProcessingFilter;
import org.springframework.security.web.authentication.preauth.x509.X509AuthenticationFilter;
import org.springframework.security.web.authentication.rememberme.RememberMeAuthenticationFilter;
import org.springframework.security.web.authentication.www.BasicAuthenticationFilter;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.firewall.HttpFirewall;
import org.springframework.security.web.firewall.StrictHttpFirewall;
import org.springframework.util.StringUtils;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.PreFlightRequestHandler;

/** Puts Gatehouse into servlet filter chains. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@EnableWebSecurity
@Import({RouteGuardFilters.class, SpringMvcConfiguration.class})
public class ServletConfiguration {

    @Bean
    ServletGatehouse servletGatehouse(
            TokenSources sources,
            BeanFactory beans,
            ObjectProvider<IssuerOverride> underTest,
            RequestAuthenticator authenticator,
            RequestAuthorizer authorizer,
            Config config,
            Environment environment,
            ObjectProvider<SecurityContextHolderStrategy> holder,
            ObjectProvider<PreFlightRequestHandler> preflights) {
        BearerTokenResolver resolver = sources.resolverFrom(
                () -> ServletTokenFinder.resolverIn(beans), "BearerTokenResolver", underTest.getIfAvailable() != null);
        return new Installer(
                new ServletTokenFinder(sources, resolver == null ? request -> null : resolver),
                authenticator,
                authorizer,
                config.cors(),
                holder.getIfUnique(SecurityContextHolder::getContextHolderStrategy),
                dispatcherPath(environment),
                preflights);
    }

    @Bean
    @ConditionalOnMissingBean
    SecurityFilterChain gatehouseFilterChain(HttpSecurity http, ServletGatehouse gatehouse) {
        return gatehouse.applyTo(http).build();
    }

    @Bean
    @ConditionalOnMissingBean
    HttpFirewall gatehouseFirewall() {
        StrictHttpFirewall firewall = new StrictHttpFirewall();
        firewall.setAllowedHeaderValues(HeaderValues.quick(StrictHttpFirewall.ALLOWED_HEADER_VALUES));
        return firewall;
    }

    @Bean
    FilterChains gatehouseFilterChains(ObjectProvider<SecurityFilterChain> chains, Routes routes) {
        return new FilterChains(
                () -> chains.stream()
                        .<List<?>>map(SecurityFilterChain::getFilters)
                        .toList(),
                new FilterChains.FilterTypes(
                        AuthorizationFilter.class,
                        List.of(
                                AbstractAuthenticationProcessingFilter.class,
                                BasicAuthenticationFilter.class,
                                RememberMeAuthenticationFilter.class,
                                X509AuthenticationFilter.class),
                        List.of(BearerTokenAuthenticationFilter.class)),
                !routes.isEmpty());
    }

    @Bean
    FilterRegistrationBean<Filter> gatehouseEndpointsFilter(ObjectProvider<OwnEndpoints> endpoints, Config config) {
        FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(new EndpointsFilter(endpoints));
        registration.setOrder(OwnEndpoints.FILTER_ORDER);
        registration.setEnabled(OwnEndpoints.areConfigured(config.properties()));
        return registration;
    }

    @Bean
    RouteGuard gatehouseRouteGuard(
            RequestAuthorizer authorizer,
            ObjectProvider<SecurityContextHolderStrategy> holder,
            Environment environment) {
        return new RouteGuard(
                authorizer,
                holder.getIfUnique(SecurityContextHolder::getContextHolderStrategy),
                dispatcherPath(environment),
                environment.resolvePlaceholders("${spring.web.error.path:${error.path:/error}}"));
    }

    private static String dispatcherPath(Environment environment) {
        return StringUtils.trimTrailingCharacter(environment.getProperty("spring.mvc.servlet.path", ""), '/');
    }

    private record Installer(
            ServletTokenFinder tokens,
            RequestAuthenticator authenticator,
            RequestAuthorizer authorizer,
            @Nullable CorsConfiguration cors,
            SecurityContextHolderStrategy holder,
            String dispatcherPath,
            ObjectProvider<PreFlightRequestHandler> preflights)
            implements ServletGatehouse {

        @Override
        public HttpSecurity applyTo(HttpSecurity http) {
            // Not the STATELESS policy, which would add a filter to every request only to manage no session.
            return install(http, ChainMode.tokensOnly())
                    .securityContext(context ->
                            context.securityContextRepository(new RequestAttributeSecurityContextRepository()))
                    .sessionManagement(AbstractHttpConfigurer::disable)
                    .csrf(AbstractHttpConfigurer::disable)
                    .logout(AbstractHttpConfigurer::disable)
                    .requestCache(AbstractHttpConfigurer::disable);
        }

        @Override
        public HttpSecurity applyBesideLogin(HttpSecurity http) {
            return applyBesideLogin(http, new String[0]);
        }

        @Override
        public HttpSecurity applyBesideLogin(HttpSecurity http, String... apiPatterns) {
            // A request that has a token cannot use the session.
            Filter skipCsrf = (request, response, chain) -> {
                HttpServletRequest httpRequest = (HttpServletRequest) request;
                ServletRequestView view =
                        new ServletRequestView(httpRequest, (HttpServletResponse) response, dispatcherPath);
                PresentedToken presented = tokens.find(view);
                if (presented != null && presented.cannotBeForged(view)) {
                    CsrfFilter.skipRequest(httpRequest);
                }
                chain.doFilter(request, response);
            };
            return install(http, ChainMode.besideLogin(apiPatterns)).addFilterBefore(skipCsrf, CsrfFilter.class);
        }

        private HttpSecurity install(HttpSecurity http, ChainMode mode) {
            if (cors != null) {
                http.cors(spec -> spec.configurationSource(request -> cors));
            }
            return http.addFilterAt(
                            new TokenFilter(tokens, authenticator, holder, dispatcherPath),
                            BearerTokenAuthenticationFilter.class)
                    .addFilterAfter(
                            new RouteFilter(authorizer, mode, holder, dispatcherPath, preflights),
                            ExceptionTranslationFilter.class);
        }
    }
}
