package dev.gatehouse.issuer.internal;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.cert.CertificateFactory;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a client's RSA or EC public keys: a JWK, a JWK set, or PEM with keys or certificates. */
public final class PublicKeyText {
    private static final Pattern PEM_BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----([^-]*)-----END \\1-----");

    /** The AlgorithmIdentifier of rsaEncryption, which X.509 puts before a PKCS #1 key. */
    private static final byte[] RSA_IDENTIFIER = HexFormat.of().parseHex("300d06092a864886f70d0101010500");

    private static final int DER_SEQUENCE = 0x30;
    private static final int DER_BIT_STRING = 0x03;

    private PublicKeyText() {}

    /** Returns at least one key. The name is for messages, which never quote the text. */
    public static List<PublicKey> read(String text, String name) {
        if (text.contains("PRIVATE KEY-----")) {
            throw privateKey(name);
        }
        List<PublicKey> keys = text.stripLeading().startsWith("{") ? ofJson(text, name) : ofPem(text);
        if (keys.isEmpty()) {
            throw new IllegalArgumentException(
                    name
                            + " is not an RSA or EC public key. Give a JWK, a JWK set, or PEM with a PUBLIC KEY, an RSA PUBLIC KEY or a CERTIFICATE");
        }
        return keys;
    }

    private static List<PublicKey> ofJson(String text, String name) {
        List<PublicKey> keys = new ArrayList<>();
        try {
            Map<String, Object> json = JSONObjectUtils.parse(text);
            for (JWK jwk : json.containsKey("keys") ? JWKSet.parse(json).getKeys() : List.of(JWK.parse(json))) {
                if (jwk.isPrivate()) {
                    throw privateKey(name);
                }
                if ((jwk instanceof RSAKey || jwk instanceof ECKey) && !KeyUse.ENCRYPTION.equals(jwk.getKeyUse())) {
                    keys.add(((AsymmetricJWK) jwk).toPublicKey());
                }
            }
        } catch (ParseException | JOSEException e) {
            throw new IllegalArgumentException(name + " is not the JWK of an RSA or EC key, or a set of them", e);
        }
        return keys;
    }

    /** Certificates after the first are its chain, whose keys are an authority's and not the client's. */
    private static List<PublicKey> ofPem(String text) {
        List<PublicKey> keys = new ArrayList<>();
        boolean inChain = false;
        Matcher block = PEM_BLOCK.matcher(text);
        while (block.find()) {
            boolean certificate = block.group(1).endsWith("CERTIFICATE");
            if (!(certificate && inChain)) {
                List<PublicKey> key = ofBase64(block.group(2));
                if (key.isEmpty()) {
                    return List.of();
                }
                keys.addAll(key);
            }
            inChain |= certificate;
        }
        return keys.isEmpty() ? ofBase64(text.replaceAll("-----[A-Z ]+-----", "")) : keys;
    }

    /** Tries each form in turn, since Keycloak and some editors drop the label. Empty if none fits. */
    private static List<PublicKey> ofBase64(String body) {
        List<Form> forms = List.of(
                der -> decode("RSA", der),
                der -> decode("EC", der),
                der -> CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(der))
                        .getPublicKey(),
                der -> decode("RSA", element(DER_SEQUENCE, RSA_IDENTIFIER, element(DER_BIT_STRING, new byte[1], der))));
        for (Form form : forms) {
            try {
                PublicKey key = form.read(Base64.getDecoder().decode(body.replaceAll("\\s", "")));
                return key instanceof RSAPublicKey || key instanceof ECPublicKey ? List.of(key) : List.of();
            } catch (GeneralSecurityException | IllegalArgumentException otherForm) {
                // The next form may fit.
            }
        }
        return List.of();
    }

    private static PublicKey decode(String family, byte[] der) throws GeneralSecurityException {
        return KeyFactory.getInstance(family).generatePublic(new X509EncodedKeySpec(der));
    }

    /** A DER element with the long form of length, which every RSA key of 1,024 bits or more needs. */
    private static byte[] element(int tag, byte[] first, byte[] second) {
        int length = first.length + second.length;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        out.writeBytes(length < 0x100 ? new byte[] {(byte) 0x81} : new byte[] {(byte) 0x82, (byte) (length >> 8)});
        out.write(length);
        out.writeBytes(first);
        out.writeBytes(second);
        return out.toByteArray();
    }

    private static IllegalArgumentException privateKey(String name) {
        return new IllegalArgumentException(name + " holds a private key. Give the public one");
    }

    private interface Form {
        PublicKey read(byte[] der) throws GeneralSecurityException;
    }
}
