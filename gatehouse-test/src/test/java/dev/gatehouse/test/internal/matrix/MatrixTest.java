package dev.gatehouse.test.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.boot.test.context.SpringBootTest.WebEnvironment.RANDOM_PORT;

import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.internal.matrix.apps.ReactiveNotes;
import dev.gatehouse.test.internal.matrix.apps.ServletNotes;
import dev.gatehouse.test.internal.matrix.table.Format;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.ActiveProfiles;

/** Four apps, so that each stack is seen sound and careless, mock and on a port, with the starter and without. */
class MatrixTest {
    private static final String REACTIVE = "spring.main.web-application-type=reactive";
    private static final String NETTY = "spring.autoconfigure.exclude="
            + "org.springframework.boot.tomcat.autoconfigure.reactive.TomcatReactiveWebServerAutoConfiguration,"
            + "org.springframework.boot.tomcat.autoconfigure.actuate.web.server.TomcatReactiveManagementContextAutoConfiguration";

    abstract static class SoundApp extends MatrixContract {
        @TestFactory
        Stream<DynamicNode> access() {
            // The app has unlistable routes on purpose, whose tests would show as skipped.
            return notes().verify("matrix/notes.md")
                    .filter(node -> !node.getDisplayName().matches("not listed.*|.* format 2"));
        }

        @Test
        void sendsEveryFlawToEveryClosedEndpointAndLeavesNoTableBehind() {
            Run run = new Run(notes(), "notes.md");

            assertThat(run.failed).isEmpty();
            assertThat(run.passed).filteredOn(name -> name.contains(" flaw ")).hasSize(6 * Flaw.values().length);
            assertThat(run.passed).hasSize(1 + 9 * 3 + 6 * Flaw.values().length);
            assertThat(run.passed).contains("GET /reports as admin with flaw UNSIGNED");
            assertThat(run.observedFile).doesNotExist();
            assertThat(run.skipped)
                    .filteredOn(message -> message.contains(Format.MARKER))
                    .hasSize(1);
        }

        @Test
        void catchesServiceGuardHiddenBehindNotFound() {
            Run run = Run.observe(readerAndAdmin("/notes"));

            assertThat(run.failed.get("DELETE /notes/{id} as reader"))
                    .contains("answered 404 before method security on ", "GuardedShredder.shred had its turn")
                    .contains(".example(\"DELETE /notes/{id}\", request -> request.path(\"id\", \"...\"))");
        }

        @Test
        void leavesSecuredBeansAsItFoundThem(@Autowired ApplicationContext context) {
            Advised reports =
                    context.getBeansOfType(Advised.class).values().iterator().next();
            Object[] before = reports.getAdvisors();

            Run.observe(only("/reports"));

            assertThat((Object[]) reports.getAdvisors()).containsExactly(before);
        }
    }

    abstract static class CarelessApp extends MatrixContract {
        @Test
        void catchesEachPlantedMistakeAndNothingElse() {
            Run run = new Run(notes(), "notes.md");

            assertThat(run.failed)
                    .containsOnlyKeys(
                            "GET /debug has a row",
                            "GET /reports as reader",
                            "DELETE /notes/{id} as reader",
                            "GET /admin/settings as reader");
            assertThat(run.failed.get("GET /debug has a row"))
                    .as("a new endpoint")
                    .contains("OpenReports.reports) has no row in matrix/notes.md", "anonymous: 401, reader: allow");
            assertThat(run.failed.get("GET /reports as reader"))
                    .as("@PreAuthorize removed from a controller")
                    .contains("expected 403 (matrix/notes.md, line 13), seen allow");
            assertThat(run.failed.get("DELETE /notes/{id} as reader"))
                    .as("@PreAuthorize removed from a service")
                    .contains("expected 403 (matrix/notes.md, line 12), seen allow");
            assertThat(run.failed.get("GET /admin/settings as reader"))
                    .as("a loosened route")
                    .contains("expected 403 (matrix/notes.md, line 7), seen allow", run.observedFile.toString());
            assertThat(run.observed())
                    .startsWith("# Who may call the notes API\n")
                    .contains("| GET /debug           | 401       | allow  | allow  |\n| GET /notes ")
                    .endsWith("\nReviewed with every release.\n");
        }
    }

    @Nested
    @SpringBootTest(classes = ServletNotes.class)
    @ActiveProfiles("careless")
    class ServletMockWithStarter extends CarelessApp {
        @Test
        void differingCellNamesTheRefusal() {
            AccessMatrix stranger = only("/admin").caller("reader", READER.audience("other"));

            assertThat(new Run(stranger, "notes.md").failed.get("GET /admin/settings as reader"))
                    .contains("expected 403", "seen 401: refused by the filter chain: audience_mismatch");
        }

        @Test
        void cellThatEndsItsTokenDoesNotSpoilTheNext() {
            assertThat(Run.observe(only("/odd/once").caller("reader", READER)).rows())
                    .containsExactly("GET /odd/once/a|allow|allow", "GET /odd/once/b|allow|allow");
        }

        @Test
        void boundTokenGetsAFreshProofForEachRequest() {
            AccessMatrix bound = only("/admin", "/reports").caller("bound", ADMIN.issuer("wallet"));
            assertThat(Run.observe(bound).rows())
                    .containsExactly("GET /admin/settings|401|allow", "GET /reports|401|allow");
        }

        @Test
        void sendsTheFlawsThatEachIssuerIsConfiguredToRefuse() {
            AccessMatrix issuers = only("/admin")
                    .caller("staff", ADMIN)
                    .caller("partner", ADMIN.issuer("partner"))
                    .caller("legacy", ADMIN.issuer("legacy").opaque());

            Run run = Run.observe(issuers);

            assertThat(run.rows()).containsExactly("GET /admin/settings|401|allow|allow|allow");
            assertThat(run.failed)
                    .as("the partner's issuer ignores the audience")
                    .containsOnlyKeys("matrix/absent.md");
            assertThat(run.passed).filteredOn(name -> name.contains(" flaw ")).hasSize(3 * Flaw.values().length - 1);
            assertThat(Run.observe(issuers.excludeFlaw(Flaw.EXPIRED)).report()).contains("The flaw EXPIRED");
        }
    }

    @Nested
    @SpringBootTest(
            classes = ServletNotes.class,
            webEnvironment = RANDOM_PORT,
            properties = {"server.servlet.context-path=/app", "management.server.port=0"})
    @ActiveProfiles("stock")
    class ServletOnPortWithoutStarter extends SoundApp {
        @Test
        void entryPointsRedirectIsLogin() {
            assertThat(Run.observe(only("/odd/page")).rows()).containsExactly("GET /odd/page|login");
        }
    }

    @Nested
    @SpringBootTest(
            classes = ReactiveNotes.class,
            webEnvironment = RANDOM_PORT,
            properties = {REACTIVE, NETTY, "management.server.port=0"})
    class ReactiveOnPortWithStarter extends SoundApp {
        @Test
        void showsThatBootServesRouterFunctionsOnTheManagementPortToo() {
            assertThat(Run.observe(only("/odd/routed")).rows())
                    .contains("GET /odd/routed/search|allow", "GET /odd/routed/search [management]|allow");
        }
    }

    @Nested
    @SpringBootTest(classes = ReactiveNotes.class, properties = REACTIVE)
    @ActiveProfiles({"stock", "careless"})
    class ReactiveMockWithoutStarter extends CarelessApp {
        @Test
        void entryPointsRedirectIsLogin() {
            assertThat(Run.observe(only("/odd/page")).rows()).containsExactly("GET /odd/page|login");
        }

        @Test
        void differingCellNamesTheChallenge() {
            AccessMatrix stranger = only("/admin").caller("reader", READER.audience("other"));

            assertThat(new Run(stranger, "notes.md").failed.get("GET /admin/settings as reader"))
                    .contains("expected 403", "seen 401", "The aud claim is not valid");
        }
    }
}
