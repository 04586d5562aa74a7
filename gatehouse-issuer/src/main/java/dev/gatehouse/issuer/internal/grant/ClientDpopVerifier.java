package dev.gatehouse.issuer.internal.grant;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWK;
import dev.gatehouse.issuer.internal.Digests;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.key.SigningKey;
import dev.gatehouse.issuer.internal.token.UsedIds;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks the DPoP proofs (RFC 9449, section 4.3) that clients send to the issuer. */
public final class ClientDpopVerifier {
    public static final List<String> ALGORITHMS =
            List.of("ES256", "ES384", "ES512", "RS256", "RS384", "RS512", "PS256", "PS384", "PS512");
    private static final int WINDOW_SECONDS = 60;

    private final IssuerConfig config;
    private final UsedIds usedIds;

    public ClientDpopVerifier(IssuerConfig config, UsedIds usedIds) {
        this.config = config;
        this.usedIds = usedIds;
    }

    /** The thumbprint of the key that signed the request's proof, or null if it has none. */
    public @Nullable String thumbprint(EndpointRequest request, @Nullable String accessToken) {
        List<String> proofs = request.headers("DPoP");
        if (proofs.isEmpty()) {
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

    private void checkClaims(EndpointRequest request, Map<String, Object> claims, @Nullable String accessToken) {
        String address = request.address();
        require(request.method().equals(claims.get("htm")), "must have the htm " + request.method());
        require(
                claims.get("htu") instanceof String htu && htu.split("[?#]", 2)[0].equals(address),
                "must have the htu " + address);
        require(
                claims.get("iat") instanceof Number time
                        && Math.abs(time.doubleValue() - config.now()) <= WINDOW_SECONDS,
                "must have an iat within " + WINDOW_SECONDS + " seconds of now");
        require(
                accessToken == null
                        || Digests.sha256(accessToken.getBytes(US_ASCII)).equals(claims.get("ath")),
                "is for another access token");
        require(claims.get("jti") instanceof String id && usedIds.isFirstUse("proof " + id), "must have a new jti");
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw refusal(problem);
        }
    }

    private static OAuthException refusal(String problem) {
        return new OAuthException(400, "invalid_dpop_proof", "The DPoP proof " + problem);
    }
}
