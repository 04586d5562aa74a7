package dev.gatehouse.checks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.internal.token.Json;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.spring.GatehouseAutoConfiguration;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.util.function.ThrowingSupplier;

/** Starts an app on each configuration in the docs, with its keys on loopback. */
class ConfigSamplesTest {
    private static final String SECRET = "a secret of well over thirty-two bytes";
    private static final TestIssuer ISSUER =
            TestIssuer.builder().algorithm("ES256").start();

    @AfterAll
    static void stop() {
        ISSUER.close();
    }

    private static ApplicationContextRunner appOn(Page.Fence sample) {
        Resource yaml = new ByteArrayResource(sample.code().getBytes(UTF_8));
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(GatehouseAutoConfiguration.class))
                .withBean(
                        IssuerOverride.class,
                        () -> issuer ->
                                new IssuerOverride.Sources(ISSUER.jwkSetUri(), SECRET, ISSUER.introspectionUri(), null))
                .withInitializer(
                        context -> ThrowingSupplier.of(() -> new YamlPropertySourceLoader().load("sample", yaml))
                                .get()
                                .forEach(context.getEnvironment().getPropertySources()::addFirst));
    }

    static Stream<Page.Fence> samples() {
        return Page.fences().filter(fence -> fence.marker().startsWith("config"));
    }

    @ParameterizedTest
    @MethodSource("samples")
    void starts(Page.Fence sample) {
        appOn(sample).run(context -> assertThat(context).hasNotFailed().hasSingleBean(GateControl.class));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            alice SCOPE_orders.read | {"iss": "https://auth.example.com", "sub": "alice", "aud": "storefront", "scope": ["orders.read"]}
            48 ROLE_support         | {"iss": "https://id.example.com", "sub": "48", "aud": "orders", "role": "support"}
            batch                   | {"iss": "https://id.example.com", "client_id": "batch", "aud": "orders"}
            user_1 ROLE_admin       | {"iss": "https://clerk.example.com", "sub": "user_1", "azp": "https://app.example.com", "o": {"id": "org_2abc", "rol": "admin"}}
            claim_mismatch          | {"iss": "https://clerk.example.com", "sub": "user_2", "azp": "https://app.example.com", "o": {"id": "org_own", "rol": "admin"}}
            48 ROLE_printer admin   | {"iss": "https://id.example.com", "sub": "48", "aud": "orders", "role": "printer admin"}
            claim_mismatch          | {"iss": "https://clerk.example.com", "sub": "user_1", "azp": "https://other.example.com"}
            9f2c ROLE_Support       | {"iss": "https://sso.example.com/application/o/orders/", "sub": "9f2c", "aud": "orders-client-id", "groups": ["Support"]}
            repo:a/b                | {"iss": "https://token.actions.githubusercontent.com", "sub": "repo:a/b", "aud": "https://deploy.example.com", "repository_id": "123456", "ref": "refs/heads/main", "event_name": "push"}
            claim_mismatch          | {"iss": "https://token.actions.githubusercontent.com", "sub": "repo:a/b", "aud": "https://deploy.example.com", "repository_id": "123456", "ref": "refs/heads/main", "event_name": "pull_request_target"}
            claim_mismatch          | {"iss": "https://token.actions.githubusercontent.com", "sub": "repo:c/d", "aud": "https://deploy.example.com", "repository_id": "7", "ref": "refs/heads/main", "event_name": "push"}
            system:serviceaccount:billing:invoicer | {"iss": "https://kubernetes.default.svc.cluster.local", "sub": "system:serviceaccount:billing:invoicer", "aud": ["orders-api"]}
            """)
    void providersWithNoPresetGiveTheRightCaller(String expected, String payload) {
        Map<String, Object> claims = Json.parseObject(payload.getBytes(UTF_8));
        Caller shaped = Caller.user("unused").claims(claims);
        String token = ISSUER.issue(claims.containsKey("sub") ? shaped : shaped.withoutClaim("sub"));
        appOn(samples()
                        .filter(fence -> fence.marker().endsWith("plain providers"))
                        .findFirst()
                        .orElseThrow())
                .run(context -> assertThat(outcome(context.getBean(GateControl.class), token))
                        .isEqualTo(expected));
    }

    private static String outcome(GateControl gate, String token) {
        try {
            Authentication caller = gate.authenticate(token);
            return Stream.concat(
                            Stream.of(caller.getName()),
                            caller.getAuthorities().stream().map(GrantedAuthority::getAuthority))
                    .filter(word -> !word.equals("FACTOR_BEARER"))
                    .collect(Collectors.joining(" "));
        } catch (BadCredentialsException e) {
            return e.getMessage().replaceFirst("\\W.*", "");
        }
    }
}
