package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.HMAC;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.CompressionAlgorithm;
import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.ECDHEncrypter;
import com.nimbusds.jose.crypto.RSAEncrypter;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jose.util.JSONObjectUtils;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class EncryptedTokenTest extends VerifierFixture {
    private static final RSAKey RSA_KEY = Signer.RSA.key().toRSAKey();
    private static final ECKey EC_KEY = Signer.ec("enc").key().toECKey();

    EncryptedTokenTest() {
        main.secret = Signer.SECRET;
        main.decryptionKey = () -> RSA_KEY.toJSONString().getBytes(UTF_8);
    }

    private static JWEHeader.Builder header(String algorithm) {
        return new JWEHeader.Builder(JWEAlgorithm.parse(algorithm), EncryptionMethod.A256GCM);
    }

    private static String encrypt(String content, JWEHeader.Builder header, JWK key) throws JOSEException {
        JWEObject token = new JWEObject(header.build(), new Payload(content));
        token.encrypt(key instanceof RSAKey rsa ? new RSAEncrypter(rsa) : new ECDHEncrypter(key.toECKey()));
        return token.serialize();
    }

    private static String encrypt(String content) throws JOSEException {
        return encrypt(content, header("RSA-OAEP-256"), RSA_KEY);
    }

    @Test
    void theTokenInsideMeetsEveryCheck() throws JOSEException {
        String token = encrypt(HMAC.sign(claims()));
        assertThat(accepted(token).text()).isEqualTo(token);
        assertThat(outcome(HMAC.sign(claims()))).isEqualTo("ok");
        assertThat(outcome(encrypt(HMAC.sign(claims("aud", "other"))))).isEqualTo("audience_mismatch");
        assertThat(outcome(encrypt(Signer.hmac("x".repeat(32)).sign(claims())))).isEqualTo("signature_invalid");
    }

    @Test
    void encryptionIsNoSubstituteForASignature() throws JOSEException {
        assertThat(outcome(encrypt(JSONObjectUtils.toJSONString(claims())))).isEqualTo("token_unsigned");
        assertThat(outcome(encrypt(HMAC.sign(claims(), "alg", "none")))).isEqualTo("token_unsigned");
        assertThat(outcome(encrypt(encrypt(HMAC.sign(claims()))))).isEqualTo("token_malformed");
    }

    @Test
    void riskyFormsOfEncryptionAreRefused() throws JOSEException {
        String inner = HMAC.sign(claims());
        assertThat(outcome(encrypt(inner, header("RSA1_5"), RSA_KEY))).isEqualTo("decryption_failed");
        assertThat(outcome(encrypt(inner, header("RSA-OAEP").compressionAlgorithm(CompressionAlgorithm.DEF), RSA_KEY)))
                .isEqualTo("decryption_failed");
        assertThat(outcome(encrypt(inner, header("RSA-OAEP").criticalParams(Set.of("x")), RSA_KEY)))
                .isEqualTo("critical_header_unsupported");
        assertThat(outcome(encrypt(inner) + "==")).isEqualTo("token_malformed");
        assertThat(outcome(Base64URL.encode("{\"enc\":\"A128GCM\"}") + ".AAAA.AAAA.AAAA.AAAA"))
                .isIn("decryption_failed", "token_malformed");
        assertThat(outcome(Base64URL.encode("{\"alg\":\"RSA-OAEP\"}") + ".AA.AA.AA.AA"))
                .isEqualTo("token_malformed");
    }

    @Test
    void aTokenMustBeEncryptedToItsOwnIssuersKey() throws JOSEException {
        for (String name : List.of("second", "third")) {
            IssuerDraft other = addIssuer(name, name);
            other.secret = Signer.SECRET;
            other.decryptionKey = () -> EC_KEY.toJSONString().getBytes(UTF_8);
        }
        assertThat(outcome(encrypt(HMAC.sign(claims("iss", "third")), header("ECDH-ES+A256KW"), EC_KEY)))
                .isEqualTo("ok");
        assertThat(outcome(encrypt(HMAC.sign(claims()), header("ECDH-ES"), EC_KEY)))
                .isEqualTo("decryption_failed");
        assertThat(outcome(encrypt(
                        HMAC.sign(claims("iss", "third")),
                        header("ECDH-ES+A256KW"),
                        Signer.ec("other").key())))
                .isEqualTo("decryption_failed");
    }
}
