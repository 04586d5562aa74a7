package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWK;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks the DPoP proofs (RFC 9449, section 4.3) that clients send to the issuer. */
final class DpopProofs {
    static final List<String> ALGORITHMS =
            List.of("ES256", "ES384", "ES512", "RS256", "RS384", "RS512", "PS256", "PS384", "PS512");
    private static final int WINDOW_SECONDS = 60;

    private DpopProofs() {}

    /** The thumbprint of the key that signed the request's proof, or null if it has none. */
    static @Nullable String thumbprint(Request request, @Nullable String accessToken) {
        List<String> proofs = request.exchange().getRequestHeaders().get("DPoP");
        if (proofs == null) {
            return null;
        }
        require(proofs.size() == 1, "is given more than once");
        try {
            JWSObject proof = JWSObject.parse(proofs.get(0));
            JWK key = proof.getHeader().getJWK();
            require(new JOSEObjectType("dpop+jwt").equals(proof.getHeader().getType()), "must have the typ dpop+jwt");
            require(
                    key instanceof AsymmetricJWK pair && SigningKey.verifies(pair.toPublicKey(), proof),
                    "is not signed by its jwk");
            Map<String, Object> claims = proof.getPayload().toJSONObject();
            require(claims != null, "has no claims");
            checkClaims(request, claims, accessToken);
            return key.computeThumbprint().toString();
        } catch (ParseException | JOSEException e) {
            throw refusal("is not a JWT signed with an RSA or EC key");
        }
    }

    private static void checkClaims(Request request, Map<String, Object> claims, @Nullable String accessToken) {
        Realm realm = request.realm();
        String address = request.address();
        require(request.method().equals(claims.get("htm")), "must have the htm " + request.method());
        require(
                claims.get("htu") instanceof String htu && htu.split("[?#]", 2)[0].equals(address),
                "must have the htu " + address);
        require(
                claims.get("iat") instanceof Number time
                        && Math.abs(time.doubleValue() - realm.settings.now()) <= WINDOW_SECONDS,
                "must have an iat within " + WINDOW_SECONDS + " seconds of now");
        require(
                accessToken == null
                        || Texts.sha256(accessToken.getBytes(US_ASCII)).equals(claims.get("ath")),
                "is for another access token");
        require(claims.get("jti") instanceof String id && realm.isFirstUse("proof " + id), "must have a new jti");
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw refusal(problem);
        }
    }

    private static Refusal refusal(String problem) {
        return new Refusal(400, "invalid_dpop_proof", "The DPoP proof " + problem);
    }
}
