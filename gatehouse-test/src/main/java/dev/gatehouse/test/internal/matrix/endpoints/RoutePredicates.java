package dev.gatehouse.test.internal.matrix.endpoints;

import dev.gatehouse.test.internal.matrix.endpoints.Conditions.Condition;
import dev.gatehouse.test.internal.matrix.endpoints.Conditions.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.web.util.pattern.PathPatternParser;

/**
 * Turns a router function's predicate into the alternatives that satisfy it. Its public methods are shared by both web
 * stacks' predicate visitors.
 */
class RoutePredicates {

    /**
     * One way to satisfy a predicate.
     *
     * @param methods null for any
     * @param path null for any
     * @param opaque whether a part of the predicate could not be read
     */
    record Route(@Nullable List<String> methods, @Nullable String path, Conditions conditions, boolean opaque) {
        static final Route ANY = new Route(null, null, Conditions.NONE, false);

        Route and(Route other, boolean nested) {
            List<String> both = methods == null ? other.methods : methods;
            if (both != null && other.methods != null) {
                both = both.stream().filter(other.methods::contains).toList();
            }
            return new Route(both, path(other, nested), conditions.and(other.conditions), opaque || other.opaque);
        }

        private @Nullable String path(Route other, boolean nested) {
            if (path == null || other.path == null) {
                // A nested route with no path of its own serves its prefix.
                return path == null ? other.path : path;
            }
            PathPatternParser parser = PathPatternParser.defaultInstance;
            return nested ? parser.parse(path).combine(parser.parse(other.path)).getPatternString() : other.path;
        }
    }

    private final Deque<List<Route>> operands = new ArrayDeque<>();

    static List<Route> product(List<Route> left, List<Route> right, boolean nested) {
        return left.stream()
                .flatMap(one -> right.stream().map(other -> one.and(other, nested)))
                .toList();
    }

    List<Route> routes() {
        return operands.element();
    }

    public void method(Set<HttpMethod> methods) {
        push(new Route(methods.stream().map(HttpMethod::name).toList(), null, Conditions.NONE, false));
    }

    public void path(String pattern) {
        push(new Route(null, pattern, Conditions.NONE, false));
    }

    /** Several media types arrive as {@code [a, b]}; any one of them matches. */
    public void header(String name, String value) {
        condition(Kind.HEADER, name, value.replaceFirst("^\\[([^,]*).*]$", "$1"));
    }

    /** A test of the value, in place of a value, arrives as the text of its lambda. */
    public void param(String name, String value) {
        condition(Kind.QUERY, name, value.contains("$$Lambda") || value.matches(".*@\\p{XDigit}+") ? null : value);
    }

    public void version(String version) {
        condition(Kind.VERSION, "version", version);
    }

    public void startAnd() {}

    public void and() {}

    public void endAnd() {
        List<Route> right = operands.pop();
        operands.push(product(operands.pop(), right, false));
    }

    public void startOr() {}

    public void or() {}

    public void endOr() {
        List<Route> right = operands.pop();
        operands.push(Stream.concat(operands.pop().stream(), right.stream()).toList());
    }

    public void startNegate() {}

    public void endNegate() {
        List<Route> negated = operands.pop();
        List<String> others = new ArrayList<>(Inventory.ROUTER_METHODS);
        for (Route route : negated) {
            Collection<String> methods = route.methods();
            if (methods == null || route.path() != null || !route.conditions().equals(Conditions.NONE)) {
                unreadable();
                return;
            }
            others.removeAll(methods);
        }
        push(new Route(others, null, Conditions.NONE, false));
    }

    void unreadable() {
        push(new Route(null, null, new Conditions(List.of(new Condition(Kind.OTHER, "custom", null))), true));
    }

    private void condition(Kind kind, String name, @Nullable String value) {
        push(new Route(null, null, new Conditions(List.of(new Condition(kind, name, value))), false));
    }

    private void push(Route route) {
        operands.push(List.of(route));
    }
}
