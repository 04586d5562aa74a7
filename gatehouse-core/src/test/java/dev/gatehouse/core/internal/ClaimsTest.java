package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.HMAC;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.internal.authorities.AuthorityMapping.LetterCase;
import dev.gatehouse.core.internal.claims.ClaimRules;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClaimsTest extends VerifierFixture {

    ClaimsTest() {
        main.secret = Signer.SECRET;
    }

    private String outcomeWith(Object... changes) {
        return outcome(HMAC.sign(claims(changes)));
    }

    @ParameterizedTest
    @CsvSource({
        "exp, -59, ok",
        "exp, -60, token_expired",
        "nbf, 60, ok",
        "nbf, 61, token_not_yet_valid",
        "iat, 60, ok",
        "iat, 61, token_not_yet_valid"
    })
    void timesHoldToTheSecondWithinTheSkew(String claim, long offset, String expected) {
        assertThat(outcomeWith(claim, NOW + offset)).isEqualTo(expected);
    }

    @Test
    void aJwtMustExpireAtATimeInSeconds() {
        assertThat(outcomeWith("exp", null)).isEqualTo("expiry_missing");
        assertThat(outcomeWith("exp", NOW + 0.5, "iat", null, "nbf", 0)).isEqualTo("ok");
        assertThat(outcomeWith("exp", 253_402_300_799L)).isEqualTo("ok");
        for (Object time : List.of(NOW * 1000, "" + NOW, -1, 1e300, true)) {
            assertThat(outcomeWith("exp", time)).as("exp %s", time).isEqualTo("token_malformed");
        }
        assertThat(outcomeWith("nbf", "soon")).isEqualTo("token_malformed");
    }

    @Test
    void aCachedTokenExpiresOnTime() {
        main.clockSkew = Duration.ZERO;
        String token = HMAC.sign(claims("exp", NOW + 10));
        assertThat(outcome(token)).isEqualTo("ok");
        clock.advanceSeconds(10);
        assertThat(refusal(token))
                .isEqualTo(
                        "token_expired (issuer main): exp is 2030-03-17T17:46:50Z, the time is 2030-03-17T17:46:50Z, and clock-skew is 0s");
    }

    @Test
    void oneAudienceMustMatchWhole() {
        main.audiences = List.of("api", "other");
        assertThat(outcomeWith("aud", List.of("x", "other"))).isEqualTo("ok");
        for (Object audience : Arrays.asList(null, "", List.of(), "api other", "API", "ap")) {
            assertThat(outcomeWith("aud", audience)).as("aud %s", audience).isEqualTo("audience_mismatch");
        }
        for (Object audience : List.of(Map.of("api", 1), List.of(List.of("api")), List.of("api", 1), 1)) {
            assertThat(outcomeWith("aud", audience)).as("aud %s", audience).isEqualTo("token_malformed");
        }
    }

    @Test
    void theAudienceIsIgnoredOnlyWhenThatIsWrittenDown() {
        main.audiences = List.of();
        assertMistake("issuers.main.audiences", "ignore-audience: true");
        main.ignoreAudience = true;
        assertThat(outcomeWith("aud", null)).isEqualTo("ok");
        main.audiences = List.of("api");
        assertMistake("issuers.main.ignore-audience", "contradicts");
    }

    @Test
    void everyRequiredClaimNeedsOneAcceptedValue() {
        main.requiredClaims = Map.of("org.plan", List.of("gold", "silver"), "verified", List.of("true"));
        for (Object plan : List.of("silver", List.of("x", "gold"), Map.of("gold", 1))) {
            assertThat(outcomeWith("org", Map.of("plan", plan), "verified", true))
                    .isEqualTo("ok");
        }
        assertThat(outcomeWith("org", Map.of("plan", "not gold"), "verified", true))
                .isEqualTo("claim_mismatch");
        assertThat(outcomeWith("org", Map.of("plan", Map.of("gold", false)), "verified", true))
                .isEqualTo("claim_mismatch");
        assertThat(outcomeWith("verified", true)).isEqualTo("claim_mismatch");
        assertThat(refusal(HMAC.sign(claims("org", Map.of("plan", "gold"), "verified", false))))
                .endsWith("verified: expected \"true\", got \"false\"");
    }

    @Test
    void theFirstNameClaimThatIsPresentNamesTheCaller() {
        assertThat(accepted(HMAC.sign(claims("client_id", "c", "azp", "a"))).name())
                .isEqualTo("alice");
        assertThat(accepted(HMAC.sign(claims("sub", " ", "client_id", "c", "azp", "a")))
                        .name())
                .isEqualTo("c");
        assertThat(accepted(HMAC.sign(claims("sub", null, "client_id", List.of("c"), "azp", "a")))
                        .name())
                .isEqualTo("a");
        assertThat(accepted(HMAC.sign(claims("sub", 42))).name()).isEqualTo("42");
        assertThat(outcomeWith("sub", null)).isEqualTo("name_missing");
        assertThat(outcomeWith("sub", 4.2, "azp", "a")).isEqualTo("token_malformed");
        assertThat(outcomeWith("jti", List.of())).isEqualTo("token_malformed");
        rebuild();
        main.nameClaims = List.of("user.id");
        assertThat(accepted(HMAC.sign(claims("user", Map.of("id", "u1")))).name())
                .isEqualTo("u1");
    }

    @Test
    void aLogoutTokenIsNoAccessTokenWhateverItsHeaderSays() {
        assertThat(outcomeWith("events", Map.of(ClaimRules.LOGOUT_EVENT, Map.of())))
                .isEqualTo("wrong_token_type");
        assertThat(outcomeWith("events", Map.of("other", Map.of()))).isEqualTo("ok");
    }

    @Test
    void authoritiesComeFromArraysStringsAndKeys() {
        main.authorities = List.of(
                new IssuerDraft.Mapping("apps.*.roles", "ROLE_", LetterCase.KEEP),
                new IssuerDraft.Mapping("https://example.com/groups", "G_", LetterCase.UPPER),
                new IssuerDraft.Mapping("flags", "", LetterCase.LOWER),
                new IssuerDraft.Mapping("absent", "X_", LetterCase.KEEP));
        Map<String, Object> claims = claims(
                "apps",
                        new TreeMap<>(Map.of(
                                "a",
                                Map.of("roles", " one  Two"),
                                "b",
                                Map.of("roles", List.of("with space", 7, "", Map.of("keyed", 1))))),
                "https://example.com/groups", List.of("ops", "admın", "é"),
                "flags", new TreeMap<>(Map.of("ON", true, "OFF", false, "\u212Aey", 1)));
        assertThat(accepted(HMAC.sign(claims)).authorities())
                .containsExactly(
                        "ROLE_one",
                        "ROLE_Two",
                        "ROLE_with space",
                        "ROLE_keyed",
                        "G_OPS",
                        "G_ADMıN",
                        "G_É",
                        "on",
                        "\u212Aey");
    }
}
