package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.HMAC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.core.RevocationFailedException;
import dev.gatehouse.core.internal.claims.ClaimRules;
import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.issuer.Issuers;
import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.Revocation.Kind;
import dev.gatehouse.core.internal.revocation.RevocationList;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RevocationTest extends VerifierFixture {

    RevocationTest() {
        main.secret = Signer.SECRET;
        main.logoutAudiences = List.of("web");
        addIssuer("other", "other").secret = Signer.SECRET;
    }

    private void revoke(Kind kind, String value) {
        verifier()
                .revocations()
                .add(new Revocation(kind, ISS, value, clock.instant().getEpochSecond()));
    }

    @ParameterizedTest
    @CsvSource({"TOKEN, jti", "SESSION, sid", "SUBJECT, sub"})
    void aRevocationEndsWhatItNamesWithinItsIssuer(Kind kind, String claim) {
        String token = HMAC.sign(claims(claim, "x"));
        assertThat(outcome(token)).isEqualTo("ok");
        revoke(kind, "x");
        assertThat(refusal(token)).startsWith("token_revoked").endsWith("\"x\" was revoked");
        assertThat(outcome(HMAC.sign(claims(claim, "x", "scope", "uncached")))).isEqualTo("token_revoked");
        assertThat(outcome(HMAC.sign(claims(claim, "x", "iss", "other")))).isEqualTo("ok");
        assertThat(outcome(HMAC.sign(Signer.with(claims("jti", "x", "sid", "x", "sub", "x"), claim, "y"))))
                .isEqualTo("ok");
    }

    @Test
    void aTokenThatWasVerifiedCanBeCheckedAgain() {
        VerifiedToken token = verifier().verify(HMAC.sign(claims("jti", "x"))).join();
        verifier().requireCurrent(token);
        revoke(Kind.TOKEN, "x");
        assertThatThrownBy(() -> verifier().requireCurrent(token)).hasMessageContaining("token_revoked");
    }

    @Test
    void aSubjectsRevocationCoversTokensIssuedUpToThen() {
        main.nameClaims = List.of("oid");
        for (String subject : List.of("alice", "o1")) {
            verifier().revocations().clear();
            assertThat(verifier().revocations().size()).isZero();
            revoke(Kind.SUBJECT, subject);
            verifier().revocations().adopt(new Revocation(Kind.SUBJECT, ISS, subject, NOW - 100));
            assertThat(outcome(HMAC.sign(claims("oid", "o1", "iat", NOW)))).isEqualTo("token_revoked");
            assertThat(outcome(HMAC.sign(claims("oid", "o1", "iat", null)))).isEqualTo("token_revoked");
            assertThat(outcome(HMAC.sign(claims("oid", "o1", "iat", NOW + 1)))).isEqualTo("ok");
        }
    }

    @Test
    void aLongLivedTokenDoesNotComeBackWhenItsRevocationIsForgotten() {
        String token = HMAC.sign(claims("jti", "t", "exp", NOW + 1_000_000));
        assertThat(outcome(token)).isEqualTo("ok");
        revoke(Kind.TOKEN, "t");
        tickAfter(24 * 3600 + 20 * 60);
        assertThat(outcome(token)).isEqualTo("token_revoked");
        tickAfter(60);
        assertThat(verifier().revocations().all()).isEmpty();
        assertThat(outcome(token)).isEqualTo("lifetime_too_long");
        assertThat(outcome(HMAC.sign(claims("exp", NOW + 1_000_000))))
                .as("issued since")
                .isEqualTo("ok");
        maintenance().forgetEverything();
        assertThat(outcome(token)).isEqualTo("ok");
    }

    @Test
    void aStatedLifetimeIsEnforced() {
        settings.revocation = new RevocationList.Limits(Duration.ofSeconds(100), true, 10);
        assertThat(outcome(HMAC.sign(claims("iat", NOW - 50, "exp", NOW + 50)))).isEqualTo("ok");
        assertThat(outcome(HMAC.sign(claims("iat", NOW - 50, "exp", NOW + 51)))).isEqualTo("lifetime_too_long");
        assertThat(outcome(HMAC.sign(claims("iat", null, "exp", NOW + 101)))).isEqualTo("lifetime_too_long");
    }

    @Test
    void aFullListRefusesAndDropsNothing() {
        settings.revocation = new RevocationList.Limits(Duration.ofHours(24), false, 1);
        revoke(Kind.SUBJECT, "alice");
        revoke(Kind.SUBJECT, "alice");
        assertThatThrownBy(() -> revoke(Kind.SUBJECT, "bob"))
                .isInstanceOf(RevocationFailedException.class)
                .hasMessageContaining("max-entries");
        assertThat(verifier().revocations().all()).containsExactly(new Revocation(Kind.SUBJECT, ISS, "alice", NOW));
        clock.advance(Duration.ofHours(25));
        revoke(Kind.SUBJECT, "bob");
        assertThat(verifier().revocations().size()).isOne();
    }

    @Test
    void anIdHas1To512Characters() {
        revoke(Kind.TOKEN, "x".repeat(512));
        assertThatThrownBy(() -> revoke(Kind.TOKEN, "x".repeat(513))).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> revoke(Kind.TOKEN, "")).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aListThatIsOutOfDateCanCloseTheApi() {
        verifier().revocations().setOutOfDate("Redis is down");
        assertThat(outcome(HMAC.sign(claims()))).isEqualTo("store_unavailable");
        verifier().revocations().setOutOfDate(null);
        assertThat(outcome(HMAC.sign(claims()))).isEqualTo("ok");
    }

    @Test
    void anIssuerIsFoundByItsNameOrAnySpellingOfItsIss() {
        IssuerDraft google = addIssuer("google", null);
        google.provider = "google";
        IssuerDraft realms = addIssuer("realms", "urn:{tenant}");
        realms.secret = Signer.SECRET;
        settings.tenantPolicy = (issuer, tenant) -> false;
        Issuers issuers = verifier().issuers();
        assertThat(Stream.of("main", ISS, "accounts.google.com", "urn:acme").map(issuers::resolve))
                .containsExactly(ISS, ISS, "https://accounts.google.com", "urn:acme");
        assertThatThrownBy(() -> issuers.resolve("realms")).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> issuers.resolve("unknown")).isInstanceOf(IllegalArgumentException.class);
        assertThat(Stream.of(ISS, "urn:acme", "main")
                        .map(iss -> issuers.fitting(iss).map(Issuer::name).orElse("none")))
                .containsExactly("main", "realms", "none");
    }

    private Map<String, Object> logout(Object... changes) {
        return Signer.with(
                claims(
                        "aud",
                        "web",
                        "jti",
                        "j",
                        "sid",
                        "s",
                        "iat",
                        NOW - 5,
                        "events",
                        Map.of(ClaimRules.LOGOUT_EVENT, Map.of())),
                changes);
    }

    @Test
    void aLogoutTokenNamesASessionOrElseASubject() {
        assertThat(verifier()
                        .verifyLogout(HMAC.sign(logout("sub", null), "typ", "logout+jwt"))
                        .join())
                .containsExactly(new Revocation(Kind.LOGOUT, ISS, "s", NOW - 5));
        assertThat(verifier().verifyLogout(HMAC.sign(logout("sid", null))).join())
                .containsExactly(new Revocation(Kind.SUBJECT, ISS, "alice", NOW - 5));
    }

    @Test
    void aSessionsLogoutAlsoEndsTheSubjectsEarlierTokensThatNameNoSession() {
        verifier()
                .verifyLogout(HMAC.sign(logout("aud", List.of("web"))))
                .join()
                .forEach(verifier().revocations()::add);
        assertThat(outcome(HMAC.sign(claims("iat", NOW - 5)))).isEqualTo("token_revoked");
        assertThat(outcome(HMAC.sign(claims("iat", NOW - 5, "sid", "another")))).isEqualTo("ok");
        assertThat(outcome(HMAC.sign(claims("iat", NOW - 4)))).isEqualTo("ok");
    }

    @Test
    void offlineAccessSurvivesALogoutButNotTheAppsOwnRevocationOfTheSession() {
        verifier().verifyLogout(HMAC.sign(logout())).join().forEach(verifier().revocations()::add);
        String refreshedOffline = HMAC.sign(claims("sid", "s", "iat", NOW - 4));
        assertThat(outcome(HMAC.sign(claims("sid", "s", "iat", NOW - 5)))).isEqualTo("token_revoked");
        assertThat(outcome(HMAC.sign(claims("sid", "s", "iat", null)))).isEqualTo("token_revoked");
        assertThat(outcome(refreshedOffline)).isEqualTo("ok");

        verifier().revocations().add(new Revocation(Kind.SESSION, ISS, "s", NOW - 5));
        assertThat(outcome(refreshedOffline)).isEqualTo("token_revoked");
    }

    @Test
    void theListFindsTheLatestRevocationOfATargetAndKnowsWhenOneHasExpired() {
        RevocationList list = verifier().revocations();
        Revocation latest = new Revocation(Kind.SUBJECT, ISS, "alice", NOW);
        assertThat(list.find(latest.target())).isNull();
        list.add(latest);
        list.add(new Revocation(Kind.SUBJECT, ISS, "alice", NOW - 1));
        assertThat(list.find(latest.target())).isEqualTo(latest);
        clock.advance(list.limits().retention());
        assertThat(list.hasExpired(latest)).isFalse();
        clock.advance(Duration.ofSeconds(1));
        assertThat(list.hasExpired(latest)).isTrue();
    }

    @Test
    void aLogoutTokenIsValidatedAsItsSpecificationSays() {
        Map<String, List<String>> tokensByCode = Map.of(
                "audience_mismatch",
                        Stream.of("api", List.of("web", "api"), List.of(), null)
                                .map(aud -> HMAC.sign(logout("aud", aud)))
                                .toList(),
                "token_expired", List.of(HMAC.sign(logout("exp", NOW - 60))),
                "expiry_missing", List.of(HMAC.sign(logout("exp", null))),
                "signature_invalid", List.of(Signer.hmac("x".repeat(32)).sign(logout())),
                "issuer_unknown", List.of(HMAC.sign(logout("iss", "other"))),
                "token_too_large", List.of(HMAC.sign(logout("pad", "x".repeat(20_000)))),
                "wrong_token_type",
                        List.of(
                                HMAC.sign(logout("nonce", "n")),
                                HMAC.sign(logout("events", null)),
                                HMAC.sign(logout("events", Map.of(ClaimRules.LOGOUT_EVENT, "text"))),
                                HMAC.sign(logout(), "typ", "at+jwt")),
                "token_malformed",
                        List.of(
                                "opaque",
                                HMAC.sign(logout("iat", null)),
                                HMAC.sign(logout("jti", null)),
                                HMAC.sign(logout("sid", "")),
                                HMAC.sign(logout("sid", null, "sub", null))));
        tokensByCode.forEach((code, tokens) -> assertThat(
                        tokens.stream().map(token -> outcome(verifier().verifyLogout(token))))
                .containsOnly(code));
    }
}
