package dev.gatehouse.test.internal.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.WithJwt;
import dev.gatehouse.test.internal.matrix.apps.NoteStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.context.TestPropertySource;

/** What the matrix does on every stack and transport, with and without the starter. */
@TestPropertySource(properties = "spring.config.import=classpath:matrix/notes.yaml")
abstract class MatrixContract {
    static final Caller READER = Caller.user("rita").scopes("read");
    static final Caller ADMIN = Caller.user("ada").scopes("read", "write", "admin");

    private static final List<String> AREAS = List.of(
            "/actuator",
            "/admin",
            "/debug",
            "/notes",
            "/reports",
            "/odd/hidden",
            "/odd/inputs",
            "/odd/mapped",
            "/odd/never",
            "/odd/once",
            "/odd/page",
            "/odd/redirect",
            "/odd/routed",
            "/odd/streams",
            "/odd/unclear",
            "/odd/upload");

    @Autowired
    AccessMatrix matrix;

    @Autowired
    NoteStore store;

    /** The matrix that matrix/notes.md describes. */
    AccessMatrix notes() {
        return matrix.caller("reader", READER)
                .caller("admin", ADMIN)
                .example("POST /notes", request -> request.json("{\"title\": \"Hello\"}"))
                .example("DELETE /notes/{id}", request -> request.path("id", store.add()))
                .exclude("/odd/**", "/actuator/health/*");
    }

    AccessMatrix only(String... areas) {
        return matrix.exclude(AREAS.stream()
                .filter(area -> Stream.of(areas).noneMatch(area::equals))
                .map(area -> area + "/**")
                .toArray(String[]::new));
    }

    /** Runs against a table of format 1, for which the matrix generates nothing, so that requests fail. */
    static Run withPlainRequests(AccessMatrix matrix) {
        return new Run(matrix, "stale.md");
    }

    /** Sends one flaw only, as signing the others would take most of the time. */
    AccessMatrix readerAndAdmin(String... areas) {
        AccessMatrix narrowed = only(areas).caller("reader", READER).caller("admin", ADMIN);
        for (Flaw flaw : EnumSet.complementOf(EnumSet.of(Flaw.UNSIGNED))) {
            narrowed = narrowed.excludeFlaw(flaw);
        }
        return narrowed;
    }

    @Test
    void catchesPreAuthorizeHiddenBehindValidationError() {
        AccessMatrix invalid = readerAndAdmin("/notes").example("POST /notes", request -> request.json("{}"));

        Run run = new Run(invalid, "notes.md");

        assertThat(run.failed.get("POST /notes as reader"))
                .contains("is undecided: ", "/notes answered 400 before method security on ")
                .contains("Notes.create had its turn")
                .contains(".example(\"POST /notes\", request -> request.json(\"{\\\"title\\\": ...}\"))");
        assertThat(run.failed.get("POST /notes as reader")).contains("fails 1 more request: POST /notes as admin.");
        assertThat(run.passed).contains("POST /notes as anonymous");
    }

    @Test
    void notFoundIsAllowOnceMethodSecurityHasHadItsTurnOrWhereThereIsNone() {
        Run run = Run.observe(readerAndAdmin("/notes"));

        assertThat(run.rows()).contains("GET /notes/{id}|allow|allow|allow", "PUT /notes/{id}|401|403|allow");
        assertThat(run.report()).containsPattern("PUT \\S*/notes/1 answered 404; passed method security on ");
    }

    @Test
    void listsEachMethodAndEachVariantOfAMappingAndFillsInPathValues() {
        assertThat(Run.observe(readerAndAdmin("/odd/mapped")).rows())
                .containsExactly(
                        "GET /odd/mapped/any|allow|allow|allow",
                        "HEAD /odd/mapped/any|allow|allow|allow",
                        "POST /odd/mapped/any|allow|allow|allow",
                        "PUT /odd/mapped/any|allow|allow|allow",
                        "PATCH /odd/mapped/any|allow|allow|allow",
                        "DELETE /odd/mapped/any|allow|allow|allow",
                        "GET /odd/mapped/export|allow|allow|allow",
                        "GET /odd/mapped/export [Accept: text/csv, X-Format, all=yes]|401|403|allow",
                        "GET /odd/mapped/typed/{id}/{colour}/{code}/{order}/{*rest}|allow|allow|allow",
                        "GET /odd/mapped/versioned [version 1]|allow|allow|allow",
                        "GET /odd/mapped/versioned [version 2]|401|403|allow");
    }

    @Test
    void listsRouterFunctionsAndReportsWhatItCannotList() {
        Run run = Run.observe(readerAndAdmin("/odd/routed"));

        assertThat(run.rows())
                .filteredOn(row -> !row.contains("[management]"))
                .containsExactly(
                        "GET /odd/routed|allow|allow|allow",
                        "POST /odd/routed/either|allow|allow|allow",
                        "PUT /odd/routed/either|allow|allow|allow",
                        "GET /odd/routed/search|allow|allow|allow",
                        "GET /odd/routed/vault/{id}|401|403|allow");
        assertThat(run.skipped)
                .satisfiesExactly(
                        route -> assertThat(route).contains("Oddities, whose predicate names no path"),
                        router -> assertThat(router).contains("A router function written as code"));
        assertThat(run.report()).contains("whose predicate names no path");
    }

    @Test
    void actuatorsOwnNotFoundIsAllow() {
        assertThat(Run.observe(only("/actuator")).rows())
                .hasSize(3)
                .last()
                .asString()
                .matches("GET /actuator/health/.+\\|allow");
    }

    @Test
    void sendsExamplesIntact() {
        AccessMatrix examples = only("/odd/inputs", "/odd/upload")
                .everyRequest(request -> request.header("tenant", "acme"))
                .example(
                        "POST /odd/inputs/{name}",
                        request -> request.path("name", "a b?é")
                                .query("q", "x&y=+")
                                .body("text/plain;charset=UTF-8", "Grüße"))
                .example("POST /odd/upload", request -> request.part("file", "a.txt", "hello".getBytes(UTF_8)));

        assertThat(Run.observe(examples).rows())
                .containsExactly("POST /odd/inputs/{name}|allow", "POST /odd/upload|allow");
    }

    @Test
    void draftsTheExampleThatIsMissing() {
        Run run = withPlainRequests(only("/odd/inputs"));

        assertThat(run.failed.get("POST /odd/inputs/{name} as anonymous"))
                .contains("answered 400, which does not show that the handler ran")
                .contains("request.path(\"name\", \"...\").query(\"q\", \"...\").header(\"tenant\", \"...\")");
    }

    @Test
    void runsHooksAndThenTheExampleBeforeEveryRequest() {
        List<String> events = new ArrayList<>();
        List<Long> notes = new ArrayList<>();

        Run.observe(only("/notes")
                .exclude("GET /**", "PUT /**", "POST /**")
                .caller("admin", ADMIN)
                .beforeEach(() -> {
                    notes.add(store.add());
                    events.add("hook");
                })
                .example("DELETE /notes/{id}", request -> {
                    events.add(request.caller());
                    request.path("id", notes.get(notes.size() - 1));
                }));

        assertThat(String.join(" ", events)).matches("hook anonymous( hook admin){8,}");
        // The checks of the whole app come after the two cells and the seven flaws.
        assertThat(notes.subList(0, 9)).filteredOn(id -> !store.has(id)).containsExactly(notes.get(1));
    }

    @Test
    void neverGuesses() {
        Run run = withPlainRequests(only("/odd/unclear").caller("admin", ADMIN));

        assertThat(run.rows()).filteredOn(row -> row.contains("allow")).hasSize(1);
        assertThat(run.failed.get("GET /odd/unclear/crash as anonymous")).contains("answered 500", "<img src=x");
        assertThat(run.failed.get("GET /odd/unclear/owned/{id} as anonymous"))
                .contains("answered 404 before method security on Oddities.owned had its turn");
        assertThat(run.failed.get("GET /odd/unclear/pages/{number} as anonymous"))
                .contains("went to another handler, at /odd/unclear/pages/1");
        assertThat(run.failed.get("GET /odd/unclear/sku/{sku} as anonymous")).contains("No simple value for {sku}");
        assertThat(run.report()).containsPattern("\\(Bearer \\[token]!{386}\\.\\.\\.\\)");
        assertThat(run.failed.get("GET /odd/unclear/form as anonymous"))
                .contains("answered 200 before method security on ", "Forms.form had its turn")
                .contains(".exclude(\"GET /odd/unclear/form\")");
        assertThat(run.failed.get("GET /odd/unclear/files/** as anonymous"))
                .as("as an exclusion, this name would cover other endpoints")
                .contains(".example(")
                .doesNotContain(".exclude(");
        assertThat(run.report()).contains("&lt;img src=x").doesNotContain("<img", "eyJ");
    }

    @Test
    void refusalInDisguiseAndRedirectToLoginAreNotAllow() {
        AccessMatrix redirects = readerAndAdmin("/odd/hidden", "/odd/redirect")
                .example(
                        "GET /odd/redirect/{target}",
                        request -> request.path("target", request.caller().equals("anonymous") ? "login" : "notes"));

        assertThat(Run.observe(redirects).rows())
                .containsExactly("GET /odd/hidden|denied|denied|allow", "GET /odd/redirect/{target}|login|allow|allow");
    }

    @Test
    void leavesStreamsAndClosesThem() {
        assertThat(Run.observe(readerAndAdmin("/odd/streams")).rows())
                .containsExactly("GET /odd/streams/silent|401|403|allow", "GET /odd/streams/ticks|401|403|allow");
        await().pollInterval(Duration.ofMillis(10))
                .untilAsserted(() -> assertThat(store.openStreams).hasValue(0));
    }

    @Test
    void requestThatIsNeverAnsweredIsUndecided() {
        Run run = Run.observe(only("/odd/never").timeout(Duration.ofMillis(200)));

        assertThat(run.failed.get("GET /odd/never as anonymous")).contains("gave no answer in time");
    }

    @Test
    void neverPassesOnItsOwnObservation() {
        for (int attempt = 0; attempt < 2; attempt++) {
            Run run = Run.observe(only("/reports"));

            assertThat(run.failed).containsOnlyKeys("matrix/absent.md");
            assertThat(run.failed.get("matrix/absent.md"))
                    .contains("is not on the test class path yet", run.observedFile.toString())
                    .contains("copying it to src/test/resources/matrix/absent.md");
            assertThat(run.rows()).containsExactly("GET /reports|401");
        }
    }

    @Test
    void failsOnRowsAndExamplesWithNoEndpoint() {
        Run run = new Run(
                only("/notes").exclude("/notes/*", "POST /notes").example("GET /typo", request -> {}), "stale.md");

        assertThat(run.passed).containsExactly("GET /notes as anonymous");
        assertThat(run.failed.get("matrix/stale.md"))
                .contains("line 4: the row GET /gone has no endpoint")
                .contains("line 5: the row GET /reports is not checked, as the test excludes its endpoint")
                .contains("line 6: the row GET /Notes repeats line 3")
                .contains("The example for GET /typo has no endpoint");
        assertThat(run.report()).contains("POST /notes covers POST /notes");
    }

    @Test
    @WithJwt(subject = "ada", scopes = "admin")
    void theTestsOwnIdentityDoesNotReachTheAnonymousColumn() {
        assertThat(Run.observe(only("/reports")).rows()).containsExactly("GET /reports|401");
    }

    @Test
    @WithMockUser(authorities = "SCOPE_admin")
    void springsMockUserDoesNotReachTheAnonymousColumn() {
        assertThat(Run.observe(only("/reports")).rows()).containsExactly("GET /reports|401");
    }

    @Test
    void refusesMistakenSetUp() {
        assertThatThrownBy(() -> matrix.caller("Anonymous", READER)).hasMessageContaining("always there");
        assertThatThrownBy(() -> matrix.caller("a", READER).caller("A", ADMIN)).hasMessageContaining("already");
        assertThatThrownBy(() -> matrix.caller("a|b", READER)).hasMessageContaining("cannot head a column");
        assertThatThrownBy(() -> matrix.exclude("docs")).hasMessageContaining("is not of the form");
        assertThatThrownBy(() -> matrix.timeout(Duration.ZERO)).hasMessageContaining("must be positive");
        assertThatThrownBy(() -> matrix.verify("../../pom.xml")).hasMessageContaining("test class path");
        assertThat(Run.observe(matrix.exclude("/**")).failed.get("matrix/absent.md"))
                .contains("no endpoint to call");
        AccessMatrix ownToken = only("/reports").example("GET /reports", each -> each.header("authorization", "x"));
        assertThat(Run.observe(ownToken).failed.get("GET /reports as anonymous"))
                .contains("cannot set Authorization");
    }
}
