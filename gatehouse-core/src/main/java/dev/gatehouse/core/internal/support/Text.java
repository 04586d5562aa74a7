package dev.gatehouse.core.internal.support;

import java.util.Collection;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes a stranger's text safe for a log line. */
public final class Text {
    private static final int MAX_LENGTH = 300;
    private static final int MAX_ITEMS = 8;

    private Text() {}

    /** Returns the value escaped and cut short, with strings in quotes; {@code none} for null. */
    public static String quote(@Nullable Object value) {
        if (value instanceof Collection<?> values) {
            String end = values.size() > MAX_ITEMS ? ", and " + (values.size() - MAX_ITEMS) + " more]" : "]";
            return values.stream().limit(MAX_ITEMS).map(Text::quoteOne).collect(Collectors.joining(", ", "[", end));
        }
        return quoteOne(value);
    }

    private static String quoteOne(@Nullable Object value) {
        if (value == null) {
            return "none";
        }
        String text = escape(value.toString());
        return value instanceof String ? '"' + text.replace("\"", "\\\"") + '"' : text;
    }

    /** Returns the text cut short, with every character that could break or disguise a line written as an escape. */
    public static String escape(String text) {
        StringBuilder safe = new StringBuilder();
        text.codePoints().limit(MAX_LENGTH).forEach(character -> {
            switch (Character.getType(character)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR,
                        Character.SURROGATE -> safe.append("\\u%04x".formatted(character));
                default -> safe.append(character == '\\' ? "\\\\" : Character.toString(character));
            }
        });
        return text.codePointCount(0, text.length()) > MAX_LENGTH ? safe + "..." : safe.toString();
    }

    /** Returns "expected ..., got ...", with a hint where the two look alike. */
    public static String mismatch(Collection<String> expected, Collection<String> actual) {
        String text = "expected "
                + (expected.size() == 1 ? quote(expected.iterator().next()) : "one of " + quote(expected)) + ", got "
                + (actual.size() > 1
                        ? quote(actual)
                        : quote(actual.stream().findFirst().orElse(null)));
        return actual.stream()
                .limit(MAX_ITEMS)
                .flatMap(got -> expected.stream().map(wanted -> difference(wanted, got)))
                .flatMap(Optional::stream)
                .findFirst()
                .map(hint -> text + " (differs only by " + hint + ")")
                .orElse(text);
    }

    private static Optional<String> difference(String wanted, String got) {
        if (differBySuffix(wanted, got, "/")) {
            return Optional.of("a trailing slash");
        }
        if (wanted.equalsIgnoreCase(got)) {
            return Optional.of("letter case");
        }
        if (wanted.strip().equals(got.strip())) {
            return Optional.of("white space");
        }
        if (afterScheme(wanted).equals(afterScheme(got))) {
            return Optional.of("the scheme");
        }
        String path = afterHost(wanted);
        return path.length() > 1 && path.equals(afterHost(got)) ? Optional.of("host or port") : Optional.empty();
    }

    private static boolean differBySuffix(String one, String other, String suffix) {
        return one.equals(other + suffix) || other.equals(one + suffix);
    }

    private static String afterScheme(String address) {
        int end = address.indexOf("://");
        return end < 0 ? address : address.substring(end + 3);
    }

    private static String afterHost(String address) {
        String rest = afterScheme(address);
        int slash = rest.indexOf('/');
        return slash < 0 ? "" : rest.substring(slash);
    }
}
