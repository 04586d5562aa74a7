package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.FakeProvider.OPENID;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DiscoveryTest extends VerifierFixture {
    private static final Signer KEY = Signer.ec("key");

    @BeforeEach
    void publishKeys() {
        main.issuerUri = provider().url("/realm");
        provider().keys("/keys", KEY);
    }

    private void document(String path, String issuer, String jwksUri) {
        provider().json(path, Signer.with(Map.of(), "issuer", issuer, "jwks_uri", jwksUri));
    }

    @Test
    void theOpenIdDocumentIsReadOnceAndAgainWhenItsKeysMove() {
        main.issuerUri += "/";
        document("/realm" + OPENID, main.issuerUri, provider().url("/keys"));
        assertThat(outcome(KEY.sign(claims()))).isEqualTo("ok");
        provider().reply("/keys", 404, "");
        provider().keys("/moved", KEY);
        document("/realm" + OPENID, main.issuerUri, provider().url("/moved"));
        tickAfter(300);
        tickAfter(10);
        assertThat(provider().targets())
                .containsExactly("/realm" + OPENID, "/keys", "/keys", "/realm" + OPENID, "/moved");
    }

    @Test
    void forgettingDropsTheDiscoveredAddressToo() {
        document("/realm" + OPENID, main.issuerUri, provider().url("/keys"));
        tickAfter(0);
        maintenance().forgetEverything();
        tickAfter(0);
        assertThat(provider().targets()).containsExactly("/realm" + OPENID, "/keys", "/realm" + OPENID, "/keys");
    }

    @Test
    void rfc8414IsTriedWhereThereIsNoOpenIdDocument() {
        String oauth = "/.well-known/oauth-authorization-server/realm";
        assertThat(refusal(KEY.sign(claims()))).endsWith(OPENID + " answered 404");
        document(oauth, "other", provider().url("/keys"));
        assertThat(refusal(KEY.sign(claims()))).contains(oauth, "names another issuer");
        document(oauth, main.issuerUri, provider().url("/keys"));
        tickAfter(60);
        assertThat(outcome(KEY.sign(claims()))).isEqualTo("ok");
    }

    @Test
    void anOutageIsNotTakenForAMissingDocument() {
        provider().reply("/realm" + OPENID, 503, "");
        assertThat(outcome(KEY.sign(claims()))).isEqualTo("issuer_unavailable");
        assertThat(provider().calls).hasSize(1);
    }

    @Test
    void theDocumentMustNameTheIssuer() {
        main.issuerUri += "/";
        document("/realm" + OPENID, provider().url("/realm"), provider().url("/keys"));
        assertThat(refusal(KEY.sign(claims())))
                .startsWith("issuer_unavailable")
                .contains("differs only by a trailing slash");
        assertThat(provider().targets()).doesNotContain("/keys");
    }

    @Test
    void theDocumentMustLeadToASafeAddress() {
        document("/realm" + OPENID, main.issuerUri, null);
        assertThat(refusal(KEY.sign(claims()))).endsWith("has no jwks_uri");
        document("/realm" + OPENID, main.issuerUri, "file:///keys.json");
        assertThat(refusal(KEY.sign(claims())))
                .contains("has an unusable jwks_uri")
                .doesNotEndWith(".")
                .doesNotContain("..");
    }

    @Test
    void insideAClusterTheEndpointsAreReachedWhereTheDocumentWas() {
        try (FakeProvider outside = new FakeProvider()) {
            main.issuerUri = outside.url("/realm");
            main.discoveryUri = provider().url("/realm" + OPENID);
            document("/realm" + OPENID, main.issuerUri, outside.url("/keys"));
            assertThat(outcome(KEY.sign(claims()))).isEqualTo("ok");
            assertThat(outside.calls).isEmpty();

            rebuild();
            outside.keys("/keys", KEY);
            main.discoveryUri = provider().url("/policy" + OPENID);
            document("/policy" + OPENID, main.issuerUri, outside.url("/keys"));
            assertThat(outcome(KEY.sign(claims()))).isEqualTo("ok");
            assertThat(outside.targets()).containsExactly("/keys");
        }
    }

    @Test
    void aGivenDocumentMayCallTheIssuerByItsInsideAddressButByNoOther() {
        main.issuerUri = ISS + "/realm";
        main.discoveryUri = provider().url("/another" + OPENID);
        document("/another" + OPENID, provider().url("/another"), provider().url("/keys"));
        assertThat(refusal(KEY.sign(claims()))).contains("names another issuer");
        rebuild();
        main.discoveryUri = provider().url("/realm" + OPENID);
        document("/realm" + OPENID, provider().url("/another"), provider().url("/keys"));
        assertThat(outcome(KEY.sign(claims()))).isEqualTo("issuer_unavailable");
        document("/realm" + OPENID, provider().url("/realm"), provider().url("/keys"));
        assertThat(outcome(KEY.sign(claims()))).isEqualTo("ok");
        assertThat(outcome(KEY.sign(claims("iss", provider().url("/realm"))))).isEqualTo("issuer_unknown");
    }
}
