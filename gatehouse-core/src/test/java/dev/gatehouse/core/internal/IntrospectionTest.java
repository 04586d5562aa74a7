package dev.gatehouse.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.internal.introspection.Introspector;
import dev.gatehouse.core.internal.revocation.RevocationList;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntrospectionTest extends VerifierFixture {
    private final IssuerDraft.IntrospectionDraft introspection = introspection(main);

    private IssuerDraft.IntrospectionDraft introspection(IssuerDraft issuer) {
        issuer.introspection = new IssuerDraft.IntrospectionDraft();
        issuer.introspection.uri = provider().url("/" + issuer.name);
        issuer.introspection.clientId = "my:api";
        issuer.introspection.clientSecret = "s+é cret";
        // Were its keys ever asked for, they too would be looked up on loopback.
        issuer.issuerUri = provider().url("/issuers/" + issuer.name);
        return issuer.introspection;
    }

    private void active(Object... changes) {
        provider().json("/main", Signer.with(claims("active", true), changes));
    }

    @Test
    void credentialsAndTokenAreFormEncoded() {
        active("scope", "read", "token_type", "Bearer");
        VerifiedToken token = accepted("a+b/c=&d.e");
        assertThat(token.authorities()).containsExactly("SCOPE_read");
        assertThat(token.wasIntrospected()).isTrue();
        tickAfter(0);
        assertThat(provider().calls)
                .containsExactly(new FakeProvider.Call(
                        "/main",
                        "Basic " + Base64.getEncoder().encodeToString("my%3Aapi:s%2B%C3%A9+cret".getBytes(UTF_8)),
                        "token=a%2Bb%2Fc%3D%26d.e&token_type_hint=access_token"));
    }

    @ParameterizedTest
    @CsvSource({
        "aud, other, audience_mismatch",
        "aud, , audience_mismatch",
        "iss, other, issuer_unknown",
        "iss, , ok",
        "exp, , ok",
        "sub, , name_missing",
        "token_type, refresh_token, wrong_token_type",
        "token_use, refresh_token, wrong_token_type",
        "typ, Refresh, wrong_token_type",
        "typ, Offline, wrong_token_type",
        "typ, ID, wrong_token_type",
        "token_type, access_token, ok",
        "active, true, ok",
        "active, , token_inactive"
    })
    void aReplyMeetsTheSameRulesAsAJwt(String member, String text, String expected) {
        active(member, text);
        assertThat(outcome("token")).isEqualTo(expected);
    }

    @Test
    void anInactiveOrExpiredTokenIsRefused() {
        active("active", false);
        assertThat(outcome("token")).isEqualTo("token_inactive");
        active("exp", NOW - 60);
        assertThat(outcome("token")).isEqualTo("token_expired");
    }

    @ParameterizedTest
    @CsvSource({"400, true", "401, true", "403, true", "500, false"})
    void aFailedCallIsTheIssuersFault(int status, boolean blamesCredentials) {
        provider().reply("/main", status, "{\"active\":false}");
        String refusal = refusal("opaque-1");
        assertThat(refusal)
                .startsWith("issuer_unavailable")
                .contains("answered " + status)
                .doesNotContain("cret\"", "é");
        assertThat(refusal.contains("check introspection.client-id")).isEqualTo(blamesCredentials);
        Introspector introspector = verifier().issuers().all().get(0).introspector();
        assertThat(introspector.lastError()).contains("answered " + status);
        clock.advanceSeconds(60);
        assertThat(introspector.lastError()).isNull();
        assertThat(outcome("opaque-1")).isEqualTo("issuer_unavailable");
        active();
        assertThat(outcome("opaque-1")).isEqualTo("ok");
        assertThat(introspector.lastError()).isNull();
    }

    @Test
    void concurrentRequestsShareOneCallAndLaterOnesDoNot() {
        active();
        provider().hold();
        List<CompletableFuture<VerifiedToken>> waiting =
                Stream.generate(() -> verifier().verify("token")).limit(20).toList();
        provider().release();
        assertThat(waiting.stream().map(VerifierFixture::outcome)).containsOnly("ok");
        assertThat(provider().calls).hasSize(1);
        assertThat(verifier().cacheCounts().size()).isZero();
        active("active", false);
        assertThat(outcome("token")).isEqualTo("token_inactive");
    }

    @Test
    void atMost512CallsAreOpen() {
        introspection.uri = null;
        provider().hold();
        List<CompletableFuture<VerifiedToken>> waiting = IntStream.range(0, 512)
                .mapToObj(index -> verifier().verify("token" + index))
                .toList();
        assertThat(waiting).noneMatch(CompletableFuture::isDone);
        assertThat(refusal("one-more")).endsWith("512 introspection calls are already open");
        provider().release();
        assertThat(waiting.stream().map(VerifierFixture::outcome)).containsOnly("issuer_unavailable");
        assertThat(refusal("one-more")).endsWith("answered 404");
    }

    @Test
    void theEndpointIsDiscoveredAndAFailedDiscoveryIsNotRepeatedForEveryToken() {
        introspection.uri = null;
        String document = "/issuers/main" + FakeProvider.OPENID;
        provider().reply(document, 503, "");
        IntStream.range(0, 5).forEach(index -> assertThat(outcome("token")).isEqualTo("issuer_unavailable"));
        assertThat(provider().calls).hasSize(2);
        provider()
                .json(
                        document,
                        Map.of(
                                "issuer",
                                main.issuerUri,
                                "introspection_endpoint",
                                provider().url("/main")));
        active();
        clock.advanceSeconds(10);
        assertThat(outcome("token")).isEqualTo("ok");

        provider().calls.clear();
        provider().reply("/main", 404, "");
        provider()
                .json(
                        document,
                        Map.of(
                                "issuer",
                                main.issuerUri,
                                "introspection_endpoint",
                                provider().url("/moved")));
        IntStream.range(0, 3).forEach(index -> assertThat(outcome("token")).isEqualTo("issuer_unavailable"));
        assertThat(provider().targets()).containsExactly("/main", document, "/moved", "/moved");
    }

    @Test
    void whereTheAppRevokesAReplyMustHaveAnExpiry() {
        settings.revocation = new RevocationList.Limits(Duration.ofHours(24), true, 10);
        active("exp", null);
        assertThat(outcome("token")).isEqualTo("lifetime_too_long");
    }

    @ParameterizedTest
    @CsvSource({"3600, 30", "20, 20", ", 30"})
    void aReplyIsReusedForItsTtlAndNeverPastItsExpiry(Long lifetime, int reusedFor) {
        introspection.cacheTtl = Duration.ofSeconds(30);
        active("exp", lifetime == null ? null : NOW + lifetime);
        assertThat(outcome("token")).isEqualTo("ok");
        active("active", false);
        assertThat(outcome("token")).isEqualTo("ok");
        clock.advanceSeconds(reusedFor - 1);
        assertThat(outcome("token")).isEqualTo("ok");
        clock.advanceSeconds(1);
        assertThat(outcome("token")).isEqualTo("token_inactive");
        clock.advanceSeconds(-reusedFor - 1);
        assertThat(outcome("token")).as("after the clock was set back").isEqualTo("token_inactive");
    }

    @Test
    void aTokenIsSentToOneIssuerOnly() {
        IssuerDraft.IntrospectionDraft second = introspection(addIssuer("second", null));
        assertMistake("issuers.main.introspection.token-prefix", "could be sent here");
        introspection.tokenPrefix = "a_";
        assertMistake("issuers.second.introspection.token-prefix", "issuer main");
        second.tokenPrefix = "a_b";
        assertMistake("issuers.main.introspection.token-prefix", "issuer second");
        second.tokenPrefix = "b_";
        assertThat(outcome("c_token")).isEqualTo("issuer_unknown");
        assertThat(outcome("b_token")).isEqualTo("issuer_unavailable");
        assertThat(provider().targets()).containsExactly("/second");
    }

    @Test
    void jwtsAndJunkAreNotSent() {
        main.secret = Signer.SECRET;
        String jwt = Signer.HMAC.sign(claims());
        assertThat(outcome(jwt)).isEqualTo("ok");
        assertThat(outcome(Signer.HMAC.sign(claims("iss", "other")))).isEqualTo("issuer_unknown");
        assertThat(List.of(jwt.substring(0, jwt.lastIndexOf('.')), "two words", "é"))
                .allSatisfy(text -> assertThat(outcome(text)).isEqualTo("token_malformed"));
        assertThat(provider().calls).isEmpty();
        active();
        assertThat(outcome("eyJhbGciOiJ9")).as("base64 of JSON, with no dot").isEqualTo("ok");
    }

    @Test
    void anIssuersOwnJwtsAreSentWhenItSaysSo() {
        introspection.jwts = true;
        introspection(addIssuer("second", null)).jwts = true;
        active("sub", "from the reply");
        assertThat(accepted(Signer.HMAC.sign(claims())).name()).isEqualTo("from the reply");
        assertThat(outcome("opaque")).isEqualTo("token_malformed");
        assertThat(provider().targets()).containsExactly("/main");
    }

    @Test
    void keysLoadAheadOnlyWhereTheyAreNamedAndWillBeUsed() {
        provider().keys("/keys", Signer.RSA);
        provider()
                .json(
                        "/issuers/main" + FakeProvider.OPENID,
                        Map.of("issuer", main.issuerUri, "jwks_uri", provider().url("/keys")));
        maintenance().refreshNow();
        assertThat(provider().calls).isEmpty();
        assertThat(accepted(Signer.RSA.sign(claims())).wasIntrospected()).isFalse();

        main.jwkSetUri = provider().url("/keys");
        for (boolean jwts : List.of(true, false)) {
            rebuild();
            provider().calls.clear();
            introspection.jwts = jwts;
            tickAfter(0);
            assertThat(provider().calls).hasSize(jwts ? 0 : 1);
        }
    }

    @Test
    void anIssuerWithNoKeysHasAllItsTokensIntrospected() {
        main.issuerUri = "not an address";
        active();
        assertThat(accepted(Signer.HMAC.sign(claims())).wasIntrospected()).isTrue();
        assertThat(verifier().issuers().all().get(0).describeKeySource()).isEqualTo("none");
        rebuild();
        main.takesEveryToken = true;
        active("iss", "any");
        assertThat(outcome(Signer.HMAC.sign(claims("iss", "any")))).isEqualTo("ok");
    }
}
