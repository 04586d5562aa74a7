package dev.gatehouse.core.internal.keys;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWK;
import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads keys from configuration. Each method throws {@link IllegalArgumentException}, never with the key in it. */
public final class KeyFiles {
    /** Callers need read no more than one byte beyond this. */
    public static final int MAX_BYTES = KeyText.MAX_BYTES;

    private static final String RSA_ALGORITHM_ID = "300d06092a864886f70d0101010500";

    private KeyFiles() {}

    /** Reads public keys as PEM (also PKCS#1), a certificate, either of those as DER or bare base64, a JWK or a JWK set. */
    public static List<VerificationKey> publicKeys(byte[] file) {
        KeyText text = new KeyText(file);
        if (text.isJson()) {
            return jwks(text.json());
        }
        if (text.mentions("PRIVATE KEY")) {
            throw new IllegalArgumentException(
                    "This is a private key, which an API must not hold. Give its public half: openssl pkey -in key.pem -pubout");
        }
        List<VerificationKey> keys = new ArrayList<>();
        boolean certificateSeen = false;
        for (KeyText.Block block : text.blocks()) {
            boolean certificate = block.label().equals("CERTIFICATE");
            // The rest of a chain are authorities, whose keys must not sign tokens.
            if (!(certificate && certificateSeen)) {
                keys.add(VerificationKey.of(publicKey(block), null, null, null));
            }
            certificateSeen |= certificate;
        }
        return keys;
    }

    private static List<VerificationKey> jwks(Map<String, Object> json) {
        if (!json.containsKey("keys")) {
            return List.of(Jwks.readKey(json));
        }
        try {
            if (json.get("keys") instanceof List<?> keys
                    && keys.stream().anyMatch(key -> key instanceof Map<?, ?> jwk && jwk.containsKey("d"))) {
                throw new IllegalArgumentException("holds a private key. Give public keys only");
            }
            return Jwks.read(json);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("The file " + e.getMessage() + ".");
        }
    }

    private static PublicKey publicKey(KeyText.Block block) {
        byte[] encoded = block.bytes();
        Optional<PublicKey> key = switch (block.label()) {
            case "PUBLIC KEY" -> subjectPublicKey(encoded);
            case "RSA PUBLIC KEY" -> pkcs1(encoded);
            case "CERTIFICATE" ->
                Optional.of(certificateKey(encoded)
                        .orElseThrow(() -> new IllegalArgumentException("The certificate is damaged.")));
            case "" ->
                subjectPublicKey(encoded).or(() -> certificateKey(encoded)).or(() -> pkcs1(encoded));
            default ->
                throw new IllegalArgumentException("This is a " + block.label()
                        + ". Give a PUBLIC KEY, an RSA PUBLIC KEY, a CERTIFICATE or a JWK.");
        };
        return key.orElseThrow(() -> new IllegalArgumentException(
                pkcs8(encoded).isPresent()
                        ? "This is a private key, which an API must not hold. Give its public half."
                        : "This is not an RSA, EC or Edwards public key. It may be empty or damaged."));
    }

    private static Optional<PublicKey> subjectPublicKey(byte[] encoded) {
        return firstThatFits(
                List.of("RSA", "EC", "EdDSA"), factory -> factory.generatePublic(new X509EncodedKeySpec(encoded)));
    }

    private static Optional<PublicKey> pkcs1(byte[] encoded) {
        return subjectPublicKey(der("30", RSA_ALGORITHM_ID + hex(der("03", "00" + hex(encoded)))));
    }

    private static Optional<PublicKey> certificateKey(byte[] encoded) {
        try {
            return Optional.of(CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(encoded))
                    .getPublicKey());
        } catch (CertificateException e) {
            return Optional.empty();
        }
    }

    /** Reads an RSA or EC private key for decryption, as unencrypted PKCS#8 PEM or as a JWK. */
    public static PrivateKey privateKey(byte[] file) {
        KeyText text = new KeyText(file);
        Optional<PrivateKey> key = text.isJson()
                ? privateJwk(text.json())
                : (text.mentions("BEGIN PRIVATE KEY") ? text.blocks() : List.<KeyText.Block>of())
                        .stream()
                                .flatMap(block -> pkcs8(block.bytes()).stream())
                                .findFirst();
        return key.orElseThrow(() -> new IllegalArgumentException("This is not an RSA or EC private key as a JWK or as"
                + " unencrypted PKCS#8. Convert another PEM form with: openssl pkey -in key.pem"));
    }

    private static Optional<PrivateKey> privateJwk(Map<String, Object> json) {
        try {
            return JWK.parse(json) instanceof AsymmetricJWK key
                    ? Optional.ofNullable(key.toPrivateKey())
                    : Optional.empty();
        } catch (ParseException | JOSEException e) {
            return Optional.empty();
        }
    }

    private static Optional<PrivateKey> pkcs8(byte[] encoded) {
        return firstThatFits(
                List.of("RSA", "EC"), factory -> factory.generatePrivate(new PKCS8EncodedKeySpec(encoded)));
    }

    /** The JDK cannot be asked which kind an encoded key is, only whether it is of a given kind. */
    private static <K> Optional<K> firstThatFits(List<String> kinds, KeyReader<K> reader) {
        return kinds.stream().flatMap(kind -> read(kind, reader).stream()).findFirst();
    }

    private static <K> Optional<K> read(String kind, KeyReader<K> reader) {
        try {
            return Optional.of(reader.read(KeyFactory.getInstance(kind)));
        } catch (GeneralSecurityException e) {
            return Optional.empty();
        }
    }

    /** Wraps content of 256 to 65,535 bytes, as every RSA key of an accepted size is, so that the JDK can read it. */
    private static byte[] der(String tag, String content) {
        return HexFormat.of()
                .parseHex(tag + "82" + HexFormat.of().toHexDigits((short) (content.length() / 2)) + content);
    }

    private static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }

    private interface KeyReader<K> {
        K read(KeyFactory factory) throws GeneralSecurityException;
    }
}
