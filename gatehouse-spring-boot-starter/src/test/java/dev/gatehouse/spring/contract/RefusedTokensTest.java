package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.DpopKey;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class RefusedTokensTest extends Contract {

    @Test
    void noTokenGetsABareChallengeAndAProblem() {
        for (String request : List.of("GET /me", "POST /me", "GET /nowhere", "POST /logout")) {
            Answer answer = app.send(request);
            assertThat(answer.header("WWW-Authenticate")).isEqualTo("Bearer");
            assertThat(answer.header("Content-Type")).isEqualTo("application/problem+json");
            assertThat(answer.headers("Set-Cookie")).isEmpty();
            assertThat(answer.header("X-Content-Type-Options")).isEqualTo("nosniff");
            assertThat(answer.json())
                    .isEqualTo(Map.of(
                            "type",
                            "about:blank",
                            "title",
                            "Unauthorized",
                            "status",
                            401L,
                            "detail",
                            "An access token is required.",
                            "code",
                            "token_missing"));
        }
    }

    @Test
    void aTokenIsReadFromTheHeaderAlone() {
        String token = staff.issue(ALICE);
        assertThat(app.send("GET /me?access_token=" + token).outcome()).isEqualTo("401 token_missing");
        assertThat(app.postForm("/me", "access_token=" + token).outcome()).isEqualTo("401 token_missing");
        assertThat(app.send("GET /me", "Authorization", "Basic " + token).outcome())
                .isEqualTo("401 token_missing");
        assertThat(app.send("GET /me", "Authorization", "Bearer" + token).outcome())
                .isEqualTo("401 token_missing");
        assertThat(app.send("GET /me", "Authorization", "Bearer " + token, "Authorization", "Basic eDp5")
                        .outcome())
                .isEqualTo("401 token_malformed");
    }

    @Test
    void eachFlawHasItsOwnCode() {
        Map<Flaw, String> codes = Map.of(
                Flaw.EXPIRED, "token_expired",
                Flaw.NOT_YET_VALID, "token_not_yet_valid",
                Flaw.WRONG_AUDIENCE, "audience_mismatch",
                Flaw.WRONG_ISSUER, "issuer_unknown",
                Flaw.UNKNOWN_KEY, "key_unknown",
                Flaw.BAD_SIGNATURE, "signature_invalid",
                Flaw.UNSIGNED, "token_unsigned");
        for (Flaw flaw : Flaw.values()) {
            Answer answer = call("GET /me", ALICE.flaw(flaw));
            assertThat(answer.outcome()).isEqualTo("401 " + codes.get(flaw));
            assertThat(answer.header("WWW-Authenticate"))
                    .startsWith("Bearer error=\"invalid_token\", error_description=\"");
            for (TestIssuer other : List.of(world.partner, world.opaque, world.sealed, world.edwards)) {
                assertThat(me(other.issue(ALICE.flaw(flaw))).status())
                        .as("%s from %s", flaw, other)
                        .isEqualTo(401);
            }
        }
    }

    @Test
    void tokensThatAreSignedAndStillWrongAreRefused() {
        assertThat(call("GET /me", ALICE.withoutClaim("exp")).outcome()).isEqualTo("401 expiry_missing");
        assertThat(call("GET /me", ALICE.header("crit", List.of("x")).header("x", 1))
                        .outcome())
                .isEqualTo("401 critical_header_unsupported");
        assertThat(call("GET /me", ALICE.boundTo(DpopKey.generate())).outcome()).isEqualTo("401 proof_required");
        assertThat(call("GET /me", ALICE.claim("cnf", Map.of("kid", "x"))).outcome())
                .isEqualTo("401 proof_required");
        assertThat(call("GET /me", ALICE.header("typ", "dpop+jwt")).outcome()).isEqualTo("401 wrong_token_type");
        assertThat(me(staff.logoutToken(ALICE)).outcome()).isEqualTo("401 wrong_token_type");
        assertThat(me(DpopKey.generate().proof("GET", app.url("/me"), null)).status())
                .isEqualTo(401);
        assertThat(me(world.pinned.issue(ALICE.claim("org", Map.of("plan", "free"))))
                        .outcome())
                .isEqualTo("401 claim_mismatch");
        assertThat(me(world.realms.issue(ALICE.tenant("globex"))).outcome()).isEqualTo("401 tenant_not_allowed");
        assertThat(call("GET /me", ALICE.claim("pad", "x".repeat(19_000))).outcome())
                .isEqualTo("401 token_too_large");
    }

    @Test
    void anotherIssuersKeyDoesNotCount() {
        assertThat(me(world.edwards.issue(ALICE.claim("iss", staff.issuerUri())))
                        .outcome())
                .isEqualTo("401 key_unknown");
        assertThat(me(world.partner.issue(ALICE.claim("iss", staff.issuerUri())))
                        .outcome())
                .isEqualTo("401 algorithm_not_allowed");
    }

    @Test
    void anUnknownOrMissingIssuerCausesNoCall() {
        int fetches = staff.calls(TestIssuer.Endpoint.JWKS) + staff.calls(TestIssuer.Endpoint.DISCOVERY);
        assertThat(call("GET /me", ALICE.claim("iss", staff.issuerUri() + "/other"))
                        .outcome())
                .isEqualTo("401 issuer_unknown");
        assertThat(call("GET /me", ALICE.withoutClaim("iss")).outcome()).isEqualTo("401 issuer_unknown");
        assertThat(staff.calls(TestIssuer.Endpoint.JWKS) + staff.calls(TestIssuer.Endpoint.DISCOVERY))
                .isEqualTo(fetches);
        assertThat(world.opaque.calls(TestIssuer.Endpoint.INTROSPECTION)).isZero();
    }

    @Test
    void malformedTextIsAlways401() {
        for (String text : List.of(
                "",
                ".",
                "..",
                "....",
                "a b",
                "e30.e30.e30",
                "eyJ.eyJ.x",
                "bnVsbA.bnVsbA.AA",
                "\"%s\\",
                "eyJhbGciOjF9.e30.AA")) {
            assertThat(me(text).status()).as(text).isEqualTo(401);
        }
    }

    @Test
    void theLogExplainsWhatTheResponseKeepsToItself(CapturedOutput log) {
        String token = staff.issue(ALICE.claim("iss", staff.issuerUri() + "/"));
        Answer answer = me(token);
        assertThat(answer.body() + answer.response().headers().map())
                .doesNotContain(staff.issuerUri(), "partner", token);
        assertThat(log)
                .contains(
                        "GET /me: issuer_unknown",
                        "got \"" + staff.issuerUri() + "/\" (differs only by a trailing slash)")
                .doesNotContain(token.substring(token.lastIndexOf('.')));
    }

    @Test
    void theLogCannotBeForgedOrFlooded(CapturedOutput log) {
        String token = staff.issue(ALICE.audience("x\r\nERROR forged"));
        IntStream.range(0, 25).forEach(index -> me(token));
        assertThat(log.getOut().lines().filter(line -> line.contains("audience_mismatch")))
                .hasSize(10)
                .allMatch(line -> line.contains("expected \"api\", got \"x\\u000d\\u000aERROR forged\""));
        world.clock.advance(Duration.ofMinutes(1));
        me(token);
        assertThat(log).contains("[15 like it were not logged]");
    }
}
