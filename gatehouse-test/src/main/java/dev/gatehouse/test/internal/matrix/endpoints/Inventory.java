package dev.gatehouse.test.internal.matrix.endpoints;

import dev.gatehouse.test.internal.matrix.table.TableNames;
import dev.gatehouse.test.internal.support.Libraries;
import dev.gatehouse.test.internal.support.LibraryInternals;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.web.method.HandlerMethod;

/**
 * What an app serves.
 *
 * @param endpoints sorted by path and method, each with a name of its own
 * @param unlisted the app's own handlers whose requests cannot be listed
 * @param framework what Spring serves by itself, which has no rows
 * @param resources the handlers of static files, by pattern
 */
public record Inventory(
        List<AppEndpoint> endpoints, List<String> unlisted, List<String> framework, Map<String, Handler> resources) {
    /** Spring answers OPTIONS itself for a controller that names no method, and TRACE is off. */
    private static final List<String> CONTROLLER_METHODS = List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE");

    static final List<String> ROUTER_METHODS = List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");

    private static final Comparator<AppEndpoint> ORDER = Comparator.comparing(
                    (AppEndpoint endpoint) -> endpoint.path().plain())
            .thenComparing(endpoint -> ROUTER_METHODS.indexOf(endpoint.method()))
            .thenComparing(AppEndpoint::name);

    /** Collects mappings in the order in which the app consults them. */
    public static final class Builder {
        private final String errorPath;
        private final List<AppEndpoint> endpoints = new ArrayList<>();
        private final List<AppEndpoint> methodless = new ArrayList<>();
        private final Set<String> unlisted = new TreeSet<>();
        private final Set<String> framework = new TreeSet<>();
        private final Map<String, Handler> resources = new TreeMap<>();
        private boolean management;

        public Builder(Environment environment) {
            errorPath =
                    environment.getProperty(Libraries.BOOT_4 ? "spring.web.error.path" : "server.error.path", "/error");
        }

        /** What is added from now on is served on the management port. */
        public void turnToManagementPort() {
            management = true;
        }

        public void unlisted(String description) {
            unlisted.add(description);
        }

        void framework(String description) {
            framework.add(description);
        }

        void route(Collection<String> methods, String pattern, Conditions conditions, Handler handler) {
            methods.forEach(method -> endpoints.add(endpoint(method, pattern, conditions, handler)));
        }

        void controller(Collection<?> methods, Collection<?> patterns, Conditions conditions, HandlerMethod method) {
            Handler handler = new Handler(method);
            for (Object pattern : patterns) {
                if (pattern.toString().equals(errorPath) && isErrorPage(handler.type())) {
                    framework("The error page at " + errorPath + ", which answers a direct call with 500");
                } else if (methods.isEmpty()) {
                    CONTROLLER_METHODS.forEach(
                            name -> methodless.add(endpoint(name, pattern.toString(), conditions, handler)));
                } else {
                    route(methods.stream().map(Object::toString).toList(), pattern.toString(), conditions, handler);
                }
            }
        }

        /** Takes a handler that is mapped by its path alone. */
        void byPath(Object pattern, Object handler) {
            Class<?> type = ClassUtils.getUserClass(handler);
            if (StaticFiles.serves(new Handler(handler))) {
                resources.putIfAbsent(pattern.toString(), new Handler(handler));
            } else {
                unlisted("The handler " + (handler instanceof String bean ? bean : type.getName()) + " at " + pattern);
            }
        }

        void unknownMapping(Object mapping) {
            String type = mapping.getClass().getName();
            if (!type.startsWith("org.springframework.boot.")) {
                unlisted("The handler mapping " + type);
            }
        }

        public Inventory build() {
            Map<String, AppEndpoint> reachable = new LinkedHashMap<>();
            endpoints.forEach(endpoint -> keepFirst(reachable, endpoint));
            // A mapping that names a method wins over one that names none, and one for GET also takes HEAD.
            Set<String> taken = new HashSet<>(reachable.keySet());
            methodless.stream()
                    .filter(endpoint -> !taken.contains(fullName(endpoint).replaceFirst("^HEAD ", "GET ")))
                    .filter(endpoint -> !taken.contains(fullName(endpoint)))
                    .forEach(endpoint -> keepFirst(reachable, endpoint));

            List<AppEndpoint> named = List.copyOf(reachable.values());
            named = renameClashes(named, endpoint -> endpoint.name() + port(endpoint));
            named = renameClashes(
                    named, endpoint -> endpoint.method() + " " + endpoint.path().plain() + qualifiers(endpoint));
            named = renameClashes(named, Builder::fullName);
            return new Inventory(
                    named.stream().sorted(ORDER).toList(), List.copyOf(unlisted), List.copyOf(framework), resources);
        }

        private void keepFirst(Map<String, AppEndpoint> reachable, AppEndpoint endpoint) {
            AppEndpoint first = reachable.putIfAbsent(fullName(endpoint), endpoint);
            if (first != null && !first.handler().equals(endpoint.handler())) {
                unlisted("A second mapping of " + fullName(endpoint) + ", to " + endpoint.handler()
                        + ", which the matrix cannot tell from the first");
            }
        }

        private AppEndpoint endpoint(String method, String pattern, Conditions conditions, Handler handler) {
            PathTemplate path = new PathTemplate(pattern);
            return new AppEndpoint(method + " " + path.plain(), method, path, conditions, handler, management);
        }

        private static List<AppEndpoint> renameClashes(
                List<AppEndpoint> endpoints, Function<AppEndpoint, String> longerName) {
            Map<String, Long> uses = endpoints.stream()
                    .collect(Collectors.groupingBy(
                            endpoint -> TableNames.endpoint(endpoint.name()), Collectors.counting()));
            return endpoints.stream()
                    .map(endpoint -> uses.getOrDefault(TableNames.endpoint(endpoint.name()), 0L) > 1
                            ? endpoint.named(longerName.apply(endpoint))
                            : endpoint)
                    .toList();
        }

        private static String fullName(AppEndpoint endpoint) {
            return endpoint.method() + " " + endpoint.path().pattern() + qualifiers(endpoint);
        }

        private static String qualifiers(AppEndpoint endpoint) {
            return endpoint.conditions().label() + port(endpoint);
        }

        private static String port(AppEndpoint endpoint) {
            return endpoint.management() ? " [management]" : "";
        }

        /** By name, since both types belong to Boot's servlet module. */
        private static boolean isErrorPage(Class<?> type) {
            return type.getSimpleName().equals(LibraryInternals.MANAGEMENT_ERROR_CONTROLLER)
                    || ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                            .anyMatch(face -> face.getSimpleName().equals("ErrorController"));
        }
    }
}
