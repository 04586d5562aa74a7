package dev.gatehouse.spring;

import static dev.gatehouse.spring.Runners.mistakeOf;
import static dev.gatehouse.spring.Runners.plain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.spring.internal.actuator.GatehouseEndpoint;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthentication;
import org.springframework.security.web.SecurityFilterChain;

class BootKeysTest {
    private static final String BOOT = "spring.security.oauth2.resourceserver.";
    private static final Caller ALICE = Caller.user("alice").scopes("read");

    private final TestIssuer issuer =
            TestIssuer.builder().algorithm("ES256").audience("api").start();

    @AfterEach
    void stop() {
        issuer.close();
    }

    @Test
    void bootsJwtKeysAreOneIssuerAndItsConverterKeysApply() {
        new WebApplicationContextRunner()
                .withUserConfiguration(AutoConfigured.class)
                .withPropertyValues(
                        BOOT + "jwt.issuer-uri=" + issuer.issuerUri(),
                        BOOT + "jwt.audiences=api",
                        BOOT + "jwt.authority-prefix=CAN_")
                .run(context -> {
                    GateControl gate = context.getBean(GateControl.class);
                    assertThat(AuthorityUtils.authorityListToSet(
                                    gate.authenticate(issuer.issue(ALICE)).getAuthorities()))
                            .contains("CAN_read");
                    assertThatThrownBy(() -> gate.authenticate(issuer.issue(ALICE.flaw(Flaw.WRONG_AUDIENCE))))
                            .hasMessageStartingWith("audience_mismatch");
                    assertThat(context)
                            .hasSingleBean(JwtDecoder.class)
                            .hasSingleBean(SecurityFilterChain.class)
                            .hasBean("gatehouseFilterChain");
                    assertThat(context)
                            .as("the endpoint is not exposed by default")
                            .doesNotHaveBean(GatehouseEndpoint.class);
                });
    }

    @EnableAutoConfiguration
    static class AutoConfigured {}

    @Test
    void bootsOpaqueTokenKeysIntrospectEveryToken() {
        plain().withPropertyValues(
                        BOOT + "opaquetoken.introspection-uri=" + issuer.introspectionUri(),
                        BOOT + "opaquetoken.client-id=api",
                        BOOT + "opaquetoken.client-secret=secret",
                        BOOT + "jwt.audiences=api")
                .run(context -> assertThat(Stream.of(ALICE, ALICE.opaque())
                                .map(issuer::issue)
                                .map(context.getBean(GateControl.class)::authenticate))
                        .hasOnlyElementsOfType(BearerTokenAuthentication.class));
    }

    @Test
    void aMistakeNamesBootsKey() {
        plain().withPropertyValues(BOOT + "jwt.issuer-uri=" + issuer.issuerUri())
                .run(context -> assertThat(mistakeOf(context.getStartupFailure()))
                        .contains(BOOT + "jwt.audiences", "gatehouse.issuers"));
        plain().withPropertyValues(BOOT + "jwt.jwk-set-uri=" + issuer.jwkSetUri(), BOOT + "jwt.audiences=api")
                .run(context -> assertThat(mistakeOf(context.getStartupFailure()))
                        .contains(BOOT + "jwt.issuer-uri", "It is missing"));
    }

    @Test
    void gatehouseIssuersWin() {
        plain().withPropertyValues(Runners.ONE_ISSUER)
                .withPropertyValues(BOOT + "jwt.issuer-uri=" + issuer.issuerUri(), BOOT + "jwt.audiences=api")
                .run(context -> assertThatThrownBy(
                                () -> context.getBean(GateControl.class).authenticate(issuer.issue(ALICE)))
                        .hasMessageStartingWith("issuer_unknown"));
    }
}
