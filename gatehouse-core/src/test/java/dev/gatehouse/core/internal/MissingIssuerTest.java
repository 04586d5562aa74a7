package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.HMAC;
import static dev.gatehouse.core.internal.Signer.RSA;
import static dev.gatehouse.core.internal.Signer.with;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.core.internal.revocation.Revocation;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MissingIssuerTest extends VerifierFixture {
    private static final String KEY = "issuers.main.allow-missing-issuer";

    MissingIssuerTest() {
        main.secret = Signer.SECRET;
        main.allowMissingIssuer = true;
    }

    @Test
    void aTokenWithNoIssMeetsEveryOtherCheckOfOneIssuer() {
        Signer partner = Signer.hmac("p".repeat(32));
        addIssuer("partner", "partner").secret = "p".repeat(32);
        assertThat(accepted(HMAC.sign(claims("iss", null))).issuer().name()).isEqualTo("main");
        assertThat(outcome(HMAC.sign(claims()))).isEqualTo("ok");
        assertThat(outcome(HMAC.sign(claims("iss", null, "aud", "other")))).isEqualTo("audience_mismatch");
        assertThat(outcome(partner.sign(claims("iss", "partner")))).isEqualTo("ok");
        assertThat(outcome(partner.sign(claims("iss", null)))).isEqualTo("signature_invalid");
        assertThat(Stream.of("other", "", 7, List.of(ISS)).map(iss -> outcome(HMAC.sign(claims("iss", iss)))))
                .containsOnly("issuer_unknown");
        rebuild();
        main.allowMissingIssuer = false;
        assertThat(outcome(HMAC.sign(claims("iss", null)))).isEqualTo("issuer_unknown");
    }

    @Test
    void withNoIssuerUriItGoesByItsName() {
        main.issuerUri = null;
        String token = HMAC.sign(claims("iss", null));
        assertThat(outcome(token)).isEqualTo("ok");
        verifier()
                .revocations()
                .add(new Revocation(
                        Revocation.Kind.SUBJECT, verifier().issuers().resolve("main"), "alice", NOW));
        assertThat(outcome(token)).isEqualTo("token_revoked");
    }

    @Test
    void aLogoutTokenStillNeedsItsIss() {
        main.logoutAudiences = List.of("api");
        Map<String, Object> logout =
                claims("jti", "1", "events", Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of()));
        assertThat(outcome(verifier().verifyLogout(HMAC.sign(logout)))).isEqualTo("ok");
        assertThat(outcome(verifier().verifyLogout(HMAC.sign(with(logout, "iss", null)))))
                .isEqualTo("issuer_unknown");
    }

    @Test
    void itsKeysMustBeNamedOutright() {
        String token = RSA.sign(claims("iss", null));
        main.secret = null;
        assertMistake(KEY, "Set secret");
        main.publicKey = () -> JSONObjectUtils.toJSONString(RSA.jwk()).getBytes(UTF_8);
        assertThat(outcome(token)).isEqualTo("ok");
        rebuild();
        main.publicKey = null;
        main.jwkSetUri = provider().url("/keys");
        provider().keys("/keys", RSA);
        introspects();
        assertThat(outcome(token)).isEqualTo("ok");
        main.introspection.jwts = true;
        assertMistake(KEY, "introspection.jwts");
        main.introspection = null;
        main.issuerUri = ISS + "/{tenant}";
        main.tenants = List.of("acme");
        assertMistake(KEY, "no {tenant}");
    }

    @Test
    void onlyOneIssuerCanHaveThem() {
        IssuerDraft second = addIssuer("second", null);
        second.secret = Signer.SECRET;
        second.allowMissingIssuer = true;
        assertMistake("issuers.second.allow-missing-issuer", "Issuer main already takes");
    }
}
