package dev.gatehouse.test.internal.matrix.endpoints;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.UriUtils;

/** A path pattern as Spring spells it, seen as literal text with gaps to fill. */
public record PathTemplate(String pattern) {

    /**
     * A gap.
     *
     * @param name the variable's name, or the wildcard itself
     * @param spansSegments whether a value may hold slashes
     */
    public record Gap(String name, @Nullable String regex, boolean spansSegments) {
        boolean isWildcard() {
            return name.startsWith("*") || name.equals("?");
        }
    }

    public PathTemplate {
        pattern = pattern.startsWith("/") ? pattern : "/" + pattern;
    }

    /** Returns the pattern without its regular expressions. */
    public String plain() {
        return rewrite(
                UnaryOperator.identity(),
                gap -> gap.isWildcard() ? gap.name() : (gap.spansSegments() ? "{*" : "{") + gap.name() + "}");
    }

    public List<Gap> gaps() {
        List<Gap> gaps = new ArrayList<>();
        rewrite(UnaryOperator.identity(), gap -> {
            gaps.add(gap);
            return "";
        });
        return gaps;
    }

    /** Returns the encoded path. A value cannot add a query, or a segment where the pattern has one only. */
    public String expand(Function<Gap, String> values) {
        return rewrite(
                literal -> UriUtils.encodePath(literal, StandardCharsets.UTF_8),
                gap -> gap.spansSegments()
                        ? UriUtils.encodePath(values.apply(gap).replaceFirst("^/", ""), StandardCharsets.UTF_8)
                        : UriUtils.encodePathSegment(values.apply(gap), StandardCharsets.UTF_8));
    }

    private String rewrite(UnaryOperator<String> literals, Function<Gap, String> gaps) {
        StringBuilder result = new StringBuilder();
        int literal = 0;
        int index = 0;
        while (index < pattern.length()) {
            int end = endOfGap(index);
            if (end == index) {
                index++;
            } else {
                result.append(literals.apply(pattern.substring(literal, index)));
                result.append(gaps.apply(gap(pattern.substring(index, end))));
                index = end;
                literal = end;
            }
        }
        return result.append(literals.apply(pattern.substring(literal))).toString();
    }

    /** Returns where the gap that starts at {@code start} ends, or {@code start} if none starts there. */
    private int endOfGap(int start) {
        return switch (pattern.charAt(start)) {
            case '*' -> start + (pattern.startsWith("**", start) ? 2 : 1);
            case '?' -> start + 1;
            case '{' -> endOfVariable(start);
            default -> start;
        };
    }

    private int endOfVariable(int start) {
        int depth = 0;
        for (int index = start; index < pattern.length(); index++) {
            char character = pattern.charAt(index);
            boolean escaped = index > start && pattern.charAt(index - 1) == '\\';
            if (character == '{' && !escaped) {
                depth++;
            } else if (character == '}' && !escaped && --depth == 0) {
                return index + 1;
            }
        }
        return start;
    }

    private static Gap gap(String text) {
        if (!text.startsWith("{")) {
            return new Gap(text, null, text.equals("**"));
        }
        String inside = text.substring(1, text.length() - 1);
        if (inside.startsWith("*")) {
            return new Gap(inside.substring(1), null, true);
        }
        String[] parts = inside.split(":", 2);
        return new Gap(parts[0], parts.length > 1 ? parts[1] : null, false);
    }
}
