package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.with;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Entra ID and ADFS call one issuer by several names. */
class MicrosoftIssuersTest extends VerifierFixture {
    private static final Signer KEY = Signer.ec("key");
    private static final String TENANT = "11111111-aaaa-4bbb-8ccc-222222222222";
    private static final String OTHER = "33333333-aaaa-4bbb-8ccc-444444444444";
    private static final String V2 = "https://login.microsoftonline.com/";

    private void publish(String keyIssuer, Object... document) {
        main.discoveryUri = provider().url("/document");
        provider().json("/document", with(Map.of("jwks_uri", provider().url("/keys")), document));
        provider().json("/keys", Map.of("keys", List.of(KEY.jwk("issuer", keyIssuer))));
    }

    @ParameterizedTest
    @CsvSource({
        V2 + "{tenantid}/v2.0, " + V2 + "{tenantid}/v2.0, ok",
        V2 + TENANT + "/v2.0, " + V2 + TENANT + "/v2.0, ok",
        "https://sts.windows.net/{tenantid}/, https://login.microsoftonline.us/{tenantId}/v2.0, ok",
        V2 + "{tenantid}/v2.0, " + V2 + OTHER + "/v2.0, key_unknown",
        V2 + OTHER + "/v2.0, " + V2 + "{tenantid}/v2.0, issuer_unavailable"
    })
    void aV1TokenIsVerifiedByAnyKeyOfItsOwnTenant(String documentIssuer, String keyIssuer, String expected) {
        main.provider = "entra";
        main.issuerUri = "https://sts.windows.net/" + TENANT + "/";
        publish(keyIssuer, "issuer", documentIssuer);
        assertThat(outcome(KEY.sign(claims("tid", TENANT)))).isEqualTo(expected);
        assertThat(outcome(KEY.sign(claims("tid", TENANT, "iss", V2 + TENANT + "/v2.0"))))
                .isEqualTo("issuer_unknown");
    }

    @ParameterizedTest
    @CsvSource({"http://adfs.example.com/adfs/services/trust, ok", "http://other.example.com/trust, issuer_unavailable"
    })
    void adfsNamesTheIssuerOfItsAccessTokensApart(String accessTokenIssuer, String expected) {
        main.issuerUri = "http://adfs.example.com/adfs/services/trust";
        publish(null, "issuer", "https://adfs.example.com/adfs", "access_token_issuer", accessTokenIssuer);
        assertThat(outcome(KEY.sign(claims()))).isEqualTo(expected);
        assertThat(outcome(KEY.sign(claims("iss", "https://adfs.example.com/adfs"))))
                .as("an ID token")
                .isEqualTo("issuer_unknown");
    }
}
