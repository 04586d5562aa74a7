package dev.gatehouse.core.internal.keys;

import static dev.gatehouse.core.internal.Signer.RSA;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.core.internal.Signer;
import dev.gatehouse.core.internal.token.Jose;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class KeyFilesTest {
    private static final Signer EC = Signer.ec(null);

    private static String pem(String label, byte[] bytes) {
        return "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes) + "\n-----END " + label
                + "-----\n";
    }

    private static KeyPair pair(Signer signer) {
        try {
            return ((AsymmetricJWK) signer.key()).toKeyPair();
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String publicPem(Signer signer) {
        return pem("PUBLIC KEY", pair(signer).getPublic().getEncoded());
    }

    private static List<VerificationKey> read(String text) {
        return KeyFiles.publicKeys(text.getBytes(UTF_8));
    }

    private static boolean verifies(VerificationKey key, Signer signer) {
        return key.verifies(Jose.read(signer.sign(Map.of())).signed());
    }

    static Stream<String> formsOfTheRsaKey() {
        byte[] encoded = pair(RSA).getPublic().getEncoded();
        return Stream.of(
                publicPem(RSA),
                pem("RSA PUBLIC KEY", Arrays.copyOfRange(encoded, 24, encoded.length)),
                Base64.getEncoder().encodeToString(encoded),
                Base64.getEncoder().encodeToString(Arrays.copyOfRange(encoded, 24, encoded.length)),
                JSONObjectUtils.toJSONString(RSA.jwk("x5c", List.of("AAAA\nBBBB\r\n")))
                        .replace(",", ",\n"),
                JSONObjectUtils.toJSONString(RSA.jwk("x5c", List.of("AAAA BBBB")))
                        .replace(" ", "\n"),
                JSONObjectUtils.toJSONString(RSA.jwk()).replace(",", ",\n"),
                JSONObjectUtils.toJSONString(Map.of("keys", List.of(RSA.jwk()))));
    }

    @ParameterizedTest(name = "form {index}")
    @MethodSource("formsOfTheRsaKey")
    void aKeyReadsTheSameHoweverItWasSaved(String text) {
        List<byte[]> files = new ArrayList<>();
        Stream.of(
                        text,
                        "\uFEFF" + text,
                        text.replace("\n", "\r\n"),
                        text.replace("\n", "\r"),
                        text.indent(4),
                        text.replace("\n", " "),
                        text.replace("\n", "\\n"),
                        text.replace("\n", "\\r\\n"),
                        text.replace("\n", "\\\\n"),
                        '"' + text + '"',
                        "'" + text + "'")
                .forEach(saved -> files.add(saved.getBytes(UTF_8)));
        Stream.of(StandardCharsets.UTF_16, StandardCharsets.UTF_16BE, StandardCharsets.UTF_16LE)
                .forEach(charset -> files.add(text.getBytes(charset)));
        files.add(("\uFEFF" + text).getBytes(StandardCharsets.UTF_16LE));
        assertThat(files)
                .allSatisfy(file ->
                        assertThat(KeyFiles.publicKeys(file)).singleElement().matches(key -> verifies(key, RSA)));
    }

    @Test
    void aFileMayHoldSeveralKeysOfAnyKind() throws GeneralSecurityException {
        String edwards = pem(
                "PUBLIC KEY",
                KeyPairGenerator.getInstance("Ed25519")
                        .generateKeyPair()
                        .getPublic()
                        .getEncoded());
        List<VerificationKey> keys = read("The old key:\n" + publicPem(RSA) + publicPem(EC) + edwards);
        assertThat(keys.stream().map(key -> verifies(key, EC))).containsExactly(false, true, false);
        assertThat(keys.get(2).algorithms()).contains(JWSAlgorithm.EdDSA);
    }

    @Test
    void ofACertificateChainOnlyTheFirstCounts() throws Exception {
        KeyStore roots = KeyStore.getInstance(
                Path.of(System.getProperty("java.home"), "lib", "security", "cacerts")
                        .toFile(),
                (char[]) null);
        List<java.security.cert.Certificate> chain = new ArrayList<>();
        for (String alias :
                Collections.list(roots.aliases()).stream().sorted().limit(2).toList()) {
            chain.add(roots.getCertificate(alias));
        }
        VerificationKey first = VerificationKey.of(chain.get(0).getPublicKey(), null, null, null);
        assertThat(read("subject=first\n" + pem("CERTIFICATE", chain.get(0).getEncoded())
                        + pem("CERTIFICATE", chain.get(1).getEncoded())))
                .singleElement()
                .matches(first::isSameAs);
        byte[] der = chain.get(0).getEncoded();
        assertThat(List.of(
                        der,
                        Base64.getEncoder().encode(der),
                        Base64.getMimeEncoder().encode(der),
                        chain.get(0).getPublicKey().getEncoded()))
                .allSatisfy(file ->
                        assertThat(KeyFiles.publicKeys(file)).singleElement().matches(first::isSameAs));
    }

    @Test
    void escapesInAJwkKeepTheirMeaning() {
        String jwk = JSONObjectUtils.toJSONString(RSA.jwk("kid", "corp\\north\n"));
        assertThat(read(jwk).get(0).id()).isEqualTo("corp\\north\n");
        assertThat(read('"' + JSONObjectUtils.toJSONString(RSA.jwk()).replace("\"", "\\\"") + '"')
                        .get(0)
                        .id())
                .isEqualTo("rsa");
    }

    private static String rsaJwkOf(int bits) {
        return JSONObjectUtils.toJSONString(RSA.jwk(
                "n",
                Base64URL.encode(BigInteger.ONE.shiftLeft(bits - 1).add(BigInteger.ONE))
                        .toString()));
    }

    static Stream<Arguments> unusableFiles() {
        byte[] secret = pair(RSA).getPrivate().getEncoded();
        return Stream.of(
                arguments("private key", pem("PRIVATE KEY", secret)),
                arguments("private key", publicPem(RSA) + pem("RSA PRIVATE KEY", secret)),
                arguments("private key", Base64.getEncoder().encodeToString(secret)),
                arguments("private key", RSA.key().toJSONString()),
                arguments(
                        "private key",
                        JSONObjectUtils.toJSONString(
                                Map.of("keys", List.of(EC.jwk(), RSA.key().toJSONObject())))),
                arguments("cut short", publicPem(RSA).substring(0, 200)),
                arguments("not base64", "ssh-rsa AAAA alice@laptop"),
                arguments("CERTIFICATE REQUEST", pem("CERTIFICATE REQUEST", new byte[3])),
                arguments("certificate is damaged", pem("CERTIFICATE", new byte[3])),
                arguments("empty or damaged", pem("PUBLIC KEY", new byte[3])),
                arguments("starts like a JWK", "{\"kty\":"),
                arguments("no usable signing key", "{\"keys\":[]}"),
                arguments("kty RSA with n and e", rsaJwkOf(2048).replace("RSA", "rsa")),
                arguments("has 2047 bits", rsaJwkOf(2047)),
                // The generator of secp256k1.
                arguments(
                        "not supported",
                        pem(
                                "PUBLIC KEY",
                                HexFormat.of()
                                        .parseHex(
                                                "3056301006072a8648ce3d020106052b8104000a03420004"
                                                        + "79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8"))),
                arguments("valid RSA", rsaJwkOf(16385)),
                arguments("larger than 256 KB", publicPem(RSA) + " ".repeat(256 * 1024)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("unusableFiles")
    void anUnusableFileIsRefusedByItsCauseAndNeverQuoted(String cause, String text) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause)
                .message()
                .doesNotContainPattern("[A-Za-z0-9+/_-]{30}");
    }

    @Test
    void aDecryptionKeyIsPkcs8OrAJwk() {
        for (Signer signer : List.of(RSA, EC)) {
            PrivateKey key = pair(signer).getPrivate();
            for (String text :
                    List.of(pem("PRIVATE KEY", key.getEncoded()), signer.key().toJSONString())) {
                assertThat(KeyFiles.privateKey(text.getBytes(UTF_8)).getEncoded())
                        .isEqualTo(key.getEncoded());
            }
        }
        for (String text : List.of(
                publicPem(RSA),
                JSONObjectUtils.toJSONString(RSA.jwk()),
                Signer.HMAC.key().toJSONString(),
                "{}")) {
            assertThatThrownBy(() -> KeyFiles.privateKey(text.getBytes(UTF_8)))
                    .hasMessageContaining("not an RSA or EC private key");
        }
    }
}
