package dev.gatehouse.spring;

import static dev.gatehouse.spring.Runners.GATEHOUSE;
import static dev.gatehouse.spring.Runners.ONE_ISSUER;
import static dev.gatehouse.spring.Runners.mistakeOf;
import static dev.gatehouse.spring.Runners.plain;
import static dev.gatehouse.spring.Runners.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import jakarta.servlet.Filter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.security.autoconfigure.SecurityAutoConfiguration;
import org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.core.convert.converter.Converter;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;

class DeploymentSettingsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            { query: access_token }       | token-sources[0].match
            { cookie: a, match: [] }      | token-sources[0].match
            { cookie: a, match: events }  | is not a match
            { cookie: a, header: b }      | exactly one of
            { resolver: false }           | exactly one of
            { cookie: "a b" }             | the name alone
            { header: authorization }     | always read
            { cookies: a }                | token-sources[0].cookie
            """)
    void aMistakeInATokenSourceStopsStartUp(String source, String message) {
        plain().withPropertyValues(ONE_ISSUER)
                .withInitializer(yaml("gatehouse.token-sources: [" + source + "]"))
                .run(context ->
                        assertThat(mistakeOf(context.getStartupFailure())).contains(message));
    }

    @Test
    void aSettingThatWouldHaveNoEffectStopsStartUp() {
        new WebApplicationContextRunner()
                .withConfiguration(GATEHOUSE)
                .withPropertyValues(ONE_ISSUER)
                .withPropertyValues("gatehouse.token-sources[0].resolver=true")
                .run(context ->
                        assertThat(mistakeOf(context.getStartupFailure())).contains("no BearerTokenResolver bean"));
        new ReactiveWebApplicationContextRunner()
                .withConfiguration(GATEHOUSE)
                .withPropertyValues(ONE_ISSUER)
                .withPropertyValues("gatehouse.stomp.enabled=true")
                .run(context ->
                        assertThat(mistakeOf(context.getStartupFailure())).contains("needs the servlet stack"));
    }

    @Test
    void aSettingThatWouldOpenTheAppStopsStartUp() {
        plain().withPropertyValues("gatehouse.enabled=false", "gatehouse.stomp.enabled=true")
                .run(context ->
                        assertThat(mistakeOf(context.getStartupFailure())).contains("no STOMP connection"));
        plain().withPropertyValues(ONE_ISSUER)
                .withPropertyValues(
                        "gatehouse.token-sources[0].cookie=a",
                        "gatehouse.cors.allowed-origin-patterns=http*",
                        "gatehouse.cors.allow-credentials=true")
                .run(context ->
                        assertThat(mistakeOf(context.getStartupFailure())).contains("matches any site"));
    }

    @Test
    void turnedOffItLeavesBootsDefaultAndOpensNothing() {
        new WebApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        GatehouseAutoConfiguration.class,
                        SecurityAutoConfiguration.class,
                        ServletWebSecurityAutoConfiguration.class))
                .withPropertyValues(
                        "gatehouse.enabled=false", "gatehouse.routes[0].match=/**", "gatehouse.routes[0].access=public")
                .withBean(AutoConfigurationTest.Guarded.class)
                .run(context -> {
                    assertThat(context).doesNotHaveBean(ServletGatehouse.class).doesNotHaveBean(JwtDecoder.class);
                    MockHttpServletResponse response = new MockHttpServletResponse();
                    context.getBean("springSecurityFilterChain", Filter.class)
                            .doFilter(new MockHttpServletRequest("GET", "/any"), response, new MockFilterChain());
                    assertThat(response.getStatus()).isEqualTo(401);
                    assertThat(response.getHeader("WWW-Authenticate")).startsWith("Basic");
                    assertThatThrownBy(context.getBean(AutoConfigurationTest.Guarded.class)::first)
                            .isInstanceOf(AuthenticationCredentialsNotFoundException.class);
                });
        new ReactiveWebApplicationContextRunner()
                .withConfiguration(GATEHOUSE)
                .withPropertyValues("gatehouse.enabled=false")
                .run(context -> assertThat(context).hasNotFailed().doesNotHaveBean(ReactiveGatehouse.class));
    }

    @Test
    void onlyFalseTurnsItOff() {
        plain().withPropertyValues(ONE_ISSUER)
                .withPropertyValues("gatehouse.enabled=true")
                .run(context -> assertThat(context).hasSingleBean(TokenAuthenticator.class));
        plain().withPropertyValues(ONE_ISSUER)
                .withPropertyValues("gatehouse.enabled=flase")
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("gatehouse.enabled"));
    }

    static final class OwnToken extends JwtAuthenticationToken {
        OwnToken(Jwt jwt) {
            super(jwt, List.of());
        }
    }

    static class ProviderBesideConverter {
        @Bean
        AuthoritiesProvider provider() {
            return jwt -> AuthorityUtils.createAuthorityList("ROLE_provided");
        }

        @Bean
        Converter<Jwt, JwtAuthenticationToken> converter() {
            return jwt -> jwt.getSubject().equals("subclass")
                    ? new OwnToken(jwt)
                    : new JwtAuthenticationToken(jwt, AuthorityUtils.createAuthorityList("ROLE_converted"), "own name");
        }
    }

    @Test
    void aProviderAddsToAConvertersResultAndNeverChangesItsType() {
        try (TestIssuer issuer = TestIssuer.builder()
                .issuerUri("main")
                .secret(Runners.SECRET)
                .algorithm("HS256")
                .audience("api")
                .start()) {
            plain().withPropertyValues(ONE_ISSUER)
                    .withUserConfiguration(ProviderBesideConverter.class)
                    .run(context -> {
                        TokenAuthenticator tokens = context.getBean(TokenAuthenticator.class);
                        Authentication caller = tokens.authenticate(issuer.issue(Caller.user("alice")));
                        assertThat(caller.getName()).isEqualTo("own name");
                        assertThat(caller.isAuthenticated()).isTrue();
                        assertThat(AuthorityUtils.authorityListToSet(caller.getAuthorities()))
                                .containsExactlyInAnyOrder("ROLE_converted", "ROLE_provided");
                        assertThatThrownBy(() -> tokens.authenticate(issuer.issue(Caller.user("subclass"))))
                                .isInstanceOf(AuthenticationServiceException.class)
                                .hasStackTraceContaining("override toBuilder()");
                    });
        }
    }
}
