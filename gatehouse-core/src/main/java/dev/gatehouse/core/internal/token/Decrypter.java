package dev.gatehouse.core.internal.token;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEDecrypter;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.crypto.ECDHDecrypter;
import com.nimbusds.jose.crypto.RSADecrypter;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.support.BadTokenException;
import java.math.BigInteger;
import java.security.PrivateKey;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.RSAPrivateKey;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Opens tokens that were encrypted to one private key. Anyone can encrypt, so this proves nothing of the sender. */
public final class Decrypter {
    // RSA1_5 is left out for its padding oracle.
    private static final Set<String> RSA_ALGORITHMS =
            Set.of("RSA-OAEP", "RSA-OAEP-256", "RSA-OAEP-384", "RSA-OAEP-512");

    private final JWEDecrypter decrypter;
    private final Predicate<JWEAlgorithm> accepts;
    private final BigInteger identity;

    public Decrypter(PrivateKey key) {
        if (key instanceof RSAPrivateKey rsa) {
            decrypter = new RSADecrypter(rsa);
            accepts = algorithm -> RSA_ALGORITHMS.contains(algorithm.getName());
            identity = rsa.getModulus();
        } else {
            ECPrivateKey ec = (ECPrivateKey) key;
            decrypter = ecDecrypter(ec);
            accepts = JWEAlgorithm.Family.ECDH_ES::contains;
            identity = ec.getS();
        }
    }

    private static JWEDecrypter ecDecrypter(ECPrivateKey key) {
        try {
            return new ECDHDecrypter(key);
        } catch (JOSEException e) {
            throw new IllegalArgumentException("The key's curve is not supported. Use P-256, P-384 or P-521.");
        }
    }

    /** Returns the signed token inside, or null if this key does not open it. */
    public @Nullable SignedToken open(Jose token) {
        JWEObject encrypted = token.encrypted();
        JWEHeader header = encrypted.getHeader();
        // Compression would let a small token unpack into a large one.
        if (header.getAlgorithm() == null
                || !accepts.test(header.getAlgorithm())
                || header.getCompressionAlgorithm() != null) {
            return null;
        }
        try {
            encrypted.decrypt(decrypter);
        } catch (JOSEException e) {
            return null;
        }
        Jose inner = Jose.read(encrypted.getPayload().toString());
        if (inner == null) {
            throw new BadTokenException(RefusalCode.TOKEN_UNSIGNED, "the encrypted token does not hold a signed JWT");
        }
        return inner.signed();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Decrypter that && identity.equals(that.identity);
    }

    @Override
    public int hashCode() {
        return identity.bitLength();
    }

    @Override
    public String toString() {
        return "Decrypter";
    }
}
