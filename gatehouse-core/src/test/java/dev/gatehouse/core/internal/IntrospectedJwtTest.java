package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.HMAC;
import static dev.gatehouse.core.internal.Signer.RSA;
import static dev.gatehouse.core.internal.Signer.with;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.Base64URL;
import dev.gatehouse.core.internal.revocation.Revocation;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a JWT says against itself holds, however little the introspection reply repeats. */
class IntrospectedJwtTest extends VerifierFixture {
    private static final Map<String, Object> BOUND = Map.of("jkt", "thumbprint");

    IntrospectedJwtTest() {
        main.secret = Signer.SECRET;
        introspects();
        main.introspection.jwts = true;
        reply();
    }

    private void reply(Object... changes) {
        provider().json("/introspect", with(Map.of("active", true, "sub", "alice", "aud", "api"), changes));
    }

    private static String jwe() {
        return Base64URL.encode("{\"alg\":\"A256GCMKW\",\"enc\":\"A256GCM\",\"iv\":\"AAAA\",\"tag\":\"AAAA\"}")
                + ".AAAA.AAAA.AAAA.AAAA";
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itsBindingHolds(boolean takesEveryToken) {
        main.takesEveryToken = takesEveryToken;
        String token = HMAC.sign(claims("cnf", BOUND));
        assertThat(accepted(token).claims()).containsEntry("cnf", BOUND);
        reply("cnf", Map.of());
        assertThat(accepted(token).claims()).containsEntry("cnf", BOUND);
        assertThat(accepted(HMAC.sign(claims())).claims()).doesNotContainKey("cnf");
        reply("cnf", with(BOUND, "x5t#S256", "certificate"));
        assertThat(accepted(token).claims()).containsEntry("cnf", with(BOUND, "x5t#S256", "certificate"));
        reply("cnf", Map.of("x5t#S256", "certificate"));
        assertThat(accepted(token).claims()).containsEntry("cnf", with(BOUND, "x5t#S256", "certificate"));
        for (Object other : List.of(Map.of("jkt", "another"), "text")) {
            reply("cnf", other);
            assertThat(outcome(token)).isEqualTo("binding_mismatch");
        }
    }

    @Test
    void whereEveryTokenIsSentAnotherSpellingDoesNotShedTheBinding() {
        main.takesEveryToken = true;
        assertThat(accepted(HMAC.sign(claims("cnf", BOUND)) + "=").claims()).containsEntry("cnf", BOUND);
        assertThat(Stream.of("eyJ.not.json", "opaque", jwe()).map(this::outcome))
                .containsOnly("ok");
    }

    @Test
    void aReplyThatCallsTheTokenBoundMustSayToWhat() {
        reply("token_type", "DPoP");
        assertThat(outcome(HMAC.sign(claims()))).isEqualTo("proof_required");
        assertThat(outcome(HMAC.sign(claims("cnf", BOUND)))).isEqualTo("ok");
    }

    @Test
    void theNarrowerOfTheTwoLifetimesHolds() {
        assertThat(outcome(HMAC.sign(claims("exp", NOW - 60)))).isEqualTo("token_expired");
        assertThat(outcome(HMAC.sign(claims("nbf", NOW + 61)))).isEqualTo("token_not_yet_valid");
        reply("exp", NOW + 100, "nbf", NOW);
        assertThat(outcome(HMAC.sign(claims("exp", NOW - 60)))).isEqualTo("token_expired");
        assertThat(outcome(HMAC.sign(claims("nbf", NOW + 61)))).isEqualTo("token_not_yet_valid");
        assertThat(accepted(HMAC.sign(claims("nbf", 0))).claims())
                .containsEntry("exp", NOW + 100)
                .containsEntry("nbf", NOW);
    }

    @ParameterizedTest
    @CsvSource({", jti, TOKEN", ", sid, SESSION", "entra, uti, TOKEN", "supabase, session_id, SESSION"})
    void itCanBeRevokedByItsOwnIds(String provider, String claim, Revocation.Kind kind) {
        main.provider = provider;
        verifier().revocations().add(new Revocation(kind, ISS, "id-1", NOW));
        assertThat(outcome(HMAC.sign(claims(claim, "id-1")))).isEqualTo("token_revoked");
        assertThat(outcome(HMAC.sign(claims(claim, "id-2")))).isEqualTo("ok");
        for (String other : List.of("", "id-2")) {
            reply(claim, other);
            assertThat(outcome(HMAC.sign(claims(claim, "id-1")))).isEqualTo("token_revoked");
        }
        reply(claim, "id-1");
        assertThat(outcome(HMAC.sign(claims(claim, "id-2")))).isEqualTo("token_revoked");
    }

    @Test
    void aReplyWithALaterStartDoesNotLiftARevocation() {
        verifier().revocations().add(new Revocation(Revocation.Kind.SUBJECT, ISS, "alice", NOW - 10));
        reply("iat", NOW);
        assertThat(outcome(HMAC.sign(claims("iat", NOW - 20)))).isEqualTo("token_revoked");
        assertThat(accepted(HMAC.sign(claims("jti", "1"))).claims()).containsEntry("jti", "1");
    }

    @Test
    void aSignedJwtWithPartsAddedIsNoOpaqueToken() {
        main.introspection.jwts = false;
        assertThat(outcome(HMAC.sign(claims("iss", "other")) + ".AA.AA")).isEqualTo("token_malformed");
        assertThat(provider().calls).isEmpty();
    }

    @Test
    void itsOwnSubjectKeepsUsersApartAndCanBeRevoked() {
        reply("sub", null, "client_id", "web");
        assertThat(outcome(HMAC.sign(claims()))).isEqualTo("name_missing");
        assertThat(accepted(HMAC.sign(claims("sub", "web"))).name()).isEqualTo("web");

        rebuild();
        main.nameClaims = List.of("username");
        reply("sub", null, "username", "login");
        verifier().revocations().add(new Revocation(Revocation.Kind.SUBJECT, ISS, "alice", NOW));
        assertThat(outcome(HMAC.sign(claims()))).isEqualTo("token_revoked");
        assertThat(outcome(HMAC.sign(claims("sub", "bob")))).isEqualTo("ok");
    }

    @Test
    void itsOwnKindHolds() {
        reply("typ", "Bearer");
        assertThat(outcome(HMAC.sign(claims("typ", "ID")))).isEqualTo("wrong_token_type");
        assertThat(outcome(HMAC.sign(claims("token_use", "refresh")))).isEqualTo("wrong_token_type");
        assertThat(outcome(HMAC.sign(
                        claims("events", Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of())))))
                .isEqualTo("wrong_token_type");
        rebuild();
        main.provider = "zitadel";
        assertThat(outcome(HMAC.sign(claims()))).as("an ID token").isEqualTo("wrong_token_type");
        assertThat(outcome(HMAC.sign(claims("jti", "1")))).isEqualTo("ok");
    }

    @Test
    void itsUnverifiedClaimsGrantNothing() {
        assertThat(accepted(HMAC.sign(claims("scope", "admin"))).authorities()).isEmpty();
        reply("aud", null);
        assertThat(outcome(HMAC.sign(claims()))).isEqualTo("audience_mismatch");
    }

    @ParameterizedTest
    @CsvSource({
        "typ, Refresh, wrong_token_type",
        "typ, Offline, wrong_token_type",
        "token_type, Refresh Token, wrong_token_type",
        "token_use, urn:ietf:params:oauth:token-type:refresh_token, wrong_token_type",
        "token_use, id, ok",
        "token_type, access, ok"
    })
    void aRefreshTokenIsRefusedWhenItIsVerifiedLocallyToo(String claim, String kind, String expected) {
        main.introspection = null;
        assertThat(outcome(HMAC.sign(claims(claim, kind)))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aJweThatNoKeyOpensIsAnOpaqueToken(boolean hasDecryptionKey) {
        main.decryptionKey = hasDecryptionKey ? () -> RSA.key().toJSONString().getBytes(UTF_8) : null;
        assertThat(outcome(jwe())).as("where no issuer takes opaque tokens").isEqualTo("decryption_failed");
        rebuild();
        main.introspection.tokenPrefix = "other_";
        assertThat(outcome(jwe())).isEqualTo("decryption_failed");
        assertThat(provider().calls).isEmpty();
        rebuild();
        main.introspection.tokenPrefix = null;
        main.introspection.jwts = false;
        assertThat(accepted(jwe()).wasIntrospected()).isTrue();
        assertThat(outcome(verifier().verifyLogout(jwe()))).isEqualTo("decryption_failed");
    }
}
