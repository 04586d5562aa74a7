package dev.gatehouse.spring.internal.routes;

import static dev.gatehouse.core.internal.support.Text.quote;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import org.springframework.web.util.pattern.PatternParseException;

/**
 * One {@code [METHOD] pattern}.
 *
 * @param method null for every method
 * @param anyCase the same pattern, without regard to case
 */
public record Match(@Nullable String method, PathPattern pattern, PathPattern anyCase) {
    private static final PathContainer ROOT = PathContainer.parsePath("/");
    private static final Set<String> METHODS =
            Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE");
    private static final String ONE_SEGMENT = "*";
    private static final String ANY_SEGMENTS = "**";

    /** Throws {@link IllegalArgumentException}. */
    public static Match parse(String text) {
        String[] words = text.strip().split("\\s+", -1);
        String path = words[words.length - 1];
        String method = words.length == 1 ? null : words[0].toUpperCase(Locale.ROOT);
        if (words.length > 2 || !path.startsWith("/") || (method != null && !METHODS.contains(method))) {
            throw new IllegalArgumentException(
                    quote(text) + " is not a match. Write one HTTP method or none, then a path:"
                            + " GET /posts/** or /admin/**. Use a list for several.");
        }
        if (path.contains("//")
                || path.contains("%")
                || path.contains(";")
                || path.contains("${")
                || path.matches("[^{]*(#|\\?\\w+=).*")) {
            throw new IllegalArgumentException(
                    quote(text) + " would match no request. Write a plain, decoded path with no query or placeholder.");
        }
        PathPatternParser anyCase = new PathPatternParser();
        anyCase.setCaseSensitive(false);
        try {
            return new Match(method, PathPatternParser.defaultInstance.parse(path), anyCase.parse(path));
        } catch (PatternParseException e) {
            throw new IllegalArgumentException(quote(text) + " is not a path pattern: " + e.getMessage() + ".");
        }
    }

    public boolean matches(String requestMethod, PathContainer path) {
        return matches(requestMethod, path, false);
    }

    /** Below a prefix such as {@code /v1}, the prefix alone reaches the handler of {@code /}. */
    boolean matches(String requestMethod, PathContainer path, boolean ignoreCase) {
        return coversMethod(requestMethod)
                && (ignoreCase ? anyCase : pattern).matches(path.elements().isEmpty() ? ROOT : path);
    }

    boolean coversEveryPath() {
        return segments().equals(List.of(ANY_SEGMENTS));
    }

    /** A handler for GET answers HEAD too, so a rule for one must hold for the other. */
    private boolean coversMethod(@Nullable String other) {
        return method == null || method.equals(other) || (method.equals("GET") && "HEAD".equals(other));
    }

    /** Returns whether every request that the other matches is matched by this one too. */
    boolean hides(Match other) {
        return coversMethod(other.method) && covers(segments(), other.segments());
    }

    /** Returns whether this one matches all of the other's paths, for at least one of the other's methods. */
    boolean hidesForSomeMethod(Match other) {
        return (coversMethod(other.method) || other.coversMethod(method)) && covers(segments(), other.segments());
    }

    private List<String> segments() {
        return Arrays.stream(pattern.getPatternString().substring(1).split("/", -1))
                .map(segment -> segment.matches("\\{\\*[\\w-]+}")
                        ? ANY_SEGMENTS
                        : segment.matches("\\{[\\w-]+}") ? ONE_SEGMENT : segment)
                .toList();
    }

    private static boolean covers(List<String> wide, List<String> narrow) {
        if (wide.isEmpty()) {
            return narrow.isEmpty();
        }
        if (wide.get(0).equals(ANY_SEGMENTS)) {
            return covers(rest(wide), narrow) || (!narrow.isEmpty() && covers(wide, rest(narrow)));
        }
        return !narrow.isEmpty() && coversSegment(wide.get(0), narrow.get(0)) && covers(rest(wide), rest(narrow));
    }

    private static boolean coversSegment(String wide, String narrow) {
        if (narrow.matches("[^*?{]*")) {
            return PathPatternParser.defaultInstance.parse("/" + wide).matches(PathContainer.parsePath("/" + narrow))
                    && (!narrow.isEmpty() || wide.isEmpty());
        }
        return wide.equals(narrow) || (wide.equals(ONE_SEGMENT) && !narrow.equals(ANY_SEGMENTS));
    }

    private static List<String> rest(List<String> segments) {
        return segments.subList(1, segments.size());
    }

    @Override
    public String toString() {
        return (method == null ? "" : method + " ") + pattern;
    }
}
