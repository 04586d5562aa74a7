package dev.gatehouse.spring.internal.routes;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import org.springframework.http.server.PathContainer;
import org.springframework.util.StringUtils;

/**
 * Spells a request's path as its handler knows it. The fixed segments are those of the handler's pattern, whatever the
 * app's matcher took for them. The others are read as loosely as a handler may read them.
 */
public final class CanonicalPath {
    private CanonicalPath() {}

    /** The result is encoded only as far as it must be to parse back into the same segments. */
    static String of(PathContainer path, String pattern) {
        if (isSpeltAs(path.value(), pattern)) {
            return path.value();
        }
        List<String> given = path.elements().stream()
                .filter(PathContainer.PathSegment.class::isInstance)
                .map(segment -> ((PathContainer.PathSegment) segment).valueToMatch())
                .filter(segment -> !segment.isEmpty())
                .toList();
        List<String> wanted = List.of(StringUtils.tokenizeToStringArray(pattern, "/", false, true));
        int head = fixedLength(wanted, false);
        int tail = head == wanted.size() ? 0 : fixedLength(wanted, true);
        if (head == wanted.size() && given.size() > head) {
            // A matcher that trims takes a blank segment for none.
            given = given.stream().filter(segment -> !segment.isBlank()).toList();
        }

        Deque<String> segments = new ArrayDeque<>();
        for (int index = 0; index < given.size(); index++) {
            int fromEnd = given.size() - index;
            if (index < head) {
                segments.add(spell(given.get(index), wanted.get(index)));
            } else if (fromEnd <= tail) {
                segments.add(spell(given.get(index), wanted.get(wanted.size() - fromEnd)));
            } else {
                addAsFileName(given.get(index), segments);
            }
        }
        boolean endsInSlash =
                head == wanted.size() ? pattern.endsWith("/") : path.value().endsWith("/");
        return segments.stream()
                .map(segment -> escape(segment).replace("/", "%2F"))
                .collect(Collectors.joining("/", "/", endsInSlash && !segments.isEmpty() ? "/" : ""));
    }

    /** Recognises nearly every real request, with no allocation. When in doubt it says no. */
    private static boolean isSpeltAs(String path, String pattern) {
        if (!isPlain(path)) {
            return false;
        }
        int inPath = 0;
        int inPattern = 0;
        while (inPattern < pattern.length()) {
            if (pattern.startsWith("/**", inPattern)) {
                return inPattern + "/**".length() == pattern.length();
            }
            if (pattern.startsWith("/{", inPattern)) {
                inPattern = endOfSegment(pattern, inPattern);
                inPath = endOfSegment(path, inPath);
            } else if (inPath == path.length() || pattern.charAt(inPattern++) != path.charAt(inPath++)) {
                return false;
            }
        }
        return inPath == path.length();
    }

    /** Returns whether the path has nothing that a server or a handler would decode or clean up. */
    public static boolean isPlain(String path) {
        for (int index = 0; index < path.length(); index++) {
            char character = path.charAt(index);
            boolean startsSegment = index > 0 && path.charAt(index - 1) == '/';
            if (character <= ' '
                    || character == '%'
                    || character == ';'
                    || character == '\\'
                    || (startsSegment && (character == '/' || character == '.'))) {
                return false;
            }
        }
        return true;
    }

    private static int endOfSegment(String text, int start) {
        int end = text.indexOf('/', start + 1);
        return end < 0 ? text.length() : end;
    }

    /** Counts the pattern's segments, from one end, up to the first that stands for any number of them. */
    private static int fixedLength(List<String> pattern, boolean fromEnd) {
        int count = 0;
        while (count < pattern.size()) {
            String segment = pattern.get(fromEnd ? pattern.size() - 1 - count : count);
            if (segment.equals("**") || segment.startsWith("{*")) {
                break;
            }
            count++;
        }
        return count;
    }

    /** A variable is trimmed, because Spring trims it on the way to a number or an enum. */
    private static String spell(String given, String wanted) {
        if (wanted.chars().noneMatch(character -> character == '{' || character == '*' || character == '?')) {
            return wanted;
        }
        return given.isBlank() ? given : given.trim();
    }

    /** Handlers of static files decode slashes, take backslashes for them, and drop leading spaces and dot segments. */
    private static void addAsFileName(String given, Deque<String> segments) {
        for (String name : StringUtils.tokenizeToStringArray(given.replace('\u007f', ' '), "/\\")) {
            if (name.equals("..")) {
                segments.pollLast();
            } else if (!name.equals(".")) {
                segments.add(name);
            }
        }
    }

    static String escape(String decoded) {
        return decoded.replace("%", "%25").replace(";", "%3B");
    }
}
