package dev.gatehouse.test.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.internal.matrix.apps.Mistakes;
import dev.gatehouse.test.internal.matrix.apps.Mistakes.Mistake;
import dev.gatehouse.test.internal.matrix.apps.ReactiveVault;
import dev.gatehouse.test.internal.matrix.apps.ServletVault;
import dev.gatehouse.test.internal.matrix.checks.AppCheck;
import dev.gatehouse.test.internal.matrix.table.Format;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.description.annotation.AnnotationDescription;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.test.context.TestPropertySource;
import org.springframework.util.FileSystemUtils;

/** Plants one mistake at a time in an app of each stack. The matrix is the same each time, and aims at none of them. */
class FindingsTest {

    @TestPropertySource(
            properties = {
                "spring.autoconfigure.exclude=dev.gatehouse.spring.GatehouseAutoConfiguration",
                "gatehouse.test.audience=vault",
                "spring.web.resources.static-locations=file:target/vault-files/",
                "management.endpoints.web.exposure.include=env",
                "management.endpoints.web.discovery.enabled=false"
            })
    abstract static class Contract {
        private static final Path FILES = Path.of("target/vault-files");
        private static final Path REVIEWED = Path.of("target/test-classes/matrix/vault.md");

        @Autowired
        AccessMatrix empty;

        @Autowired
        Mistakes mistakes;

        @BeforeEach
        void startSound() throws IOException {
            mistakes.planted.clear();
            FileSystemUtils.deleteRecursively(FILES);
            Files.deleteIfExists(REVIEWED);
            serve("index.txt", "private/plan.txt", "css/a.css", "css/b.css");
        }

        AccessMatrix withCallers() {
            AccessMatrix matrix = empty.caller(
                            "clerk", Caller.user("cleo").clientId("web").scopes("read"))
                    .caller("admin", Caller.user("ada").clientId("web").scopes("admin"));
            // The other flaws are tested elsewhere, and would take most of the time.
            for (Flaw flaw : EnumSet.complementOf(EnumSet.of(Flaw.WRONG_AUDIENCE, Flaw.EXPIRED))) {
                matrix = matrix.excludeFlaw(flaw);
            }
            return matrix;
        }

        Run run() {
            return new Run(withCallers().exclude("/broken/**", "/partner/**"), "vault.md");
        }

        @Test
        void aSoundAppRaisesNoFindingAndPassesItsFirstTable() throws IOException {
            Run first = run();

            assertThat(findings(first)).isEmpty();
            assertThat(first.failed.get("matrix/vault.md"))
                    .contains("The matrix called ", " 0 undecided.", "copying it to");
            assertThat(first.report())
                    .contains("No reviewed table yet", "What to do next")
                    .doesNotContain("Differing");
            assertThat(first.observed()).startsWith(Format.MARKER);
            assertThat(first.observed().lines().filter(line -> line.contains("| refused ")))
                    .hasSize(AppCheck.values().length);

            accept(first.observed());

            assertThat(run().failed).isEmpty();
        }

        @ParameterizedTest
        @CsvSource(delimiter = ';', textBlock = """
                NO_EXPIRY; check-no-expiry; Token with no expiry is accepted
                LONG_SKEW; check-recently-expired; Token expired 15 minutes ago is accepted
                CLIENT_AS_AUDIENCE; check-id-token; ID token as an access token is accepted
                KEY_AS_SECRET; check-hmac-confusion; Anyone can forge a token
                QUERY_TOKEN; check-query-token; Token in the query is accepted
                SESSION; check-cookie; Cookie from a bearer request is accepted
                GET_ONLY; check-head; Request: HEAD /vault/gold.
                EXACT_PATH; check-trailing-slash; Request: GET /vault/gold/.
                ANY_ORIGIN; check-foreign-origin; Foreign origin with credentials is accepted
                OPEN_WRITE; anonymous-write; POST /vault/alarm is open to anonymous
                OPEN_ACTUATOR; open-actuator; The actuator's env endpoint is open to anonymous
                CHECK_ONLY_IF_SIGNED_IN; anonymous-preferred; GET /vault/plans lets anonymous in and refuses clerk, admin
                """)
        void aFirstRunNamesEachMistakeAtTheTopAndNothingElse(Mistake mistake, String rule, String text) {
            mistakes.planted.add(mistake);

            Run run = run();

            assertThat(findings(run)).containsExactly(rule);
            assertThat(run.failed).containsOnlyKeys("matrix/vault.md");
            assertThat(run.failed.get("matrix/vault.md").lines().findFirst().orElseThrow())
                    .startsWith("Finding: ")
                    .contains(text, "Request: ", "Likely fix: ");
            assertThat(run.report() + run.sarif()).doesNotContain("eyJ");
        }

        @Test
        void findingsComeWorstFirstInTenLinesAndPointAtTheHandlersSource() throws IOException {
            mistakes.planted.addAll(List.of(Mistake.values()));

            Run run = run();

            assertThat(findings(run))
                    .hasSize(13)
                    .startsWith("check-hmac-confusion", "anonymous-write")
                    .endsWith("check-query-token");
            assertThat(run.failed.get("matrix/vault.md")).hasLineCount(10).contains("The report has 7 more findings.");
            DocumentContext sarif = JsonPath.parse(run.sarif());
            String place = "$.runs[0].results[1].locations[0].physicalLocation.";
            URI root = URI.create(sarif.read("$.runs[0].originalUriBaseIds.SRCROOT.uri"));
            List<String> source =
                    Files.readAllLines(Path.of(root.resolve(sarif.<String>read(place + "artifactLocation.uri"))));
            assertThat(source.get(sarif.<Integer>read(place + "region.startLine") - 1))
                    .contains("void write()");
        }

        @Test
        void aRiskyCheckPassesOnlyWithAReason() throws IOException {
            accept(run().observed());
            mistakes.planted.add(Mistake.QUERY_TOKEN);

            Run changed = run();
            accept(changed.observed());
            Run unexplained = run();
            accept(unexplained.observed().replaceFirst("accepted \\|", "accepted | For `EventSource`"));
            Run explained = run();

            assertThat(changed.failed).containsOnlyKeys("Token in the query");
            assertThat(changed.failed.get("Token in the query")).contains("expected refused (matrix/vault.md, line ");
            assertThat(unexplained.failed.get("Token in the query")).contains("its row gives no reason");
            assertThat(explained.failed).isEmpty();
            assertThat(explained.sarif()).contains("The reviewed table accepts it.");
            mistakes.planted.clear();
            assertThat(run().failed.get("Token in the query")).contains("expected accepted", "seen refused");
        }

        @Test
        void aMissingAudienceCheckIsOneFailureThatSaysHowToAcceptIt() throws IOException {
            accept(run().observed());
            mistakes.planted.add(Mistake.NO_AUDIENCE);

            assertThat(run().failed.values())
                    .singleElement()
                    .asString()
                    .contains(
                            "with flaw WRONG_AUDIENCE: expected 401, seen allow",
                            "The same cause fails 6 more requests")
                    .contains(".excludeFlaw(Flaw.WRONG_AUDIENCE)");
        }

        @Test
        void aTableOfFormatOneGetsNoChecksAndNoRowsForFiles() throws IOException {
            accept(run().observed()
                    .lines()
                    .filter(line -> line.matches("\\| (Endpoint|\\w+ /(vault|actuator)).*"))
                    .collect(Collectors.joining("\n")));
            mistakes.planted.addAll(List.of(Mistake.NO_EXPIRY, Mistake.QUERY_TOKEN, Mistake.GET_ONLY));

            Run run = run();

            assertThat(run.failed).isEmpty();
            assertThat(run.skipped).singleElement().asString().contains(Format.MARKER);
            assertThat(findings(run)).isEmpty();
        }

        @Test
        void eachFilterChainGetsItsOwnChecks() {
            Run run = new Run(withCallers().exclude("/broken/**"), "vault.md");

            assertThat(run.observed())
                    .containsPattern("Token with no expiry \\[partnerChain] +\\| accepted")
                    .containsPattern("Token with no expiry \\[vaultChain] +\\| refused");
        }

        @Test
        void anIdTokenThatNoReadAcceptsIsTriedOnTheWrites() {
            mistakes.planted.add(Mistake.CLIENT_AS_AUDIENCE);
            String[] others = {"/broken/**", "/vault/**", "/actuator/**", "/private/**", "/partner/hours"};

            Run run = new Run(withCallers().exclude(others), "vault.md");

            assertThat(run.sarif())
                    .containsPattern("ID token as an access token[^\"]* Request: POST /partner/comments");
        }

        @Test
        void aNewlyExposedFileFailsAndARenamedAssetDoesNot() throws IOException {
            Run first = run();
            accept(first.observed());
            serve("css/0-renamed.css", "backup.sql");

            assertThat(first.rows())
                    .contains(
                            "GET /css/**|allow|allow|allow",
                            "GET /index.txt|allow|allow|allow",
                            "GET /private/plan.txt|401|allow|allow");
            assertThat(run().failed).containsOnlyKeys("GET /backup.sql has a row");
        }

        @Test
        void namesChecksThatDoNotRunAndDenialsTurnedInto500() {
            Run run = new Run(withCallers().exclude("/vault/**", "/partner/**", "/actuator/**"), "vault.md");

            assertThat(run.rows()).contains("GET /broken/caught|denied|denied|allow");
            assertThat(run.report()).contains("turns this denial into 500");
            assertThat(findings(run)).containsExactly("method-security-skipped", "method-security-skipped");
            assertThat(run.failed.get("matrix/vault.md"))
                    .contains("Vault.Locks.open is secured, but runs without its check: its own class calls it")
                    .contains(
                            "Vault.securedIsNotEnabled is secured, but runs without its check: method security does not");
        }

        @Test
        void controllersInTestSourcesAreLeftOutOfAnAppThatHasMainSources(@Autowired GenericApplicationContext context)
                throws IOException {
            Class<?> application = new ByteBuddy()
                    .subclass(Object.class)
                    .annotateType(AnnotationDescription.Builder.ofType(SpringBootConfiguration.class)
                            .build())
                    .make()
                    .load(getClass().getClassLoader())
                    .getLoaded();
            accept(Format.MARKER
                    + "\n| Endpoint | anonymous | clerk | admin |\n| GET /vault/gold | 401 | 403 | allow |");
            context.registerBean("application", application);
            try {
                Run run = run();

                assertThat(run.rows())
                        .filteredOn(row -> row.contains("/vault/"))
                        .containsExactly("GET /vault/gold|401|403|allow");
                assertThat(run.report()).contains("Only in test sources", "GET /vault/hours (Vault.read)");
            } finally {
                context.removeBeanDefinition("application");
            }
        }

        @Test
        void sendsEveryRequestBeforeItReturns() {
            AtomicInteger requests = new AtomicInteger();

            empty.beforeEach(requests::incrementAndGet)
                    .verify("matrix/vault.md")
                    .close();

            assertThat(requests).hasPositiveValue();
        }

        @Test
        @Timeout(value = 10, unit = TimeUnit.MINUTES)
        void underATimeOutTheRunWaitsUntilJUnitReadsTheStream() {
            AtomicInteger requests = new AtomicInteger();

            Stream<DynamicNode> tests =
                    empty.beforeEach(requests::incrementAndGet).verify("matrix/vault.md");

            assertThat(requests).hasValue(0);
            assertThat(tests.toList()).isNotEmpty();
            assertThat(requests).hasPositiveValue();
        }

        private static List<String> findings(Run run) {
            return JsonPath.read(run.sarif(), "$.runs[0].results[*].ruleId");
        }

        private static void accept(String table) throws IOException {
            Files.writeString(REVIEWED, table);
        }

        private static void serve(String... files) throws IOException {
            for (String file : files) {
                Files.createDirectories(FILES.resolve(file).getParent());
                Files.writeString(FILES.resolve(file), file);
            }
        }
    }

    @Nested
    @SpringBootTest(classes = ServletVault.class)
    class Servlet extends Contract {}

    @Nested
    @SpringBootTest(classes = ReactiveVault.class, properties = "spring.main.web-application-type=reactive")
    class Reactive extends Contract {}
}
