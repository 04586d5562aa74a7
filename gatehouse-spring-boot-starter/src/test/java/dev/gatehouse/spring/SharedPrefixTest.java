package dev.gatehouse.spring;

import static dev.gatehouse.spring.Runners.ONE_ISSUER;
import static dev.gatehouse.spring.Runners.mistakeOf;
import static dev.gatehouse.spring.Runners.plain;
import static dev.gatehouse.spring.Runners.variables;
import static dev.gatehouse.spring.Runners.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Other tools set system properties and variables that begin as our keys do. */
class SharedPrefixTest {
    private final ApplicationContextRunner app = plain().withPropertyValues(ONE_ISSUER);

    @Test
    void namesThatMerelyShareThePrefixAreLeftAlone() {
        Map<String, Object> variables = Stream.of(
                        "GATEHOUSE_VERSION",
                        "GATEHOUSE_HOME",
                        "GATEHOUSE_DB_PASSWORD",
                        "GATEHOUSE_CACHE_DIR",
                        "GATEHOUSE_ISSUER",
                        "GATEHOUSE_ISSUER_URI",
                        "GATEHOUSE_ISSUER_SECRET",
                        "GATEHOUSE_SERVICE_HOST",
                        "GATEHOUSE_PORT")
                .collect(Collectors.toMap(Function.identity(), name -> "theirs"));
        app.withSystemProperties("gatehouse.version=1.0.0", "gatehouse.build.number=", "gatehouse.health.url=theirs")
                .withInitializer(variables(variables))
                .run(context -> assertThat(context).hasNotFailed());
    }

    @ParameterizedTest
    @CsvSource({
        "gatehouse.revocation.fail-close, GATEHOUSE_REVOCATION_FAIL_CLOSE, Did you mean gatehouse.revocation.fail-closed?",
        "gatehouse.revokation.store, GATEHOUSE_REVOKATION_STORE, Did you mean gatehouse.revocation.store?",
        "gatehouse.route[1].rolse, GATEHOUSE_ROUTE_1_ROLSE, Did you mean gatehouse.routes[1].roles?",
        "gatehouse.issuer.main.dpop, GATEHOUSE_ISSUER_MAIN_DPOP, Did you mean gatehouse.issuers.main.dpop?",
        "gatehouse.issuer.main.required-claims.hd, GATEHOUSE_ISSUER_MAIN_REQUIREDCLAIMS_HD, issuers.main.required-claims.",
        "gatehouse.routes[0].permissions, GATEHOUSE_ROUTES_0_PERMISSIONS, Remove it",
        "gatehouse.issuers.main.foo, GATEHOUSE_ISSUERS_MAIN_FOO, cannot use gatehouse.issuers.main.foo"
    })
    void aNearMissOrAStrayKeyInAnEntryStopsStartUp(String property, String variable, String advice) {
        Stream.of(app.withSystemProperties(property + "=a"), app.withInitializer(variables(Map.of(variable, "a"))))
                .forEach(runner -> runner.run(context ->
                        assertThat(mistakeOf(context.getStartupFailure())).containsIgnoringCase(advice)));
    }

    @Test
    void inAFileEveryUnknownKeyStopsStartUpAndAFarOneGetsNoSuggestion() {
        app.withInitializer(yaml("gatehouse.version: 1.0.0"))
                .run(context -> assertThat(mistakeOf(context.getStartupFailure()))
                        .contains("gatehouse.version", "no such key")
                        .doesNotContain("Did you mean"));
    }
}
