package dev.gatehouse.spring.internal.routes;

import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.spring.internal.config.RouteProperties;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.springframework.http.server.PathContainer;

/** The routes in their order. The first match wins. */
public final class Routes {
    private final List<Route> routes = new ArrayList<>();

    public Routes(List<RouteProperties> given, Set<String> issuerNames) {
        for (RouteProperties properties : given) {
            String key = "routes[" + routes.size() + "]";
            Route route = new Route(key, properties, issuerNames);
            route.matches().forEach(match -> requireReachable(key, match));
            routes.add(route);
        }
    }

    private void requireReachable(String key, Match match) {
        for (Route earlier : routes) {
            if (earlier.matches().stream().anyMatch(wider -> wider.hides(match))) {
                throw new SettingException(
                        key + ".match",
                        match + " is never reached, because " + earlier
                                + " matches first. Put the narrower route before it.");
            }
        }
    }

    public Route find(String method, PathContainer path) {
        int first = firstMatch(method, path);
        int length = path.elements().size();
        // Handlers of static files ignore a trailing slash, so one must not lead around a file's rule.
        if (length > 1 && path.value().endsWith("/")) {
            int withoutSlash = firstMatch(method, path.subPath(0, length - 1));
            if (withoutSlash < first && !routes.get(withoutSlash).isOpen()) {
                return routes.get(withoutSlash);
            }
        }
        return first < routes.size() ? routes.get(first) : Route.UNLISTED;
    }

    /** Returns the number of routes if none matches. */
    private int firstMatch(String method, PathContainer path) {
        for (int index = 0; index < routes.size(); index++) {
            for (Match match : routes.get(index).matches()) {
                if (match.matches(method, path)) {
                    return index;
                }
            }
        }
        return routes.size();
    }

    public List<Route> all() {
        return Collections.unmodifiableList(routes);
    }
}
