package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.OctetKeyPair;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;

/** Verifies as an API would: from the published key set, with none of the issuer's code. */
final class Signatures {
    static final String SECRET = "0123456789abcdef".repeat(4);
    private static final String ED25519_X509_PREFIX = "302a300506032b6570032100";

    private Signatures() {}

    static boolean verify(TestIssuer issuer, String token) throws Exception {
        if (token.endsWith(".")) {
            return false;
        }
        JWSObject jws = JWSObject.parse(token);
        if (jws.getHeader().getAlgorithm().getName().startsWith("HS")) {
            return jws.verify(new MACVerifier(SECRET.getBytes(UTF_8)));
        }
        JWK key = Http.keys(issuer).getKeyByKeyId(jws.getHeader().getKeyID());
        if (key instanceof OctetKeyPair okp) {
            byte[] encoded =
                    HexFormat.of().parseHex(ED25519_X509_PREFIX + HexFormat.of().formatHex(okp.getDecodedX()));
            Signature signature = Signature.getInstance("Ed25519");
            signature.initVerify(KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(encoded)));
            signature.update(jws.getSigningInput());
            return signature.verify(jws.getSignature().decode());
        }
        return key != null
                && jws.verify(new DefaultJWSVerifierFactory()
                        .createJWSVerifier(jws.getHeader(), ((AsymmetricJWK) key).toPublicKey()));
    }
}
