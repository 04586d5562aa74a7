package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.HMAC;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.issuer.Issuers;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FallbackIssuersTest extends VerifierFixture {
    private static final String OWN_SECRET = "o".repeat(32);
    private static final Signer OWN = Signer.hmac(OWN_SECRET);

    FallbackIssuersTest() {
        main.secret = Signer.SECRET;
        IssuerDraft own = new IssuerDraft("own");
        own.issuerUri = ISS;
        own.secret = OWN_SECRET;
        own.logoutAudiences = List.of("api");
        main.logoutAudiences = own.logoutAudiences;
        settings.fallback = (refusal, token, context) ->
                refusal == RefusalCode.SIGNATURE_INVALID ? new Issuers(List.of(own.build()), context) : null;
    }

    @Test
    void aRefusedTokenIsJudgedAfreshOnlyWhereTheFallbackSaysSo() {
        assertThat(accepted(HMAC.sign(claims())).issuer().name()).isEqualTo("main");
        assertThat(accepted(OWN.sign(claims())).issuer().name()).isEqualTo("own");
        assertThat(outcome(OWN.sign(claims("aud", "other")))).isEqualTo("audience_mismatch");
        assertThat(refusal(HMAC.sign(claims("aud", "other")))).startsWith("audience_mismatch (issuer main)");
    }

    @Test
    void soIsALogoutToken() {
        String logout = OWN.sign(
                claims("jti", "1", "events", Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of())));
        assertThat(outcome(verifier().verifyLogout(logout))).isEqualTo("ok");
    }
}
