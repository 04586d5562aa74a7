package dev.gatehouse.issuer.internal.key;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.OctetKeyPair;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.Base64URL;
import dev.gatehouse.issuer.internal.Digests;
import dev.gatehouse.issuer.internal.RandomValues;
import dev.gatehouse.issuer.internal.Texts;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** A key pair or secret, with its one algorithm. EdDSA goes to the JDK directly, because Nimbus needs Tink for it. */
public record SigningKey(@Nullable String id, String algorithm, Key signing, Key verifying) {
    public static final List<String> ALGORITHMS = List.of(
            "RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA", "HS256", "HS384",
            "HS512");

    private static final int ED25519_KEY_BYTES = 32;

    public static SigningKey generate(String algorithm) {
        String id = Texts.base64Url(RandomValues.bytes(12));
        if (isHmac(algorithm)) {
            SecretKey secret = new SecretKeySpec(RandomValues.bytes(64), "MAC");
            return new SigningKey(id, algorithm, secret, secret);
        }
        KeyPair pair = KeyPairs.generate(algorithm);
        return new SigningKey(id, algorithm, pair.getPrivate(), pair.getPublic());
    }

    static SigningKey ofSecret(String algorithm, SecretKey secret) {
        return new SigningKey(null, algorithm, secret, secret);
    }

    public static boolean isHmac(String algorithm) {
        return algorithm.startsWith("HS");
    }

    /** Checks a client's signature with its secret, RSA key or EC key. */
    public static boolean verifies(Key key, JWSObject token) {
        try {
            return token.verify(verifier(key));
        } catch (JOSEException wrongKindOfKey) {
            return false;
        }
    }

    /** The signature segment for a token's first two segments. */
    public String sign(String content) {
        byte[] bytes = content.getBytes(US_ASCII);
        try {
            if (!algorithm.equals("EdDSA")) {
                return signer().sign(header(), bytes).toString();
            }
            Signature signature = Signature.getInstance("Ed25519");
            signature.initSign((PrivateKey) signing);
            signature.update(bytes);
            return Texts.base64Url(signature.sign());
        } catch (JOSEException | GeneralSecurityException e) {
            throw new IllegalStateException("Cannot sign with " + algorithm + ": " + e.getMessage(), e);
        }
    }

    public boolean signed(byte[] content, Base64URL signature) {
        try {
            if (!algorithm.equals("EdDSA")) {
                return verifier(verifying).verify(header(), content, signature);
            }
            Signature check = Signature.getInstance("Ed25519");
            check.initVerify((PublicKey) verifying);
            check.update(content);
            return check.verify(signature.decode());
        } catch (JOSEException | GeneralSecurityException malformed) {
            return false;
        }
    }

    /** OpenID's {@code at_hash}: the left half of the digest that this algorithm uses. */
    public String halfHash(String token) {
        String digest = "SHA-" + (algorithm.equals("EdDSA") ? "512" : algorithm.substring(2));
        byte[] hash = Digests.digest(digest, token.getBytes(US_ASCII));
        return Texts.base64Url(Arrays.copyOf(hash, hash.length / 2));
    }

    /** The bare public key, with no id or use. */
    public JWK publicJwk() {
        if (verifying instanceof RSAPublicKey rsa) {
            return new RSAKey.Builder(rsa).build();
        }
        if (verifying instanceof ECPublicKey ec) {
            return new ECKey.Builder(Curve.forECParameterSpec(ec.getParams()), ec).build();
        }
        // RFC 8410: the raw key ends the X.509 encoding.
        byte[] encoded = publicKey().getEncoded();
        byte[] raw = Arrays.copyOfRange(encoded, encoded.length - ED25519_KEY_BYTES, encoded.length);
        return new OctetKeyPair.Builder(Curve.Ed25519, Base64URL.encode(raw)).build();
    }

    public Map<String, @Nullable Object> keySetEntry() {
        Map<String, @Nullable Object> entry = new LinkedHashMap<>(publicJwk().toJSONObject());
        entry.put("kid", id);
        entry.put("use", "sig");
        entry.put("alg", algorithm);
        return entry;
    }

    public String publicKeyPem() {
        String body = Base64.getMimeEncoder(64, new byte[] {'\n'})
                .encodeToString(publicKey().getEncoded());
        return "-----BEGIN PUBLIC KEY-----\n" + body + "\n-----END PUBLIC KEY-----\n";
    }

    @Override
    public String toString() {
        return algorithm + " key " + id;
    }

    private PublicKey publicKey() {
        if (verifying instanceof PublicKey key) {
            return key;
        }
        throw new IllegalStateException("This issuer signs with a secret, so it has no public key");
    }

    private JWSHeader header() {
        return new JWSHeader(JWSAlgorithm.parse(algorithm));
    }

    private JWSSigner signer() throws JOSEException {
        if (signing instanceof SecretKey secret) {
            return new MACSigner(secret.getEncoded());
        }
        return signing instanceof ECPrivateKey ec ? new ECDSASigner(ec) : new RSASSASigner((PrivateKey) signing);
    }

    private static JWSVerifier verifier(Key verifying) throws JOSEException {
        if (verifying instanceof SecretKey secret) {
            return new MACVerifier(secret.getEncoded());
        }
        return verifying instanceof ECPublicKey ec
                ? new ECDSAVerifier(ec)
                : new RSASSAVerifier((RSAPublicKey) verifying);
    }
}
