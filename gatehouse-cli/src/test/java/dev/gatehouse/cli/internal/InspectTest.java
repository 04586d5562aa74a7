package dev.gatehouse.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.Base64URL;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InspectTest {
    private static final String HEADER = Base64URL.encode("{\"alg\":\"RS256\"}").toString();
    private static final String TOKEN =
            token("{\"sub\":\"alice\",\"roles\":[\"a\"],\"iat\":1893499110,\"exp\":1893503100}");

    @Test
    void showsHeaderClaimsAndTimesAndThatNothingWasVerified() {
        Run run = Run.of("inspect", TOKEN);

        assertThat(run.exit()).isZero();
        assertThat(run.out()).isEqualToNormalizingNewlines("""
                Header
                  alg  "RS256"

                Claims
                  sub    "alice"
                  roles  ["a"]
                  iat    1893499110
                  exp    1893503100

                Times
                  Issued           2030-01-01 11:58:30 UTC (1 minute 30 seconds ago)
                  Expires          2030-01-01 13:05:00 UTC (in 1 hour 5 minutes)

                This token was not verified: anyone could have written it.
                """);
    }

    @Test
    void takesATokenHoweverItIsPasted() {
        assertThat(List.of(
                        Run.of("inspect", "Bearer " + TOKEN),
                        Run.of("inspect", "bearer", TOKEN),
                        Run.of("inspect", "'Authorization: Bearer\u00A0" + TOKEN + "'"),
                        Run.withInput(TOKEN + "\r\n", "inspect"),
                        Run.of("inspect", "TOKEN=" + TOKEN),
                        Run.withInput("export ACCESS_TOKEN=\"Bearer " + TOKEN + "\"", "inspect"),
                        Run.withInput("{\"access_token\": \"" + TOKEN + "\", \"expires_in\": 60}", "inspect"),
                        Run.withInput(
                                "\"" + TOKEN.substring(0, 30) + "\n  " + TOKEN.substring(30) + "\"", "inspect", "-"),
                        Run.withInput(TOKEN.getBytes(UTF_16), "inspect")))
                .containsOnly(Run.of("inspect", TOKEN));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"exp":1893240000}    | Expired          2029-12-29 12:00:00 UTC (3 days ago)
            {"nbf":1893499201}    | Not valid until  2030-01-01 12:00:01 UTC (in 1 second)
            {"exp":1893499200000} | 1893499200000 is not a time in seconds
            {"exp":"soon"}        | "soon" is not a time
            {}                    | it never expires
            """)
    void putsTimesInWords(String claims, String expected) {
        assertThat(Run.of("inspect", token(claims)).out()).contains(expected);
    }

    @Test
    void saysWhenATokenIsUnsignedOrEncrypted() {
        assertThat(Run.of("inspect", HEADER + ".e30.").out()).contains("It has no signature");
        assertThat(Run.of("inspect", Base64URL.encode("{\"enc\":\"A256GCM\"}") + ".a.b.c.d")
                        .out())
                .contains("A256GCM", "encrypted", "not verified");
    }

    @Test
    void showsEachOfSeveralTokens() {
        String bob = token("{\"sub\":\"bob\"}");
        String reply =
                "{\"refresh_token\": \"opaque\", \"id_token\": \"%s\", \"access_token\": \"%s\"}".formatted(bob, TOKEN);

        assertThat(Run.withInput("A=" + TOKEN + "\nBearer " + bob + "\n", "inspect")
                        .out())
                .containsSubsequence("Token 1", "alice", "Token 2", "bob", "not verified")
                .doesNotContain("encrypted");
        assertThat(Run.withInput(reply, "inspect").out())
                .containsSubsequence("access_token", "alice", "id_token", "bob", "refresh_token", "not a JWT");
        Run.of("inspect", TOKEN + bob).failed(1, "two tokens");
        Run.of("inspect", "{\"error\": \"invalid_grant\", \"error_description\": \"Too late\"}")
                .failed(1, "invalid_grant: Too late");
    }

    @Test
    void aTokenCannotActOnTheTerminal() {
        String out =
                Run.of("inspect", token("{\"a\\u001b[2J\":\"\\u009b\\u202e\"}")).out();

        assertThat(out).contains("a\\u001b[2J", "\\u009b\\u202e").doesNotContain("\u001b");
    }

    @Test
    void whatIsNotAJwtIsExplained() {
        Run.of("inspect").failed(1, "There is no token");
        Run.of("inspect", "abcdef").failed(1, "opaque");
        Run.of("inspect", "a.b.c").failed(1, "its header");
        Run.of("inspect", token("[]")).failed(1, "its payload");
        Run.withInput("x".repeat(1024 * 1024 + 1), "inspect").failed(1, "larger than 1 MB");
    }

    private static String token(String claims) {
        return HEADER + "." + Base64URL.encode(claims) + ".c2ln";
    }
}
