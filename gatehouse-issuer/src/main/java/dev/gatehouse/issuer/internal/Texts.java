package dev.gatehouse.issuer.internal;

import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/** Small operations on text. */
public final class Texts {

    private Texts() {}

    public static String required(@Nullable String text, String what) {
        if (text == null || text.isBlank()) {
            throw new InvalidValueException(what + " must not be blank");
        }
        return text;
    }

    /** The distinct words of a space-separated list, in order. */
    public static List<String> words(@Nullable String text) {
        Set<String> words = new LinkedHashSet<>();
        StringTokenizer tokens = new StringTokenizer(text == null ? "" : text);
        while (tokens.hasMoreTokens()) {
            words.add(tokens.nextToken());
        }
        return List.copyOf(words);
    }

    public static String[] array(List<String> texts) {
        return texts.toArray(new String[0]);
    }

    public static String base64Url(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
