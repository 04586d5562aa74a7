package dev.gatehouse.spring.internal.routes;

import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.spring.internal.config.RouteProperties;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.springframework.http.server.PathContainer;

/** The routes in their order: the groups by name, and then {@code gatehouse.routes}. The first match wins. */
public final class Routes {
    private final List<Route> routes = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    public Routes(Map<String, List<RouteProperties>> groups, List<RouteProperties> ungrouped, Set<String> issuerNames) {
        // The binder gives one group twice if a file and a variable spell its name differently.
        Set<List<RouteProperties>> seen = new HashSet<>();
        new TreeMap<>(groups).forEach((name, group) -> {
            if (seen.add(group)) {
                add("route-groups." + name, group, issuerNames);
            }
        });
        add("routes", ungrouped, issuerNames);
    }

    private void add(String listKey, List<RouteProperties> list, Set<String> issuerNames) {
        int start = routes.size();
        for (RouteProperties properties : list) {
            String key = listKey + "[" + (routes.size() - start) + "]";
            Route route = new Route(key, properties, issuerNames);
            route.matches().forEach(match -> requireReachable(key, match, start));
            if (!route.isOpen()) {
                warnIfPartlyHidden(route, routes.subList(0, start));
            }
            routes.add(route);
        }
    }

    /** Within a list the order is plain to see. A group, though, comes first from another file. */
    private void warnIfPartlyHidden(Route route, List<Route> earlierLists) {
        for (Match match : route.matches()) {
            for (Route earlier : earlierLists) {
                if (earlier.matches().stream().anyMatch(wider -> wider.hidesForSomeMethod(match))) {
                    warnings.add("The rule of " + route + " does not apply to " + match + " for every method, because "
                            + earlier
                            + " matches first. If that is not meant, narrow the group, or move the rule to its start.");
                }
            }
        }
    }

    private void requireReachable(String key, Match match, int startOfList) {
        for (int index = 0; index < routes.size(); index++) {
            Route earlier = routes.get(index);
            if (earlier.matches().stream().anyMatch(wider -> wider.hides(match))) {
                throw new SettingException(
                        key + ".match",
                        match + " is never reached, because " + earlier
                                + " matches first. Put the narrower route before it."
                                + (index < startOfList
                                        ? " Groups are tried in the order of their names, and before gatehouse.routes."
                                        : ""));
            }
        }
    }

    public Route find(String method, PathContainer path) {
        return at(indexOf(method, path, false));
    }

    /** For a path that routes may name with or without its servlet's prefix. Leaving the prefix out opens nothing. */
    Route find(String method, PathContainer fullPath, PathContainer pathInServlet, boolean ignoreCase) {
        return at(earlierIfClosed(indexOf(method, pathInServlet, ignoreCase), indexOf(method, fullPath, ignoreCase)));
    }

    private int indexOf(String method, PathContainer path, boolean ignoreCase) {
        int first = firstMatch(method, path, ignoreCase);
        int length = path.elements().size();
        // Handlers of static files ignore a trailing slash, so one must not lead around a file's rule.
        return length > 1 && path.value().endsWith("/")
                ? earlierIfClosed(firstMatch(method, path.subPath(0, length - 1), ignoreCase), first)
                : first;
    }

    private int earlierIfClosed(int candidate, int otherwise) {
        return candidate < otherwise && !routes.get(candidate).isOpen() ? candidate : otherwise;
    }

    /** Returns the number of routes if none matches. */
    private int firstMatch(String method, PathContainer path, boolean ignoreCase) {
        for (int index = 0; index < routes.size(); index++) {
            for (Match match : routes.get(index).matches()) {
                if (match.matches(method, path, ignoreCase)) {
                    return index;
                }
            }
        }
        return routes.size();
    }

    private Route at(int index) {
        return index < routes.size() ? routes.get(index) : Route.UNLISTED;
    }

    /** Returns a warning for each rule that an earlier group takes away for some methods. */
    public List<String> warnings() {
        return Collections.unmodifiableList(warnings);
    }

    public boolean isEmpty() {
        return routes.isEmpty();
    }

    public List<Route> all() {
        return Collections.unmodifiableList(routes);
    }
}
