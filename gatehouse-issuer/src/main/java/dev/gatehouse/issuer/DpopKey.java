package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.nimbusds.jose.JOSEException;
import dev.gatehouse.issuer.internal.Digests;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.RandomValues;
import dev.gatehouse.issuer.internal.key.SigningKey;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A client's key for DPoP (RFC 9449): tokens are bound to it, and it signs a proof for each request.
 *
 * <pre>{@code
 * DpopKey key = DpopKey.generate();
 * String token = issuer.issue(Caller.user("alice").boundTo(key));
 * HttpRequest request = HttpRequest.newBuilder(URI.create(url))
 *         .header("Authorization", "DPoP " + token)
 *         .header("DPoP", key.proof("GET", url, token))
 *         .build();
 * }</pre>
 */
public final class DpopKey {
    private final SigningKey key = SigningKey.generate("ES256");

    private DpopKey() {}

    /** Makes a new P-256 key. */
    public static DpopKey generate() {
        return new DpopKey();
    }

    /** Signs a proof dated now by the system clock. See {@link #proof(String, String, String, Instant)}. */
    public String proof(String method, String uri, @Nullable String accessToken) {
        return proof(method, uri, accessToken, Instant.now());
    }

    /**
     * Signs a proof for one request.
     *
     * @param uri the request's address; a query or fragment is left out of the proof
     * @param accessToken the token that the request carries, or null for a request to the token endpoint
     */
    public String proof(String method, String uri, @Nullable String accessToken, Instant issuedAt) {
        Map<String, Object> claims = new LinkedHashMap<>();
        claims.put("jti", RandomValues.token());
        claims.put("htm", method);
        claims.put("htu", uri.split("[?#]", 2)[0]);
        claims.put("iat", issuedAt.getEpochSecond());
        if (accessToken != null) {
            claims.put("ath", Digests.sha256(accessToken.getBytes(US_ASCII)));
        }
        Map<String, Object> header = Map.of(
                "typ",
                "dpop+jwt",
                "alg",
                key.algorithm(),
                "jwk",
                key.publicJwk().toJSONObject());
        String content = JsonValues.encode(header) + "." + JsonValues.encode(claims);
        return content + "." + key.sign(content);
    }

    String thumbprint() {
        try {
            return key.publicJwk().computeThumbprint().toString();
        } catch (JOSEException e) {
            throw new IllegalStateException("This JVM has no SHA-256", e);
        }
    }
}
