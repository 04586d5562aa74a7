package dev.gatehouse.test.internal.matrix.apps;

import dev.gatehouse.test.internal.matrix.apps.Mistakes.Mistake;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.security.oauth2.server.resource.web.DefaultBearerTokenResolver;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.web.filter.UrlHandlerFilter;

/** A stock servlet app that is sound until a test plants a mistake. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableMethodSecurity
@Import(Vault.class)
public class ServletVault {

    @Bean
    @Order(1)
    SecurityFilterChain partnerChain(HttpSecurity http, Mistakes mistakes) {
        return http.securityMatcher("/partner/**")
                .authorizeHttpRequests(routes -> routes.anyRequest().authenticated())
                .oauth2ResourceServer(server -> server.jwt(jwt -> jwt.decoder(token -> mistakes.decode(token, false))))
                .build();
    }

    @Bean
    SecurityFilterChain vaultChain(HttpSecurity http, Mistakes mistakes) {
        return http.authorizeHttpRequests(routes -> routes.requestMatchers(
                                request -> mistakes.needsAdmin(request.getMethod(), request.getRequestURI()))
                        .hasAuthority("SCOPE_admin")
                        .requestMatchers(request -> mistakes.needsToken(request.getMethod(), request.getRequestURI()))
                        .authenticated()
                        .anyRequest()
                        .permitAll())
                .cors(cors -> cors.configurationSource(request -> mistakes.cors()))
                .oauth2ResourceServer(server -> server.jwt(jwt -> jwt.decoder(mistakes::decode))
                        .bearerTokenResolver(request -> {
                            DefaultBearerTokenResolver resolver = new DefaultBearerTokenResolver();
                            resolver.setAllowUriQueryParameter(mistakes.has(Mistake.QUERY_TOKEN));
                            return resolver.resolve(request);
                        }))
                .addFilterAfter(
                        (request, response, chain) -> {
                            // A session alone is no mistake.
                            ((HttpServletRequest) request).getSession();
                            Authentication caller =
                                    SecurityContextHolder.getContext().getAuthentication();
                            if (mistakes.has(Mistake.SESSION) && caller instanceof JwtAuthenticationToken) {
                                // Spring's own token class is transient, and an app's own is not.
                                SecurityContext saved = new SecurityContextImpl(
                                        new TestingAuthenticationToken(caller.getName(), "", "user"));
                                new HttpSessionSecurityContextRepository()
                                        .saveContext(
                                                saved, (HttpServletRequest) request, (HttpServletResponse) response);
                            }
                            chain.doFilter(request, response);
                        },
                        AuthorizationFilter.class)
                .build();
    }

    /** It runs after Spring Security. */
    @Bean
    UrlHandlerFilter trimSlashes() {
        return UrlHandlerFilter.trailingSlashHandler("/vault/**").wrapRequest().build();
    }
}
