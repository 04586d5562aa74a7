package dev.gatehouse.spring;

import static dev.gatehouse.spring.Runners.GATEHOUSE;
import static dev.gatehouse.spring.Runners.ONE_ISSUER;
import static dev.gatehouse.spring.Runners.mistakeOf;
import static dev.gatehouse.spring.Runners.plain;
import static dev.gatehouse.spring.Runners.variables;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.spring.internal.routes.Routes;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.AbstractApplicationContextRunner;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.security.authentication.AuthenticationManagerResolver;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtGrantedAuthoritiesConverter;
import org.springframework.security.oauth2.server.resource.authentication.ReactiveJwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenIntrospector;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector;
import org.springframework.security.oauth2.server.resource.web.BearerTokenAuthenticationEntryPoint;
import org.springframework.security.oauth2.server.resource.web.BearerTokenResolver;
import org.springframework.security.oauth2.server.resource.web.server.authentication.ServerBearerTokenAuthenticationConverter;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.ThrowingSupplier;
import org.springframework.web.cors.UrlBasedCorsConfigurationSource;
import reactor.core.publisher.Mono;

/** Configuration that would be lost is named at start-up. */
@ExtendWith(OutputCaptureExtension.class)
class StartUpWarningsTest {
    private static final String BOOT = "spring.security.oauth2.resourceserver.";
    private static final String BASE = """
            gatehouse.routes:
              - { match: [/admin/**, /ops/**], roles: [admin, root] }
              - { match: /posts/**, scopes: read }
            """;

    private final ApplicationContextRunner app = plain().withPropertyValues(ONE_ISSUER);

    /** Each file overrides those before it. */
    private static ApplicationContextInitializer<ConfigurableApplicationContext> file(String name, String text) {
        Resource file = new ByteArrayResource(text.getBytes(UTF_8), name);
        return context -> ThrowingSupplier.of(() -> new YamlPropertySourceLoader().load(name, file))
                .get()
                .forEach(context.getEnvironment().getPropertySources()::addFirst);
    }

    private static List<String> warnings(AbstractApplicationContextRunner<?, ?, ?> runner, CapturedOutput log) {
        int before = log.getAll().length();
        runner.run(context -> assertThat(context.getStartupFailure()).isNull());
        return log.getAll()
                .substring(before)
                .lines()
                .filter(line -> line.contains("WARN") && line.contains("dev.gatehouse"))
                .toList();
    }

    @Test
    void eachLostRuleIsNamedWithBothOrigins(CapturedOutput log) {
        List<String> warnings =
                warnings(app.withInitializer(file("base.yaml", BASE)).withInitializer(file("staging.yaml", """
                gatehouse.routes:
                  - { match: /ops/**, roles: [root, admin] }
                  - { match: /posts/**, access: public }
                """)), log);

        assertThat(warnings)
                .hasSize(2)
                .allSatisfy(line -> assertThat(line).containsSubsequence("staging.yaml", "base.yaml", "route-groups"));
        assertThat(warnings.get(0))
                .contains("/admin/** {access=authenticated, roles=[admin, root]}", "base.yaml] - 2:");
        assertThat(warnings.get(1)).contains("/posts/**", "scopes=[read]", "base.yaml] - 3:");
    }

    @Test
    void aVariableOrAnEmptyListLosesRulesToo(CapturedOutput log) {
        ApplicationContextRunner base = app.withInitializer(file("base.yaml", BASE));

        assertThat(warnings(base.withInitializer(variables(Map.of("GATEHOUSE_ROUTES_0_MATCH", "/x"))), log))
                .hasSize(3)
                .allSatisfy(line -> assertThat(line).contains("GATEHOUSE_ROUTES_0_MATCH"));
        assertThat(warnings(base.withInitializer(file("empty.yaml", "gatehouse.routes: []")), log))
                .hasSize(3);
    }

    @Test
    void groupsAddRoutesInTheOrderOfTheirNamesAndLoseNothing(CapturedOutput log) {
        ApplicationContextRunner grouped = app.withInitializer(
                        file("base.yaml", BASE + "gatehouse.route-groups.zeta: [{ match: /posts/z/**, roles: z }]"))
                .withInitializer(file(
                        "staging.yaml", "gatehouse.route-groups.my-docs: [{ match: /posts/z/docs, access: public }]"))
                .withInitializer(variables(Map.of("GATEHOUSE_ROUTEGROUPS_ALPHA_0_MATCH", "/a")));

        grouped.run(context -> assertThat(context.getBean(Routes.class).all())
                .map(route -> route.toString().split(" ", 2)[0])
                .containsExactly(
                        "gatehouse.route-groups.alpha[0]",
                        "gatehouse.route-groups.my-docs[0]",
                        "gatehouse.route-groups.zeta[0]",
                        "gatehouse.routes[0]",
                        "gatehouse.routes[1]"));
        assertThat(log).doesNotContain("drops");
        assertThat(warnings(grouped.withInitializer(file("prod.yaml", "gatehouse.route-groups.zeta: []")), log))
                .singleElement()
                .asString()
                .contains("route-groups.zeta", "/posts/z/**", "prod.yaml", "base.yaml");
    }

    @Test
    void aGroupThatTakesARuleAwayForSomeMethodsIsNamed(CapturedOutput log) {
        assertThat(warnings(
                        app.withInitializer(
                                file(
                                        "base.yaml",
                                        BASE
                                                + "gatehouse.route-groups.wide: [{ match: GET /admin/**, access: public }, { match: /posts/docs, access: public }]")),
                        log))
                .singleElement()
                .asString()
                .contains("routes[0]", "/admin/** for every method", "route-groups.wide[0]");
    }

    @Test
    void aGroupIsCheckedLikeTheRoutes() {
        app.withInitializer(file("base.yaml", BASE + "gatehouse.route-groups.wide: [{ match: /**, access: public }]"))
                .run(context -> assertThat(mistakeOf(context.getStartupFailure()))
                        .contains("never reached", "route-groups.wide[0]"));
        app.withInitializer(file("base.yaml", "gatehouse.route-groups.admin: [{ match: /admin, role: admin }]"))
                .run(context ->
                        assertThat(mistakeOf(context.getStartupFailure())).contains("route-groups.admin[0].roles"));
    }

    @Test
    void anIssuersListsAreWatchedWhereTheirLossLoosensSomething(CapturedOutput log) {
        List<String> warnings =
                warnings(app.withInitializer(file("base.yaml", """
                gatehouse.issuers.main:
                  algorithms: HS256
                  audiences: [api, old]
                  logout-audiences: [web, mobile]
                  authorities: [{ claim: flags }]
                """)).withInitializer(file("prod.yaml", """
                gatehouse.issuers.main:
                  algorithms: []
                  audiences: api
                  logout-audiences: web
                  authorities: [{ claim: roles }]
                """)), log);

        assertThat(warnings)
                .satisfiesExactly(
                        line -> assertThat(line).contains("logout-audiences", "mobile"),
                        line -> assertThat(line).contains("authorities", "flags"),
                        line -> assertThat(line).contains("algorithms", "HS256"));
    }

    @Test
    void bootsKeysAreNamedWhereTheyDoNotCombineWithIssuers(CapturedOutput log) {
        // Its package differs between Boot versions.
        Class<?> resourceServer = ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                .filter(name -> name.endsWith(".OAuth2ResourceServerAutoConfiguration"))
                .map(name -> ClassUtils.resolveClassName(name, null))
                .findFirst()
                .orElseThrow();
        AutoConfigurations boot = AutoConfigurations.of(GatehouseAutoConfiguration.class, resourceServer);
        WebApplicationContextRunner runner = new WebApplicationContextRunner()
                .withConfiguration(boot)
                .withPropertyValues(
                        BOOT + "jwt.principal-claim-name=email",
                        BOOT + "jwt.audiences=api",
                        BOOT + "opaquetoken.introspection-uri=http://127.0.0.1:1",
                        BOOT + "opaquetoken.client-id=api",
                        BOOT + "opaquetoken.client-secret=hidden");

        assertThat(warnings(runner, log)).as("alone, they are honoured").isEmpty();
        assertThat(warnings(
                        runner.withPropertyValues(ONE_ISSUER)
                                .withPropertyValues("gatehouse.issuers.main.audiences=${" + BOOT + "jwt.audiences}"),
                        log))
                .hasSize(4)
                .noneMatch(line -> line.contains("hidden") || line.contains("jwt.audiences"))
                .anySatisfy(line -> assertThat(line)
                        .contains("principal-claim-name", "replaces every issuer's authorities", "name-claims instead"))
                .anySatisfy(line ->
                        assertThat(line).contains("opaquetoken.client-id", "is ignored", "introspection.client-id"));
    }

    static class ServletLeftovers {
        @Bean
        BearerTokenResolver resolver() {
            return request -> null;
        }

        @Bean
        JwtDecoder decoder() {
            return token -> null;
        }

        @Bean
        OpaqueTokenIntrospector introspector() {
            return token -> null;
        }

        @Bean
        AuthenticationManagerResolver<HttpServletRequest> managers() {
            return request -> null;
        }

        @Bean
        AuthenticationEntryPoint entryPoint() {
            return new BearerTokenAuthenticationEntryPoint();
        }

        @Bean
        JwtGrantedAuthoritiesConverter roles() {
            return new JwtGrantedAuthoritiesConverter();
        }

        @Bean
        static GrantedAuthorityDefaults prefix() {
            return new GrantedAuthorityDefaults("");
        }

        @Bean
        UrlBasedCorsConfigurationSource cors() {
            return new UrlBasedCorsConfigurationSource();
        }

        @Bean
        SecurityFilterChain both(HttpSecurity http, ServletGatehouse gatehouse) {
            return gatehouse
                    .applyTo(http)
                    .oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
                    .build();
        }
    }

    static class WebFluxLeftovers {
        @Bean
        ServerBearerTokenAuthenticationConverter resolver() {
            return new ServerBearerTokenAuthenticationConverter();
        }

        @Bean
        ReactiveOpaqueTokenIntrospector introspector() {
            return token -> Mono.empty();
        }

        @Bean
        ReactiveJwtAuthenticationConverter converter() {
            return new ReactiveJwtAuthenticationConverter();
        }
    }

    @Test
    void eachUnusedBeanIsNamedWithWhatToWriteInstead(CapturedOutput log) {
        WebApplicationContextRunner servlet = new WebApplicationContextRunner()
                .withConfiguration(GATEHOUSE)
                .withPropertyValues(ONE_ISSUER)
                .withPropertyValues("gatehouse.cors.allowed-origins=https://app.example.com");
        assertThat(warnings(servlet, log)).isEmpty();
        assertThat(warnings(servlet.withUserConfiguration(ServletLeftovers.class), log))
                .satisfiesExactlyInAnyOrder(
                        line -> assertThat(line).contains("'resolver'", "resolver: true"),
                        line -> assertThat(line).contains("'decoder'", "OAuth2TokenValidator"),
                        line -> assertThat(line).contains("'introspector'", "<name>.introspection"),
                        line -> assertThat(line).contains("'managers'", "{tenant}"),
                        line -> assertThat(line).contains("'entryPoint'", "RefusalWriter"),
                        line -> assertThat(line).contains("'roles'", "AuthoritiesProvider"),
                        line -> assertThat(line).contains("'prefix'", "ROLE_"),
                        line -> assertThat(line).contains("'cors'", "gatehouse.cors"),
                        line -> assertThat(line).contains("Remove the call to oauth2ResourceServer"));

        assertThat(warnings(
                        new ReactiveWebApplicationContextRunner()
                                .withConfiguration(GATEHOUSE)
                                .withPropertyValues(ONE_ISSUER)
                                .withPropertyValues("gatehouse.issuers.main.authorities[0].claim=roles")
                                .withUserConfiguration(WebFluxLeftovers.class),
                        log))
                .satisfiesExactlyInAnyOrder(
                        line -> assertThat(line).contains("'resolver'", "resolver: true"),
                        line -> assertThat(line).contains("'introspector'"),
                        line -> assertThat(line).contains("'converter'", "gatehouse.issuers.main have no effect"));
    }
}
