package dev.gatehouse.spring;

import static dev.gatehouse.spring.Runners.GATEHOUSE;
import static dev.gatehouse.spring.Runners.ONE_ISSUER;
import static dev.gatehouse.spring.Runners.mistakeOf;
import static dev.gatehouse.spring.Runners.plain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.gatehouse.issuer.Fault;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.spring.internal.autoconfigure.GatehouseBeans;
import dev.gatehouse.spring.internal.config.IssuerProperties;
import jakarta.annotation.security.RolesAllowed;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletMapping;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import reactor.core.publisher.Mono;

class AutoConfigurationTest {
    private static final String ROUTE = "gatehouse.routes[0].match=/admin/**";

    private final WebApplicationContextRunner servlet =
            new WebApplicationContextRunner().withConfiguration(GATEHOUSE).withPropertyValues(ONE_ISSUER);
    private final ReactiveWebApplicationContextRunner webFlux = new ReactiveWebApplicationContextRunner()
            .withConfiguration(GATEHOUSE)
            .withPropertyValues(ONE_ISSUER);

    static class ForgetfulServletChain {
        @Bean
        SecurityFilterChain own(HttpSecurity http) {
            return http.build();
        }
    }

    static class ForgetfulWebFluxChain {
        @Bean
        SecurityWebFilterChain own(ServerHttpSecurity http) {
            return http.build();
        }
    }

    @Test
    void routesThatNoChainWouldEnforceStopStartUp() {
        servlet.withUserConfiguration(ForgetfulServletChain.class)
                .run(context -> assertThat(context).hasSingleBean(SecurityFilterChain.class));
        servlet.withUserConfiguration(ForgetfulServletChain.class)
                .withPropertyValues(ROUTE)
                .run(context -> assertThat(mistakeOf(context.getStartupFailure()))
                        .contains("would not be enforced", "applyTo(http)"));
        webFlux.withUserConfiguration(ForgetfulWebFluxChain.class)
                .withPropertyValues(ROUTE)
                .run(context ->
                        assertThat(mistakeOf(context.getStartupFailure())).contains("would not be enforced"));
    }

    static class ServletLoginWithoutCsrf {
        @Bean
        SecurityFilterChain own(HttpSecurity http, ServletGatehouse gatehouse) {
            return gatehouse.applyTo(http).formLogin(Customizer.withDefaults()).build();
        }
    }

    static class WebFluxLoginWithoutCsrf {
        @Bean
        SecurityWebFilterChain own(ServerHttpSecurity http, ReactiveGatehouse gatehouse) {
            return gatehouse
                    .applyTo(http)
                    .authenticationManager(Mono::just)
                    .formLogin(Customizer.withDefaults())
                    .build();
        }
    }

    @Test
    void aLoginInAChainWithoutCsrfProtectionStopsStartUp() {
        servlet.withUserConfiguration(ServletLoginWithoutCsrf.class)
                .run(context ->
                        assertThat(mistakeOf(context.getStartupFailure())).contains("applyBesideLogin"));
        webFlux.withUserConfiguration(WebFluxLoginWithoutCsrf.class)
                .run(context ->
                        assertThat(mistakeOf(context.getStartupFailure())).contains("applyBesideLogin"));
    }

    @Test
    void anAppsOwnDecoderIsLeftAloneAndDoesNotDecideRequests() {
        JwtDecoder acceptsAnything = token -> Jwt.withTokenValue(token)
                .header("alg", "none")
                .subject("anyone")
                .build();
        servlet.withBean("own", JwtDecoder.class, () -> acceptsAnything).run(context -> {
            assertThat(context).getBean(JwtDecoder.class).isSameAs(acceptsAnything);
            assertThat(statusOf(context, "/", "", "Bearer anything")).isEqualTo(401);
        });
    }

    @Test
    void routesAreRelativeToSpringMvcsPathAndNoOtherServlets() {
        servlet.withPropertyValues(
                        "spring.mvc.servlet.path=/api/",
                        "gatehouse.routes[0].match=/open",
                        "gatehouse.routes[0].access=public")
                .run(context -> {
                    assertThat(statusOf(context, "/api/open", "/api", null)).isEqualTo(200);
                    assertThat(statusOf(context, "/console/open", "/console", null))
                            .isEqualTo(401);
                });
    }

    private static int statusOf(ApplicationContext context, String path, String servletPath, String authorization)
            throws Exception {
        MockHttpServletRequest request = new MockHttpServletRequest("GET", "/app" + path);
        request.setContextPath("/app");
        request.setServletPath(servletPath);
        request.setPathInfo(path.substring(servletPath.length()));
        request.setHttpServletMapping(
                new MockHttpServletMapping("", servletPath + "/*", "any", jakarta.servlet.http.MappingMatch.PATH));
        Optional.ofNullable(authorization).ifPresent(header -> request.addHeader("Authorization", header));
        MockHttpServletResponse response = new MockHttpServletResponse();
        context.getBean("springSecurityFilterChain", jakarta.servlet.Filter.class)
                .doFilter(request, response, new MockFilterChain());
        return response.getStatus();
    }

    static class Guarded {
        @PreAuthorize("hasRole('a')")
        public void first() {}

        @Secured("ROLE_a")
        public void second() {}

        @RolesAllowed("a")
        public void third() {}
    }

    @EnableMethodSecurity
    static class OwnMethodSecurity {}

    @Test
    void everyKindOfMethodSecurityIsOnUnlessTheAppHasItsOwnSay() {
        plain().withPropertyValues(ONE_ISSUER).withBean(Guarded.class).run(context -> {
            Guarded guarded = context.getBean(Guarded.class);
            assertThat(List.<Runnable>of(guarded::first, guarded::second, guarded::third))
                    .allSatisfy(method -> assertThatThrownBy(method::run)
                            .isInstanceOf(AuthenticationCredentialsNotFoundException.class));
        });
        plain().withPropertyValues(ONE_ISSUER)
                .withUserConfiguration(OwnMethodSecurity.class)
                .withBean(Guarded.class)
                .run(context -> {
                    assertThatThrownBy(context.getBean(Guarded.class)::first)
                            .isInstanceOf(AuthenticationCredentialsNotFoundException.class);
                    assertThatCode(context.getBean(Guarded.class)::second).doesNotThrowAnyException();
                });
    }

    @Test
    void anAnnotationThatWebFluxWouldIgnoreStopsStartUp() {
        webFlux.withBean(Guarded.class)
                .run(context ->
                        assertThat(mistakeOf(context.getStartupFailure())).contains("Guarded", "@PreAuthorize"));
    }

    @Test
    void aWebFluxAppWithNoServerStillGetsTheReactiveParts() {
        plain().withPropertyValues(ONE_ISSUER)
                .withClassLoader(new FilteredClassLoader("org.springframework.web.servlet"))
                .run(context -> assertThat(context)
                        .hasSingleBean(ReactiveJwtDecoder.class)
                        .doesNotHaveBean(JwtDecoder.class));
    }

    @Test
    void theAppStartsWithItsIssuerDownAndHealthIsDownOnlyWhenAskedFor() {
        try (TestIssuer issuer = TestIssuer.builder().algorithm("ES256").start()) {
            issuer.fault(Fault.DOWN);
            Map.of(false, Status.UP, true, Status.DOWN)
                    .forEach((down, status) -> plain().withPropertyValues(
                                    "gatehouse.issuers.main.issuer-uri=" + issuer.issuerUri(),
                                    "gatehouse.issuers.main.audiences=api",
                                    "gatehouse.health.down-when-unavailable=" + down)
                            .run(context -> assertThat(context.getBean(HealthIndicator.class)
                                            .health()
                                            .getStatus())
                                    .isEqualTo(status)));
        }
    }

    @Test
    void hintsCoverThePropertiesAndTheCachesThatAreMadeByName() {
        RuntimeHints hints = new RuntimeHints();
        BeanUtils.instantiateClass(GatehouseBeans.class.getAnnotation(ImportRuntimeHints.class)
                        .value()[0])
                .registerHints(hints, getClass().getClassLoader());
        assertThat(RuntimeHintsPredicates.reflection().onType(IssuerProperties.IntrospectionProperties.class))
                .accepts(hints);
        for (Cache<?, ?> cache : List.of(
                Caffeine.newBuilder().maximumSize(1).build(),
                Caffeine.newBuilder()
                        .maximumWeight(1)
                        .weigher((key, value) -> 1)
                        .build())) {
            assertThat(RuntimeHintsPredicates.reflection().onType(cache.asMap().getClass()))
                    .accepts(hints);
        }
    }
}
