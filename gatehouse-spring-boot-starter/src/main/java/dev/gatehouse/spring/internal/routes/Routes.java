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
        Route route = firstMatch(method, path);
        int length = path.elements().size();
        // Handlers of static files ignore a trailing slash, so one must not lead around a file's rule.
        if ((route.isOpen() || !route.isListed()) && length > 1 && path.value().endsWith("/")) {
            Route withoutSlash = firstMatch(method, path.subPath(0, length - 1));
            return withoutSlash.isListed() && !withoutSlash.isOpen() ? withoutSlash : route;
        }
        return route;
    }

    private Route firstMatch(String method, PathContainer path) {
        for (Route route : routes) {
            for (Match match : route.matches()) {
                if (match.matches(method, path)) {
                    return route;
                }
            }
        }
        return Route.UNLISTED;
    }

    public List<Route> all() {
        return Collections.unmodifiableList(routes);
    }
}
