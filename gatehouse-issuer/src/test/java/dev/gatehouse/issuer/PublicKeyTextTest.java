package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.X509CertUtils;
import dev.gatehouse.issuer.internal.PublicKeyText;
import dev.gatehouse.issuer.internal.key.KeyPairs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;

class PublicKeyTextTest {
    private static final RSAPublicKey RSA =
            (RSAPublicKey) KeyPairs.generate("RS256").getPublic();
    private static final ECPublicKey EC =
            (ECPublicKey) KeyPairs.generate("ES256").getPublic();

    /** The X.509 form of a 2,048-bit key has this many bytes before the PKCS #1 form. */
    private static final int X509_PREFIX = 24;

    @Test
    void readsKeysInEachUsualForm() {
        byte[] pkcs1 = Arrays.copyOfRange(RSA.getEncoded(), X509_PREFIX, RSA.getEncoded().length);
        JWKSet set = new JWKSet(List.of(
                new RSAKey.Builder(RSA).keyUse(KeyUse.ENCRYPTION).build(),
                new ECKey.Builder(Curve.P_256, EC).build(),
                new RSAKey.Builder(RSA).build()));

        assertThat(PublicKeyText.read(pem("RSA PUBLIC KEY", pkcs1) + pem("PUBLIC KEY", EC.getEncoded()), "file"))
                .containsExactly(RSA, EC);
        assertThat(PublicKeyText.read(Base64.getEncoder().encodeToString(RSA.getEncoded()), "file"))
                .containsExactly(RSA);
        assertThat(PublicKeyText.read(set.toString(), "file")).containsExactly(EC, RSA);
    }

    @Test
    void takesTheFirstCertificateOfAChain() throws IOException {
        String pem = Files.readString(Path.of("src/test/resources/dev/gatehouse/issuer/client-certificate.pem"));

        assertThat(PublicKeyText.read("Bag Attributes\n" + pem + pem, "file"))
                .containsExactly(X509CertUtils.parse(pem).getPublicKey());
    }

    @Test
    void refusesWhatHoldsNoPublicKey() {
        for (String text : List.of("", "{\"keys\": []}", pem("CERTIFICATE", new byte[200]))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> PublicKeyText.read(text, "file"))
                    .withMessageStartingWith("file is not an RSA or EC public key");
        }
    }

    private static String pem(String label, byte[] der) {
        return "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(der));
    }
}
