package dev.gatehouse.test.internal.matrix.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Makes names comparable, however an editor or a Markdown formatter has dressed them. */
public final class TableNames {
    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern NOISE = Pattern.compile("[`\\\\\\u200B\\uFEFF]");
    private static final Pattern EMPHASIS = Pattern.compile("(\\*{1,3}|_{1,3})([^*]+)\\1");

    private TableNames() {}

    /** Returns the text without backticks, escapes, emphasis and extra spaces. */
    public static String plain(String text) {
        String bare = NOISE.matcher(text).replaceAll("");
        String spaced = SPACE.matcher(bare).replaceAll(" ").strip();
        return Normalizer.normalize(EMPHASIS.matcher(spaced).matches() ? unwrap(spaced) : spaced, Normalizer.Form.NFC);
    }

    /** Returns {@code METHOD /path} with the method in capitals. The path keeps its case, which can matter. */
    public static String endpoint(String text) {
        String plain = plain(text);
        int path = plain.indexOf('/');
        return path <= 0
                ? plain
                : plain(plain.substring(0, path)).toUpperCase(Locale.ROOT) + " " + plain.substring(path);
    }

    /** Returns the plain text in one letter case. */
    public static String folded(String text) {
        return plain(text).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }

    private static String unwrap(String emphasised) {
        return EMPHASIS.matcher(emphasised).replaceFirst("$2").strip();
    }
}
