package dev.gatehouse.core.internal.token;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.util.Base64URL;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JWT that has been read and not verified: everything in it is a stranger's word. */
public final class SignedToken {
    private final Map<String, Object> header;
    private final Map<String, Object> claims;
    private final JWSAlgorithm algorithm;
    private final @Nullable String keyId;
    private final @Nullable String type;
    private final byte[] signedBytes;
    private final Base64URL signature;

    SignedToken(
            Map<String, Object> header,
            Map<String, Object> claims,
            JWSAlgorithm algorithm,
            @Nullable String keyId,
            @Nullable String type,
            byte[] signedBytes,
            Base64URL signature) {
        this.header = header;
        this.claims = claims;
        this.algorithm = algorithm;
        this.keyId = keyId;
        this.type = type;
        this.signedBytes = signedBytes;
        this.signature = signature;
    }

    public Map<String, Object> header() {
        return header;
    }

    public Map<String, Object> claims() {
        return claims;
    }

    public JWSAlgorithm algorithm() {
        return algorithm;
    }

    public @Nullable String keyId() {
        return keyId;
    }

    /** Returns {@code typ} in lower case and without {@code application/}, as RFC 7515 compares it; by default jwt. */
    public String type() {
        String name = type == null ? "jwt" : type.toLowerCase(Locale.ROOT);
        return name.startsWith("application/") ? name.substring("application/".length()) : name;
    }

    /** The verifier sees the algorithm alone, so nothing else in the header can steer it. */
    public boolean isSignedFor(JWSVerifier verifier) {
        try {
            return verifier.verify(new JWSHeader(algorithm), signedBytes, signature);
        } catch (JOSEException e) {
            return false;
        }
    }
}
