package dev.gatehouse.spring.internal.routes;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;

/**
 * Where a request is going, as the server or the dispatcher has worked it out.
 *
 * @param prefix the path of a servlet that the routes do not know by {@code spring.mvc.servlet.path}; mostly empty
 * @param path the path after that prefix, by which the handler was looked up
 * @param pattern the pattern of the handler that was chosen; null if none has been chosen yet
 * @param ignoresCase whether the app matches paths without regard to case
 */
public record Destination(
        String prefix, PathContainer path, @Nullable String pattern, boolean ignoresCase) {
    /** For a request whose handler is not known. */
    public static Destination at(PathContainer path) {
        return new Destination("", path, null, false);
    }

    /** Returns the path with this decoded text. */
    public static PathContainer decodedPath(String text) {
        return PathContainer.parsePath(CanonicalPath.escape(text));
    }

    /** Returns the path as routes are written for it. */
    public PathContainer fullPath() {
        return prefixed(path);
    }

    /** Returns the listed routes that the handler has under other spellings than {@link #fullPath} and this method. */
    public List<Route> otherRoutesIn(Routes routes, String method) {
        String canonical = pattern == null ? path.value() : CanonicalPath.of(path, pattern);
        boolean respelled = !canonical.equals(path.value());
        // Router functions take "delete" for DELETE.
        String upperCase = method.toUpperCase(Locale.ROOT);
        if (!respelled && !ignoresCase && prefix.isEmpty() && upperCase.equals(method)) {
            return List.of();
        }
        List<Route> found = new ArrayList<>();
        for (PathContainer spelling : respelled ? List.of(path, PathContainer.parsePath(canonical)) : List.of(path)) {
            for (String verb : upperCase.equals(method) ? List.of(method) : List.of(method, upperCase)) {
                found.add(routes.find(verb, prefixed(spelling), spelling, false));
                if (ignoresCase) {
                    found.add(routes.find(verb, prefixed(spelling), spelling, true));
                }
            }
        }
        found.removeIf(route -> !route.isListed());
        return found;
    }

    private PathContainer prefixed(PathContainer spelling) {
        return prefix.isEmpty() ? spelling : PathContainer.parsePath(CanonicalPath.escape(prefix) + spelling.value());
    }
}
