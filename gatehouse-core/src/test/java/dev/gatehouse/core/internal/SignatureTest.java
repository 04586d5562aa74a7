package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.Signer.HMAC;
import static dev.gatehouse.core.internal.Signer.RSA;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.core.internal.issuer.IssuerOptions;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignatureTest extends VerifierFixture {

    private void publish(List<?> keys) {
        main.jwkSetUri = provider().url("/keys");
        provider().json("/keys", Map.of("keys", keys));
        rebuild();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA", "HS256",
                "HS384", "HS512"
            })
    void everyAlgorithmVerifiesAndCatchesAForgery(String algorithm) {
        TestIssuer.Builder builder =
                TestIssuer.builder().algorithm(algorithm).audience("api").clock(clock);
        if (algorithm.startsWith("HS")) {
            main.secret = "x".repeat(64);
            builder.secret(main.secret);
        }
        dev.gatehouse.issuer.internal.SharedKeys.use(builder, "signatures");
        try (TestIssuer issuer = builder.start()) {
            main.issuerUri = issuer.issuerUri();
            String token = issuer.issue(Caller.user("alice"));
            assertThat(outcome(token)).isEqualTo("ok");
            assertThat(outcome(issuer.issue(Caller.user("alice").flaw(Flaw.BAD_SIGNATURE))))
                    .isEqualTo("signature_invalid");
            int dot = token.lastIndexOf('.') + 1;
            byte[] signature = new Base64URL(token.substring(dot)).decode();
            for (byte[] other :
                    List.of(Arrays.copyOf(signature, signature.length + 1), new byte[signature.length], new byte[1])) {
                assertThat(outcome(token.substring(0, dot) + Base64URL.encode(other)))
                        .isEqualTo("signature_invalid");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"Ed25519, 32, Ed448", "Ed448, 57, Ed25519"})
    void anEdwardsKeyAnswersToEdDsaAndToItsCurve(String curve, int length, String otherCurve)
            throws GeneralSecurityException {
        KeyPair pair = KeyPairGenerator.getInstance(curve).generateKeyPair();
        byte[] encoded = pair.getPublic().getEncoded();
        String x = Base64URL.encode(Arrays.copyOfRange(encoded, encoded.length - length, encoded.length))
                .toString();
        publish(List.of(Map.of("kty", "OKP", "crv", curve, "x", x, "alg", "EdDSA", "kid", "ed")));
        for (String algorithm : List.of("EdDSA", curve, otherCurve)) {
            String input = Base64URL.encode("{\"kid\":\"ed\",\"alg\":\"" + algorithm + "\"}") + "."
                    + Base64URL.encode(JSONObjectUtils.toJSONString(claims()));
            Signature signer = Signature.getInstance(curve);
            signer.initSign(pair.getPrivate());
            signer.update(input.getBytes(UTF_8));
            assertThat(outcome(input + "." + Base64URL.encode(signer.sign())))
                    .isEqualTo(algorithm.equals(otherCurve) ? "algorithm_not_allowed" : "ok");
        }
    }

    @Test
    void aPublicKeyCannotBeUsedAsAnHmacSecret() {
        String publicKey = JSONObjectUtils.toJSONString(RSA.jwk());
        main.publicKey = () -> publicKey.getBytes(UTF_8);
        assertThat(outcome(RSA.sign(claims()))).isEqualTo("ok");
        assertThat(verifier().issuers().all().get(0).describeKeySource()).isEqualTo("public-key-location");
        assertThat(outcome(Signer.hmac(publicKey).sign(claims(), "kid", "rsa"))).isEqualTo("algorithm_not_allowed");
    }

    @Test
    void theKeyDecidesTheAlgorithm() {
        Signer ec = Signer.ec("ec");
        publish(List.of(RSA.jwk("alg", "RS256"), ec.jwk()));
        assertThat(refusal(RSA.using(JWSAlgorithm.PS256).sign(claims())))
                .isEqualTo("algorithm_not_allowed (issuer main): alg for this key: expected \"RS256\", got \"PS256\"");
        assertThat(outcome(ec.sign(claims(), "kid", "rsa"))).isEqualTo("algorithm_not_allowed");
        assertThat(outcome(ec.sign(claims(), "alg", "ES384"))).isEqualTo("algorithm_not_allowed");
    }

    @Test
    void theSettingNarrowsTheAlgorithms() {
        main.algorithms = List.of("PS256");
        publish(List.of(RSA.jwk()));
        assertThat(refusal(RSA.sign(claims())))
                .isEqualTo("algorithm_not_allowed (issuer main): alg: expected \"PS256\", got \"RS256\"");
        assertThat(provider().calls).isEmpty();
        assertThat(outcome(RSA.using(JWSAlgorithm.PS256).sign(claims()))).isEqualTo("ok");
    }

    @Test
    void aKeyIdPicksItsKeyAndWithoutOneEachIsTried() {
        Signer first = Signer.ec("first");
        Signer second = Signer.ec("second");
        publish(List.of(first.jwk(), second.jwk()));
        assertThat(outcome(second.sign(claims(), "kid", null))).isEqualTo("ok");
        assertThat(outcome(second.sign(claims(), "kid", "first"))).isEqualTo("signature_invalid");
        assertThat(refusal(second.sign(claims(), "kid", "third")))
                .endsWith("kid: expected one of [\"first\", \"second\"], got \"third\"");
        publish(List.of(first.jwk("kid", null)));
        assertThat(outcome(first.sign(claims()))).isEqualTo("ok");
    }

    @Test
    void keysAndKeyAddressesInTheHeaderAreIgnored() {
        Signer stranger = Signer.ec("ec");
        provider().keys("/stranger", stranger);
        publish(List.of(Signer.ec("ec").jwk(), RSA.jwk()));
        String address = provider().url("/stranger");
        assertThat(outcome(stranger.sign(claims(), "jwk", stranger.jwk(), "jku", address, "x5u", address)))
                .isEqualTo("signature_invalid");
        assertThat(outcome(RSA.sign(claims(), "jwk", "junk", "x5c", 1, "jku", "::")))
                .isEqualTo("ok");
        assertThat(provider().targets()).containsExactly("/keys");
    }

    @Test
    void aKeySetMayHoldWhatCannotBeUsed() {
        Signer good = Signer.ec("good");
        Signer other = Signer.ec("other");
        List<Object> unusable = List.of(
                other.jwk("use", "enc"),
                other.jwk("key_ops", List.of("encrypt")),
                other.jwk("alg", "ECDH-ES"),
                other.jwk("y", good.jwk().get("y")),
                other.key().toJSONObject(),
                HMAC.key().toJSONObject(),
                Map.of("kty", "AKP", "pub", "AA"),
                Map.of(
                        "kty",
                        "OKP",
                        "crv",
                        "X25519",
                        "x",
                        Base64URL.encode(new byte[32]).toString()),
                Map.of("kty", 1),
                "text");
        publish(Stream.concat(
                        unusable.stream(),
                        Stream.of(good.jwk(
                                "use",
                                "sig",
                                "key_ops",
                                List.of("verify"),
                                "x5t",
                                "far too long",
                                "x5c",
                                List.of("?"))))
                .toList());
        assertThat(outcome(good.sign(claims()))).isEqualTo("ok");
        assertThat(outcome(other.sign(claims()))).isEqualTo("key_unknown");
        assertThat(verifier()
                        .issuers()
                        .all()
                        .get(0)
                        .keySources()
                        .map(keys -> keys.status().keys()))
                .containsExactly(1);
    }

    @Test
    void aKeySetHasAtMost100Keys() {
        publish(Collections.nCopies(100, RSA.jwk()));
        assertThat(outcome(RSA.sign(claims()))).isEqualTo("ok");
        publish(Collections.nCopies(101, RSA.jwk()));
        assertThat(refusal(RSA.sign(claims()))).startsWith("issuer_unavailable").endsWith("has more than 100 keys");
    }

    @Test
    void aSecretMayBeWrittenInEitherBase64() {
        String secret = "???>>>".repeat(6);
        main.secretEncoding = IssuerOptions.SecretEncoding.BASE64;
        for (Base64.Encoder encoder : List.of(Base64.getMimeEncoder(16, new byte[] {'\n'}), Base64.getUrlEncoder())) {
            main.secret = encoder.encodeToString(secret.getBytes(UTF_8));
            rebuild();
            assertThat(outcome(Signer.hmac(secret).sign(claims()))).isEqualTo("ok");
        }
    }
}
