package dev.gatehouse.core.internal.keys;

import static dev.gatehouse.core.internal.support.Text.quote;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.crypto.impl.MACProvider;
import com.nimbusds.jose.jwk.Curve;
import dev.gatehouse.core.internal.token.SignedToken;
import java.security.Key;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.EdECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A key and the algorithms that belong to it. The key decides: a token can only choose among these. */
public final class VerificationKey {
    private static final int MIN_RSA_BITS = 2048;
    private static final int MAX_RSA_BITS = 16384;
    private static final int MIN_SECRET_BYTES = 32;

    private final Identity identity;
    private final JWSVerifier verifier;

    private VerificationKey(Identity identity, JWSVerifier verifier) {
        this.identity = identity;
        this.verifier = verifier;
    }

    /**
     * Throws {@link IllegalArgumentException} for a weak key, or one that the algorithm does not belong to.
     *
     * @param algorithm the one that its publisher allows, if it names one
     * @param issuer the one that its publisher limits it to, if it names one
     */
    static VerificationKey of(PublicKey key, @Nullable String id, @Nullable String algorithm, @Nullable String issuer) {
        JWSVerifier verifier = verifierFor(key);
        Set<JWSAlgorithm> algorithms = verifier.supportedJWSAlgorithms();
        if (algorithm != null) {
            if (!algorithms.contains(JWSAlgorithm.parse(algorithm))) {
                throw new IllegalArgumentException(
                        "The key's alg, " + quote(algorithm) + ", is not a signature algorithm for it.");
            }
            // Edwards keys have two names for one algorithm.
            algorithms = key instanceof EdECPublicKey ? algorithms : Set.of(JWSAlgorithm.parse(algorithm));
        }
        return new VerificationKey(new Identity(key, id, Set.copyOf(algorithms), issuer), verifier);
    }

    public static VerificationKey ofSecret(byte[] secret) {
        if (secret.length < MIN_SECRET_BYTES) {
            throw new IllegalArgumentException("The secret has " + secret.length + " bytes and needs at least "
                    + MIN_SECRET_BYTES + ". Make one with: openssl rand -base64 48");
        }
        try {
            MACVerifier verifier = new MACVerifier(secret);
            // RFC 7518 wants a secret as long as the hash.
            Set<JWSAlgorithm> algorithms = Set.copyOf(MACProvider.getCompatibleAlgorithms(secret.length * 8));
            return new VerificationKey(new Identity(verifier.getSecretKey(), null, algorithms, null), verifier);
        } catch (JOSEException e) {
            throw new IllegalArgumentException("The secret cannot be used for HMAC.");
        }
    }

    private static JWSVerifier verifierFor(PublicKey key) {
        if (key instanceof RSAPublicKey rsa) {
            int bits = rsa.getModulus().bitLength();
            if (bits < MIN_RSA_BITS || bits > MAX_RSA_BITS) {
                throw new IllegalArgumentException("The RSA key has " + bits + " bits. Use one of " + MIN_RSA_BITS
                        + " to " + MAX_RSA_BITS + " bits.");
            }
            return NativeCrypto.attach(new RSASSAVerifier((RSAPublicKey) NativeCrypto.translate(rsa)));
        }
        if (key instanceof EdECPublicKey edwards) {
            return new EdwardsVerifier(edwards);
        }
        if (key instanceof ECPublicKey ec && isNistCurve(ec)) {
            try {
                return NativeCrypto.attach(new ECDSAVerifier((ECPublicKey) NativeCrypto.translate(ec)));
            } catch (JOSEException e) {
                throw new IllegalArgumentException("The EC key is not a point on its curve.");
            }
        }
        throw new IllegalArgumentException(
                "This kind of key is not supported. Use RSA, P-256, P-384, P-521, Ed25519 or Ed448.");
    }

    private static boolean isNistCurve(ECPublicKey key) {
        return Arrays.asList(Curve.P_256, Curve.P_384, Curve.P_521).contains(Curve.forECParameterSpec(key.getParams()));
    }

    @Nullable
    String id() {
        return identity.id();
    }

    public Set<JWSAlgorithm> algorithms() {
        return identity.algorithms();
    }

    /** Returns the key's own {@code issuer} member, which Entra ID publishes. */
    public @Nullable String issuer() {
        return identity.issuer();
    }

    boolean verifies(SignedToken token) {
        return token.isSignedFor(verifier);
    }

    boolean isSameAs(VerificationKey other) {
        return identity.equals(other.identity);
    }

    private record Identity(
            Key material,
            @Nullable String id,
            Set<JWSAlgorithm> algorithms,
            @Nullable String issuer) {}
}
