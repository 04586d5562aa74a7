package dev.gatehouse.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.factories.DefaultJWSSignerFactory;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.OctetSequenceKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.JWKGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jose.util.JSONObjectUtils;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Signs whatever JSON it is given, right or wrong. */
public record Signer(JWK key, JWSAlgorithm algorithm) {
    public static final String SECRET = "s".repeat(32);
    public static final Signer HMAC = hmac(SECRET);
    public static final Signer RSA = new Signer(generate(new RSAKeyGenerator(2048).keyID("rsa")), JWSAlgorithm.RS256);

    public static Signer hmac(String secret) {
        return new Signer(new OctetSequenceKey.Builder(secret.getBytes(UTF_8)).build(), JWSAlgorithm.HS256);
    }

    public static Signer ec(String keyId) {
        return new Signer(generate(new ECKeyGenerator(Curve.P_256).keyID(keyId)), JWSAlgorithm.ES256);
    }

    public static <K extends JWK> K generate(JWKGenerator<K> generator) {
        try {
            return generator.generate();
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }

    public Signer using(JWSAlgorithm other) {
        return new Signer(key, other);
    }

    /** Returns the public JWK with these members changed. */
    public Map<String, Object> jwk(Object... changes) {
        return with(key.toPublicJWK().toJSONObject(), changes);
    }

    /** Signs the claims. The changes are names and values for the header. */
    public String sign(Map<String, Object> claims, Object... headerChanges) {
        return signText(JSONObjectUtils.toJSONString(claims), headerChanges);
    }

    public String signText(String payload, Object... headerChanges) {
        Map<String, Object> header =
                with(with(Map.of(), "alg", algorithm.getName(), "kid", key.getKeyID()), headerChanges);
        String input = Base64URL.encode(JSONObjectUtils.toJSONString(header)) + "." + Base64URL.encode(payload);
        try {
            return input + "."
                    + new DefaultJWSSignerFactory()
                            .createJWSSigner(key, algorithm)
                            .sign(new JWSHeader(algorithm), input.getBytes(UTF_8));
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns a copy with these names set to these values. Null removes a name. */
    public static Map<String, Object> with(Map<String, Object> object, Object... changes) {
        Map<String, Object> copy = new LinkedHashMap<>(object);
        for (int index = 0; index < changes.length; index += 2) {
            copy.put((String) changes[index], changes[index + 1]);
        }
        copy.values().removeIf(Objects::isNull);
        return copy;
    }
}
