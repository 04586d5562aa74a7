package dev.gatehouse.issuer.internal;

import java.security.SecureRandom;

/** Unguessable values. */
public final class RandomValues {
    private static final SecureRandom RANDOM = new SecureRandom();

    private RandomValues() {}

    /** 192 random bits, safe in a URL. */
    public static String token() {
        return Texts.base64Url(bytes(24));
    }

    public static String text(String letters, int length) {
        StringBuilder text = new StringBuilder();
        while (text.length() < length) {
            text.append(letters.charAt(RANDOM.nextInt(letters.length())));
        }
        return text.toString();
    }

    public static byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        RANDOM.nextBytes(bytes);
        return bytes;
    }
}
