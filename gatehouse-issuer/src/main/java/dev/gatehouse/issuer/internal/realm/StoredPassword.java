package dev.gatehouse.issuer.internal.realm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.internal.InvalidValueException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.jspecify.annotations.Nullable;

/** A user's password: plain in a hand-written file, and hashed with PBKDF2 or Argon2 in an export. */
final class StoredPassword {
    private static final Map<String, String> PBKDF2 = Map.of(
            "pbkdf2",
            "PBKDF2WithHmacSHA1",
            "pbkdf2-sha256",
            "PBKDF2WithHmacSHA256",
            "pbkdf2-sha512",
            "PBKDF2WithHmacSHA512");

    private final byte[] expected;
    private final Function<String, byte[]> hash;

    private StoredPassword(byte[] expected, Function<String, byte[]> hash) {
        this.expected = expected;
        this.hash = hash;
    }

    /** Null if the user has no password. */
    static @Nullable StoredPassword of(RealmNode user) {
        for (RealmNode credential : user.objects("credentials")) {
            String plain = credential.text("value");
            if (plain != null) {
                return new StoredPassword(plain.getBytes(UTF_8), password -> password.getBytes(UTF_8));
            }
            if ("password".equals(credential.text("type")) && credential.has("secretData")) {
                return hashed(credential.embedded("secretData"), "value", credential.embedded("credentialData"));
            }
            if ("password".equals(credential.text("type")) && credential.has("hashedSaltedValue")) {
                return hashed(credential, "hashedSaltedValue", credential);
            }
        }
        return null;
    }

    boolean matches(String password) {
        return MessageDigest.isEqual(expected, hash.apply(password));
    }

    private static StoredPassword hashed(RealmNode secret, String hashKey, RealmNode settings) {
        byte[] expected = bytes(secret, hashKey);
        byte[] salt = bytes(secret, "salt");
        String algorithm = settings.text("algorithm", "pbkdf2");
        int iterations = settings.number("hashIterations", 1);
        Map<String, List<String>> parameters = settings.lists("additionalParameters");
        return new StoredPassword(expected, password -> {
            if (algorithm.equals("argon2")) {
                return argon2(password, salt, iterations, parameters, expected.length);
            }
            return pbkdf2(
                    algorithm, new PBEKeySpec(password.toCharArray(), salt, iterations, expected.length * Byte.SIZE));
        });
    }

    private static byte[] pbkdf2(String algorithm, PBEKeySpec password) {
        try {
            return SecretKeyFactory.getInstance(PBKDF2.getOrDefault(algorithm, algorithm))
                    .generateSecret(password)
                    .getEncoded();
        } catch (GeneralSecurityException e) {
            throw new InvalidValueException(
                    "The password is hashed with " + algorithm + ", which the issuer cannot check");
        }
    }

    private static byte[] argon2(
            String password, byte[] salt, int iterations, Map<String, List<String>> parameters, int length) {
        try {
            return Argon2.hash(password, salt, iterations, parameters, length);
        } catch (NoClassDefFoundError e) {
            throw new InvalidValueException(
                    "The password is hashed with Argon2. Add org.bouncycastle:bcprov-jdk18on to the class path to check it");
        }
    }

    private static byte[] bytes(RealmNode node, String name) {
        String text = node.requiredText(name);
        try {
            return Base64.getDecoder().decode(text);
        } catch (IllegalArgumentException e) {
            throw node.error(name, "must be Base64");
        }
    }

    /** A class of its own, so that the optional Bouncy Castle is loaded only for such a password. */
    private static final class Argon2 {
        static byte[] hash(
                String password, byte[] salt, int iterations, Map<String, List<String>> parameters, int length) {
            int type = switch (first(parameters, "type", "id")) {
                case "d" -> Argon2Parameters.ARGON2_d;
                case "i" -> Argon2Parameters.ARGON2_i;
                default -> Argon2Parameters.ARGON2_id;
            };
            boolean current = first(parameters, "version", "1.3").equals("1.3");
            Argon2BytesGenerator generator = new Argon2BytesGenerator();
            generator.init(new Argon2Parameters.Builder(type)
                    .withVersion(current ? Argon2Parameters.ARGON2_VERSION_13 : Argon2Parameters.ARGON2_VERSION_10)
                    .withMemoryAsKB(Integer.parseInt(first(parameters, "memory", "7168")))
                    .withParallelism(Integer.parseInt(first(parameters, "parallelism", "1")))
                    .withIterations(iterations)
                    .withSalt(salt)
                    .build());
            byte[] hash = new byte[length];
            generator.generateBytes(password.getBytes(UTF_8), hash);
            return hash;
        }

        private static String first(Map<String, List<String>> parameters, String name, String fallback) {
            return parameters.getOrDefault(name, List.of()).stream().findFirst().orElse(fallback);
        }
    }
}
