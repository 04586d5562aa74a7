package dev.gatehouse.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.TestIssuer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The serve and token commands, against each other. */
@Timeout(60)
class CommandsTest {
    private static Serving serving;

    @BeforeAll
    static void serve() throws InterruptedException {
        serving = new Serving("serve", "--port", "0", "--audience", "posts-api");
    }

    @AfterAll
    static void stop() throws InterruptedException {
        serving.stop();
    }

    @Test
    void serveSaysWhereItIsAndThatItIsNotForProduction() {
        assertThat(serving.out.toString())
                .contains("Not for production", "Console    http://127.0.0.1:")
                .doesNotContain("other machines");
    }

    @Test
    void tokenPrintsOnlyATokenAndKnowsAliceAndBob() throws Exception {
        assertThat(token("--subject", "alice", "--scope", "read:posts").claims())
                .containsAllEntriesOf(Map.of(
                        "iss",
                        serving.url(),
                        "aud",
                        "posts-api",
                        "scope",
                        "read:posts",
                        "roles",
                        List.of("author", "admin")));
        assertThat(token("--subject", "bob").claims()).containsEntry("email", "bob@example.com");
        assertThat(token("--client", "batch").claims())
                .containsEntry("sub", "batch")
                .containsEntry("client_id", "batch");
        assertThat(token("--subject", "bob", "--opaque").out()).matches("[\\w-]{32}\\R");
    }

    @Test
    void everyOptionReachesTheToken() throws Exception {
        Map<String, Object> claims = token(
                        "--subject=@zoë",
                        "--client=spa",
                        "--scope=a b",
                        "--scope=c,d",
                        "--role=x y,z",
                        "--audience=other",
                        "--lifetime=2h",
                        "--claim=level=3",
                        "--claim=teams=[\"blue\"]",
                        "--claim=note=a=\"b\"",
                        "--claim=version=1.10",
                        "--flaw=wrong-issuer")
                .claims();

        assertThat(claims)
                .containsAllEntriesOf(Map.of(
                        "sub",
                        "@zoë",
                        "client_id",
                        "spa",
                        "scope",
                        "a b c d",
                        "roles",
                        List.of("x y", "z"),
                        "aud",
                        "other"))
                .containsAllEntriesOf(
                        Map.of("level", 3L, "teams", List.of("blue"), "note", "a=\"b\"", "version", "1.10"))
                .containsEntry("iss", "https://wrong-issuer.invalid")
                .containsEntry("exp", (Long) claims.get("iat") + 7200);
    }

    @Test
    void optionsWinOverTheFile(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(
                folder.resolve("issuer.yaml"),
                "{algorithm: ES256, provider: okta, audience: file, issuers: {partner: {algorithm: ES256}}}");
        Path keys = folder.resolve("keys.json");
        Serving other = new Serving(
                "serve",
                "--port=0",
                "--config=" + file,
                "--provider=keycloak",
                "--issuer-uri=x/{tenant}",
                "--key-file=" + keys);
        try {
            assertThat(Run.of("token", "--url", other.url(), "--subject=bob", "--tenant=acme")
                            .claims())
                    .containsAllEntriesOf(Map.of("iss", "x/acme", "aud", "file", "typ", "Bearer"));
            assertThat(Run.of("token", "--url", other.url() + "/partner/", "--subject=bob")
                            .claims())
                    .containsEntry("iss", other.url() + "/partner");
            Run.of("token", "--url", other.url(), "--subject=bob").failed(1, "needs a tenant");
            assertThat(keys).content().contains("\"/partner/\"");
        } finally {
            other.stop();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            serv                                    | Did you mean: gatehouse serve
            serve --port abc                        | --port
            serve --port 70000                      | from 0 to 65535
            serve --provider keycloack              | keycloak, auth0
            token                                   | Give --subject
            token --client a --subject=             | --subject is empty
            token --subject a --scope=              | --scope is empty
            token --subject a --flaw odd            | expired, not-yet-valid
            token --subject a --lifetime soon       | 90s, 15m
            token --subject a --url file:///x       | --url must be
            token --subject a --port 0              | from 1 to 65535
            token --subject \uFFFD                  | UTF-8 locale
            """)
    void aWrongCommandLineExitsWithTwo(String line, String reason) {
        Run.of(line.split(" ", -1)).failed(2, reason);
    }

    @Test
    void otherFailuresExitWithOne(@TempDir Path folder) {
        String closed;
        try (TestIssuer issuer = TestIssuer.builder().algorithm("ES256").start()) {
            closed = issuer.url().toString();
        }

        Run.of("token", "--url", closed, "--subject=a").failed(1, "No issuer answers at " + closed, "gatehouse serve");
        Run.of("token", "--url", serving.url() + "/typo", "--subject=a").failed(1, "no Gatehouse issuer", "404");
        Run.of(
                        "serve",
                        "--port",
                        serving.port(),
                        "--key-file",
                        folder.resolve("k").toString())
                .failed(1, ":" + serving.port(), "another --port");
        Run.of("serve", "--port=0", "--config", folder.resolve("missing.yaml").toString())
                .failed(1, "missing.yaml", "no such file");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--help", "serve --help", "token -h", "help inspect"})
    void helpListsTheExitCodes(String line) {
        Run run = Run.of(line.split(" ", -1));

        assertThat(run.out()).contains("Usage: gatehouse", "Exit codes");
        assertThat(run.exit()).isZero();
    }

    private static Run token(String... options) {
        return Run.of(Stream.concat(Stream.of("token", "--port", serving.port()), Stream.of(options))
                .toArray(String[]::new));
    }
}
