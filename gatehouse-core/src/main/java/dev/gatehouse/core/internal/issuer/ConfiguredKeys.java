package dev.gatehouse.core.internal.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JWSAlgorithm;
import dev.gatehouse.core.internal.keys.KeyFiles;
import dev.gatehouse.core.internal.keys.VerificationKey;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.core.internal.token.Decrypter;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the keys that an issuer's settings hold: a secret, a public key file, a decryption key. */
final class ConfiguredKeys {
    private static final List<String> HMAC = List.of("HS256", "HS384", "HS512");
    private static final List<String> ASYMMETRIC = List.of(
            "RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA", "Ed25519",
            "Ed448");

    private ConfiguredKeys() {}

    /** Returns null if the issuer has neither a secret nor a key file. */
    static @Nullable List<VerificationKey> read(IssuerSettings settings) {
        IssuerSettings.SourceOverrides overrides = settings.overrides();
        String secret = settings.options().secret();
        String publicKey = settings.options().publicKeyLocation();
        if (secret != null) {
            return SettingException.blaming(
                    settings.key("secret"),
                    () -> List.of(VerificationKey.ofSecret(
                            overrides != null
                                    ? requireNonNull(overrides.secret()).getBytes(UTF_8)
                                    : secretBytes(settings, settings.resolved("secret", secret)))));
        }
        if (settings.options().secretEncoding() == IssuerOptions.SecretEncoding.BASE64) {
            throw settings.mistake("secret-encoding", "There is no secret to decode. Set secret, or remove this key.");
        }
        return publicKey == null || overrides != null
                ? null
                : SettingException.blaming(
                        settings.key("public-key-location"),
                        () -> KeyFiles.publicKeys(settings.files().apply(publicKey)));
    }

    private static byte[] secretBytes(IssuerSettings settings, String secret) {
        if (secret.contains("-----BEGIN")) {
            throw new IllegalArgumentException(
                    "This is a PEM key, and whoever knows a public key could sign with it as a secret. Use public-key-location.");
        }
        if (settings.options().secretEncoding() == IssuerOptions.SecretEncoding.TEXT) {
            return secret.getBytes(UTF_8);
        }
        try {
            return Base64.getDecoder()
                    .decode(secret.replaceAll("\\s", "").replace('-', '+').replace('_', '/'));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("The secret is not base64. Correct it, or set secret-encoding: text.");
        }
    }

    /** Returns the algorithms that a token may name. Its key narrows them further. */
    static Set<String> algorithms(IssuerSettings settings, @Nullable List<VerificationKey> keys) {
        List<String> possible = settings.options().secret() != null ? HMAC : ASYMMETRIC;
        if (keys != null) {
            possible = possible.stream()
                    .filter(name ->
                            keys.stream().anyMatch(key -> key.algorithms().contains(JWSAlgorithm.parse(name))))
                    .toList();
        }
        if (!possible.containsAll(settings.options().algorithms())) {
            throw settings.mistake(
                    "algorithms",
                    "This issuer's keys allow only " + String.join(", ", possible)
                            + ". HS needs a secret that is as long as its hash; the others need public keys.");
        }
        return new LinkedHashSet<>(
                settings.options().algorithms().isEmpty()
                        ? possible
                        : settings.options().algorithms());
    }

    static @Nullable Decrypter decrypter(IssuerSettings settings) {
        String file = settings.options().decryptionKeyLocation();
        IssuerSettings.SourceOverrides overrides = settings.overrides();
        if (file == null) {
            return null;
        }
        return SettingException.blaming(
                settings.key("decryption-key-location"),
                () -> new Decrypter(KeyFiles.privateKey(
                        overrides != null
                                ? requireNonNull(overrides.decryptionKey()).getBytes(UTF_8)
                                : settings.files().apply(file))));
    }
}
