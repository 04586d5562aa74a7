package dev.gatehouse.spring;

import static dev.gatehouse.spring.Runners.ONE_ISSUER;
import static dev.gatehouse.spring.Runners.mistakeOf;
import static dev.gatehouse.spring.Runners.plain;
import static dev.gatehouse.spring.Runners.variables;
import static dev.gatehouse.spring.Runners.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.internal.VerifierSettings;
import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.claims.ClaimPath;
import dev.gatehouse.core.internal.remote.CallListener;
import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.token.Json;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.spring.internal.config.Config;
import dev.gatehouse.spring.internal.config.ConfigurationMistake;
import dev.gatehouse.spring.internal.config.GatehouseProperties;
import dev.gatehouse.spring.internal.config.IssuerProperties;
import dev.gatehouse.spring.internal.config.RouteProperties;
import dev.gatehouse.spring.internal.config.VerifierSettingsReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.io.support.SpringFactoriesLoader;
import org.springframework.security.oauth2.jwt.JwtDecoder;

class ConfigurationTest {

    @Test
    void aMistakeNamesItsKeyValueOriginAndFix() {
        plain().withInitializer(yaml("""
                        gatehouse:
                          issuers:
                            staff:
                              issuer-uri: https://login.example.com
                              audiences: api
                              clock-skew: 11m
                        """))
                .run(context -> assertThat(mistakeOf(context.getStartupFailure()))
                        .isEqualTo(
                                "Gatehouse cannot use gatehouse.issuers.staff.clock-skew = \"11m\" (from Byte array resource [application.yaml] - 6:19)."
                                        + " Give a time from 0s to 10m. Expired tokens are accepted for this long."));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            issuers.b: {issuer-uri: b, secret: 'hidden and short'}                | issuers.b.audiences (near | ignore-audience
            issuers.b: {issuer-uri: b, secret: hidden, audiences: a}              | issuers.b.secret (from    | at least 32
            issuers.b: {issuer-uri: b, secret: '${UNSET_AND_LONG_ENOUGH_FOR_A_SECRET}', audiences: a} | issuers.b.secret | nothing resolves
            issuers.b: {issuer-uri: b, jwk-set-uri: 'http://u:hidden@h/k?hidden', audiences: a} | issuers.b.jwk-set-uri | no user or password
            issuers.b: {issuer-uri: b, audiences: a, secret: hidden, public-key-location: key.pem} | issuers.b.secret | public-key-location is set too
            issuers.b: {issuer-uri: b, public-key-location: no.pem, audiences: a} | b.public-key-location     | "no.pem" cannot be read
            issuers.b: {issuer-uri: b, public-key-location: 'https://h/k', audiences: a} | b.public-key-location | Use jwk-set-uri
            issuers.b: {issuer-uri: b, public-key-location: '${UNSET}', audiences: a} | b.public-key-location | nothing resolves
            issuers.main.decryption-key-location: hiddenhiddenhiddenhiddenhiddenhiddenhiddenhiddenhiddenhiddenhidden | decryption-key | The value cannot be read
            issuers.main.authorities: [{claim: 'a..b'}]                           | authorities[0].claim = "a..b" | character 2
            issuers.main.authorities: [{prefix: ROLE_}]                           | authorities[0].claim (near | is empty
            issuers.main.ssl-bundle: none                                         | issuers.main.ssl-bundle   | spring.ssl.bundle
            routes: [{access: public}]                                            | routes[0].match           | It is missing
            routes: [{match: 'GET posts'}]                                        | routes[0].match           | is not a match
            routes: [{match: 'GOT /posts'}]                                       | routes[0].match           | is not a match
            routes: [{match: 'GET,POST /posts'}]                                  | routes[0].match           | Use a list
            routes: [{match: '/a/**/b/**'}]                                       | routes[0].match           | not a path pattern
            routes: [{match: '/a?admin=true'}]                                    | routes[0].match           | no query
            routes: [{match: '/${UNSET}/x'}]                                      | routes[0].match           | placeholder
            routes: [{match: '/a/**', access: public}, {match: ['/b', 'GET /a/x']}] | routes[1].match (from   | GET /a/x is never reached
            routes: [{match: /a, issuers: other}]                                 | routes[0].issuers         | Use one of ["main"]
            routes: [{match: /a, access: public, scopes: a}]                      | routes[0].access          | would mean nothing
            routes: [{match: /a, scopes: []}]                                     | routes[0].scopes          | It is empty
            routes: [{match: /a, roles: }]                                        | routes[0].roles           | It is empty
            routes: [{match: /a, scopes: 'a b'}]                                  | routes[0].scopes          | holds a space
            routes: [{match: /a, roles: ROLE_a}]                                  | routes[0].roles           | Leave out the ROLE_
            routes: [{match: /a, max-age: 0}]                                     | routes[0].max-age         | one second
            cors: {allowed-origins: '*', allow-credentials: true}                 | cors.allow-credentials    | List the origins
            cors: {allowed-origin-patterns: 'https://*', allow-credentials: true} | cors.allow-credentials    | List the origins
            cors: {allowed-origins: 'app.example.com'}                            | cors.allowed-origins      | is not an origin
            revocation.store: redis                                               | revocation.store          | spring-boot-starter-data-redis
            resource-metadata.name: API                                           | resource-metadata.resource | It is missing
            resource-metadata.resource: 'https://api.example.com/#x'              | resource-metadata.resource | no query or fragment
            routes: [{match: /a, scope: a}]                                       | routes[0].scope (from     | Did you mean gatehouse.routes[0].scopes?
            routes: [{match: /a}, {mach: /b}]                                     | routes[1].mach            | Did you mean gatehouse.routes[1].match?
            route: [{match: /a}]                                                  | route[0].match            | Did you mean gatehouse.routes[0].match?
            issuers.main.audience: a                                              | issuers.main.audience     | gatehouse.issuers.main.audiences?
            issuers.main.introspection.client-secert: hidden                      | client-secert             | introspection.client-secret?
            routes: [{match: /a, access: [denied]}]                               | routes[0].access[0]       | one value, not a list
            issuers.main.dpop: [required]                                         | issuers.main.dpop[0]      | one value, not a list
            routes: [{match: /a, max-age: }]                                      | routes[0].max-age         | is empty
            routes: [{match: /a, access: '${UNSET:}'}]                            | routes[0].access          | is empty
            issuers.main.required-claims.hd: ''                                   | required-claims[hd]       | at least one
            cache.maxsise: 0                                                      | cache.maxsise             | gatehouse.cache.max-size?
            """)
    void badConfigurationStopsStartUpAndShowsNoSecret(String setting, String key, String fix) {
        plain().withPropertyValues(ONE_ISSUER)
                .withInitializer(yaml("gatehouse:\n  " + setting))
                .run(context -> assertThat(mistakeOf(context.getStartupFailure()))
                        .contains(key, fix, "application.yaml")
                        .doesNotContain("hidden", Runners.SECRET));
    }

    @Test
    void noIssuerStopsStartUpWithAReportInPlaceOfAStackTrace() {
        plain().run(context -> {
            FailureAnalysis analysis = SpringFactoriesLoader.forDefaultResourceLocation()
                    .load(FailureAnalyzer.class, (type, name, needsArguments) -> {})
                    .stream()
                    .filter(analyzer -> analyzer.getClass().getName().startsWith(ConfigurationMistake.class.getName()))
                    .findFirst()
                    .orElseThrow()
                    .analyze(context.getStartupFailure());
            assertThat(analysis.getDescription()).isEqualTo("Gatehouse cannot use gatehouse.issuers.");
            assertThat(analysis.getAction())
                    .startsWith("No issuer is configured. Set gatehouse.issuers.NAME.issuer-uri");
        });
    }

    @Test
    void propertiesBindFromEnvironmentVariablesInBothSpellings() {
        Map<String, Object> variables = Map.of(
                "GATEHOUSE_ISSUERS_MAIN_ISSUERURI", "main",
                "GATEHOUSE_ISSUERS_MAIN_SECRET", Runners.SECRET,
                "GATEHOUSE_ISSUERS_MAIN_AUDIENCES", "a,b",
                "GATEHOUSE_ISSUERS_MAIN_CLOCK_SKEW", "30",
                "GATEHOUSE_ISSUERS_MAIN_AUTHORITIES_0_CLAIM", "groups",
                "GATEHOUSE_ISSUERS_MAIN_AUTHORITIES_0_CASE", "upper",
                "GATEHOUSE_ROUTES_0_MATCH", "GET /a,/b",
                "GATEHOUSE_ROUTES_0_SCOPES_0", "read",
                "GATEHOUSE_ISSUER_SERVICE_HOST", "set by Kubernetes",
                "GATEHOUSE_PORT_9000_TCP_ADDR", "set by Kubernetes");
        plain().withInitializer(variables(variables)).run(context -> {
            GatehouseProperties properties = context.getBean(Config.class).properties();
            IssuerProperties main = properties.issuers().get("main");
            assertThat(main.audiences()).containsExactly("a", "b");
            assertThat(main.clockSkew()).hasSeconds(30);
            assertThat(main.authorities())
                    .containsExactly(new IssuerProperties.AuthorityProperties(
                            "groups", "", AuthorityMapping.LetterCase.UPPER, null));
            assertThat(properties.routes().get(0).match()).containsExactly("GET /a", "/b");
            assertThat(properties.routes().get(0).scopes()).containsExactly("read");
            assertThat(properties.toString()).doesNotContain(Runners.SECRET);
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "GATEHOUSE_ROUTES_0_SCOPE",
                "GATEHOUSE_ISSUERS_MAIN_X_AUDIENCES",
                "GATEHOUSE_ISSUERS_MAIN_REQUIRED_CLAIMS_HD"
            })
    void aMisspeltEnvironmentVariableIsFoundToo(String name) {
        plain().withPropertyValues(ONE_ISSUER)
                .withInitializer(variables(Map.of(name, "a")))
                .run(context -> assertThat(mistakeOf(context.getStartupFailure()))
                        .contains(name)
                        .containsAnyOf("no such key", "Nothing reads this variable"));
    }

    @Test
    void aProfileMayReplaceTheRoutesAndKeysMayHaveAnyRelaxedSpelling() {
        plain().withPropertyValues(ONE_ISSUER)
                .withInitializer(yaml("gatehouse.routes: [{match: /a, roles: [a, b]}, {match: /b}]"))
                .withInitializer(yaml("""
                        gatehouse:
                          routes: [{match: /c, maxAge: 5m}]
                          test.enabled: false
                          issuers.main.required_claims: {"[cognito:groups]": a, realm_access.roles: [b, c], verified: true}
                        """))
                .run(context -> {
                    GatehouseProperties properties =
                            context.getBean(Config.class).properties();
                    assertThat(properties.routes())
                            .singleElement()
                            .extracting(RouteProperties::maxAge)
                            .isEqualTo(Duration.ofMinutes(5));
                    assertThat(properties.issuers().get("main").requiredClaims())
                            .isEqualTo(Map.of(
                                    "cognito:groups",
                                    List.of("a"),
                                    "realm_access.roles",
                                    List.of("b", "c"),
                                    "verified",
                                    List.of("true")));
                });
    }

    @Test
    void aKeyIsReadFromAFileOrFromAVariableWithEscapedNewlines(@TempDir Path folder) throws IOException {
        try (TestIssuer issuer = TestIssuer.builder()
                .issuerUri("pem")
                .algorithm("ES256")
                .audience("api")
                .start()) {
            Path file = Files.writeString(folder.resolve("key.pem"), issuer.publicKeyPem());
            for (String location : List.of(
                    file.toString(),
                    file.toUri().toString(),
                    issuer.publicKeyPem().replace("\n", "\\n"))) {
                plain().withPropertyValues(
                                "gatehouse.issuers.pem.issuer-uri=pem", "gatehouse.issuers.pem.audiences=api")
                        .withInitializer(variables(Map.of("GATEHOUSE_ISSUERS_PEM_PUBLICKEYLOCATION", location)))
                        .run(context -> assertThat(context.getBean(JwtDecoder.class)
                                        .decode(issuer.issue(Caller.user("alice")))
                                        .getSubject())
                                .isEqualTo("alice"));
            }
        }
    }

    @Test
    void theDefaultsAreThoseOfTheManualAndNoSettingCanBeChanged() {
        plain().withPropertyValues(ONE_ISSUER).run(context -> {
            VerifierSettings read = new VerifierSettingsReader(context.getBean(Config.class), context, null, null)
                    .read(Clock.systemUTC(), null, CallListener.NONE);
            assertThat(read.timing())
                    .isEqualTo(new Timing(
                            Duration.ofMinutes(5), Duration.ofSeconds(10), Duration.ofHours(6), Duration.ofSeconds(5)));
            assertThat(read.maxTokenBytes()).isEqualTo(24 * 1024);
            assertThat(read.cacheBytes()).isEqualTo(32 * 1024 * 1024);
            assertThat(read.revocation()).isEqualTo(RevocationList.Limits.DEFAULT);
            assertThat(read.issuers()).isUnmodifiable();
            assertThat(read.issuers().get(0).options().clockSkew()).hasSeconds(60);
            assertThat(read.issuers().get(0).options().audiences()).isUnmodifiable();
        });
    }

    @Test
    void idesGetMetadataWithHelp() throws IOException {
        Map<String, Object> metadata = Json.parseObject(
                Files.readAllBytes(Path.of("target/classes/META-INF/spring-configuration-metadata.json")));
        List<Object> names = ClaimPath.parse("properties.*.name").find(metadata);
        assertThat(names)
                .contains(
                        "gatehouse.issuers",
                        "gatehouse.routes",
                        "gatehouse.keys.max-stale",
                        "gatehouse.cors.allowed-origins");
        assertThat(ClaimPath.parse("properties.*.description").find(metadata)).hasSameSizeAs(names);
    }
}
