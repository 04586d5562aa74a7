package dev.gatehouse.core.internal.keys;

import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.OctetKeyPair;
import dev.gatehouse.core.internal.token.Json;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Picks the public signing keys out of a JWK set. */
final class Jwks {
    static final int MAX_KEYS = 100;
    // Certificates and thumbprints play no part here, and some providers get them wrong.
    private static final Set<String> KEY_MEMBERS = Set.of("kty", "crv", "n", "e", "x", "y");

    private Jwks() {}

    /** Skips keys that are weak, of an unknown type or not for signatures; a set with none left is rejected. */
    static List<VerificationKey> read(Map<String, Object> set) {
        if (!(set.get("keys") instanceof List<?> members)) {
            throw new IllegalArgumentException("is not a JWK set");
        }
        if (members.size() > MAX_KEYS) {
            throw new IllegalArgumentException("has more than " + MAX_KEYS + " keys");
        }
        List<VerificationKey> keys = new ArrayList<>();
        String skipped = "";
        for (Object member : members) {
            try {
                keys.add(readKey(member instanceof Map<?, ?> jwk ? jwk : Map.of()));
            } catch (IllegalArgumentException e) {
                skipped = " (" + e.getMessage() + ")";
            }
        }
        if (keys.isEmpty()) {
            throw new IllegalArgumentException("has no usable signing key" + skipped);
        }
        return keys;
    }

    static VerificationKey readKey(Map<?, ?> jwk) {
        boolean otherUse = jwk.containsKey("use") && !"sig".equals(jwk.get("use"));
        if (otherUse || (jwk.get("key_ops") instanceof List<?> operations && !allowsSignatures(operations))) {
            throw new IllegalArgumentException("The key is not meant for verifying signatures.");
        }
        // Anyone who has read it can sign with it.
        if (jwk.containsKey("d")) {
            throw new IllegalArgumentException("This is a private key. Give its public half.");
        }
        return VerificationKey.of(
                publicKey(jwk), Json.string(jwk, "kid"), Json.string(jwk, "alg"), Json.string(jwk, "issuer"));
    }

    /** Some issuers publish the operations of the private half, or an empty list. */
    private static boolean allowsSignatures(List<?> operations) {
        return operations.isEmpty() || operations.contains("verify") || operations.contains("sign");
    }

    private static PublicKey publicKey(Map<?, ?> jwk) {
        Map<String, Object> members = new HashMap<>();
        KEY_MEMBERS.stream().filter(jwk::containsKey).forEach(name -> members.put(name, requireNonNull(jwk.get(name))));
        try {
            JWK key = JWK.parse(members);
            return key instanceof OctetKeyPair edwards
                    ? EdwardsVerifier.toPublicKey(edwards)
                    : ((AsymmetricJWK) key).toPublicKey();
        } catch (ParseException | JOSEException | GeneralSecurityException | RuntimeException e) {
            throw new IllegalArgumentException(
                    "This is not a valid RSA, EC or Edwards public key. It needs kty RSA with n and e, EC with crv, x and y, or OKP with crv and x.");
        }
    }
}
