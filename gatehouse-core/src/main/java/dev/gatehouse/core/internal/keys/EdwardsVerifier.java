package dev.gatehouse.core.internal.keys;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.jca.JCAContext;
import com.nimbusds.jose.jwk.OctetKeyPair;
import com.nimbusds.jose.util.Base64URL;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.interfaces.EdECPublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;
import java.util.Set;

/** Hands EdDSA to the JDK. Nimbus's own verifier would bring in Tink. */
final class EdwardsVerifier implements JWSVerifier {
    private final EdECPublicKey key;

    EdwardsVerifier(EdECPublicKey key) {
        this.key = key;
    }

    /** Returns the key of an {@code OKP} JWK, by putting the fixed header of RFC 8410 before its bytes. */
    static PublicKey toPublicKey(OctetKeyPair jwk) throws GeneralSecurityException {
        String header = switch (jwk.getCurve().getName()) {
            case "Ed25519" -> "302a300506032b6570032100";
            case "Ed448" -> "3043300506032b6571033a00";
            default -> throw new InvalidKeyException("not a signing curve");
        };
        byte[] encoded = HexFormat.of().parseHex(header + HexFormat.of().formatHex(jwk.getDecodedX()));
        return KeyFactory.getInstance("EdDSA").generatePublic(new X509EncodedKeySpec(encoded));
    }

    @Override
    public boolean verify(JWSHeader header, byte[] signedBytes, Base64URL signature) throws JOSEException {
        byte[] bytes = signature.decode();
        // Some JDKs overlook a byte added to the end.
        if (bytes.length != (key.getParams().getName().equals("Ed25519") ? 64 : 114)) {
            return false;
        }
        try {
            Signature verifier = Signature.getInstance("EdDSA");
            verifier.initVerify(key);
            verifier.update(signedBytes);
            return verifier.verify(bytes);
        } catch (GeneralSecurityException e) {
            throw new JOSEException("EdDSA verification failed", e);
        }
    }

    @Override
    public Set<JWSAlgorithm> supportedJWSAlgorithms() {
        return Set.of(JWSAlgorithm.EdDSA, JWSAlgorithm.parse(key.getParams().getName()));
    }

    @Override
    public JCAContext getJCAContext() {
        return new JCAContext();
    }
}
