package dev.gatehouse.core.internal.token;

import static dev.gatehouse.core.internal.support.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEObject;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.util.Base64URL;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.support.BadTokenException;
import java.text.ParseException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A token in JOSE's compact form, split by Nimbus, with its header read. */
public final class Jose {
    private static final Base64.Encoder ENCODER = Base64.getUrlEncoder().withoutPadding();

    private final String text;
    private final Base64URL[] parts;
    private final Map<String, Object> header;

    private Jose(String text, Base64URL[] parts, Map<String, Object> header) {
        this.text = text;
        this.parts = parts;
        this.header = header;
    }

    /** Returns null for text that does not set out to be a JWT, and so may be an opaque token. */
    public static @Nullable Jose read(String text) {
        try {
            Base64URL[] parts = JOSEObject.split(text);
            return new Jose(text, parts, Json.parseObject(decode(parts[0])));
        } catch (ParseException | IllegalArgumentException e) {
            // A damaged JWT may be another issuer's, so it must not be sent off for introspection.
            if (text.startsWith("eyJ") && text.contains(".")) {
                throw malformed("the token starts like a JWT, but its parts or its header cannot be read");
            }
            return null;
        }
    }

    /** Returns the claims of whatever an issuer might take for a signed JWT, however it is spelled; else none. */
    public static Map<String, Object> unverifiedClaims(String text) {
        String[] segments = text.split("\\.", 3);
        try {
            return segments.length < 3 ? Map.of() : Json.parseObject(new Base64URL(segments[1]).decode());
        } catch (IllegalArgumentException e) {
            return Map.of();
        }
    }

    public boolean isEncrypted() {
        return parts.length == 5 && header.containsKey("enc");
    }

    /** Reads the rest of a signed token. Keys and key addresses in the header are never looked at. */
    public SignedToken signed() {
        refuseCriticalHeaders();
        String algorithm = Json.string(header, "alg");
        if (parts.length != 3 || algorithm == null) {
            throw malformed("the token is not a signed JWT with an alg header");
        }
        if (algorithm.equalsIgnoreCase("none") || parts[2].toString().isEmpty()) {
            throw new BadTokenException(
                    RefusalCode.TOKEN_UNSIGNED, "the token has no signature; alg is " + quote(algorithm));
        }
        requireCanonical(parts[2]);
        Map<String, Object> claims;
        try {
            claims = Json.parseObject(decode(parts[1]));
        } catch (IllegalArgumentException e) {
            throw malformed("the payload " + e.getMessage());
        }
        byte[] signedBytes = text.substring(0, text.lastIndexOf('.')).getBytes(UTF_8);
        return new SignedToken(
                header,
                claims,
                JWSAlgorithm.parse(algorithm),
                optionalString("kid"),
                optionalString("typ"),
                signedBytes,
                parts[2]);
    }

    JWEObject encrypted() {
        refuseCriticalHeaders();
        Arrays.stream(parts).forEach(Jose::requireCanonical);
        try {
            return JWEObject.parse(text);
        } catch (ParseException | RuntimeException e) {
            throw malformed("the token has five parts, but is not an encrypted JWT");
        }
    }

    private void refuseCriticalHeaders() {
        if (header.containsKey("crit")) {
            throw new BadTokenException(
                    RefusalCode.CRITICAL_HEADER_UNSUPPORTED,
                    "no extension is understood, and crit is " + quote(header.get("crit")));
        }
    }

    private @Nullable String optionalString(String name) {
        String value = Json.string(header, name);
        if (value == null && header.containsKey(name)) {
            throw malformed("the " + name + " header is not a string");
        }
        return value;
    }

    /** Decoders forgive padding and spare bits, which would let one signature be spelled in several ways. */
    private static void requireCanonical(Base64URL part) {
        try {
            if (ENCODER.encodeToString(decode(part)).equals(part.toString())) {
                return;
            }
        } catch (IllegalArgumentException e) {
            throw malformed("a part of the token is not base64url");
        }
        throw malformed("a part of the token is not in canonical base64url");
    }

    private static byte[] decode(Base64URL part) {
        try {
            return Base64.getUrlDecoder().decode(part.toString());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("is not base64url");
        }
    }

    private static BadTokenException malformed(String explanation) {
        return new BadTokenException(RefusalCode.TOKEN_MALFORMED, explanation);
    }
}
