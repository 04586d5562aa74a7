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
    record Alternative(
            @Nullable List<String> methods, @Nullable String path, Conditions conditions, boolean opaque) {
        static final Alternative ANY = new Alternative(null, null, Conditions.NONE, false);

        Alternative and(Alternative other, boolean nested) {
            List<String> both = methods == null ? other.methods : methods;
            if (both != null && other.methods != null) {
                both = both.stream().filter(other.methods::contains).toList();
            }
            return new Alternative(both, path(other, nested), conditions.and(other.conditions), opaque || other.opaque);
        }

        private @Nullable String path(Alternative other, boolean nested) {
            if (path == null || other.path == null) {
                // A nested route with no path of its own serves its prefix.
                return path == null ? other.path : path;
            }
            PathPatternParser parser = PathPatternParser.defaultInstance;
            return nested ? parser.parse(path).combine(parser.parse(other.path)).getPatternString() : other.path;
        }
    }

    private final Deque<List<Alternative>> operands = new ArrayDeque<>();

    static List<Alternative> product(List<Alternative> left, List<Alternative> right, boolean nested) {
        return left.stream()
                .flatMap(one -> right.stream().map(other -> one.and(other, nested)))
                .toList();
    }

    List<Alternative> routes() {
        return operands.element();
    }

    public void method(Set<HttpMethod> methods) {
        push(new Alternative(methods.stream().map(HttpMethod::name).toList(), null, Conditions.NONE, false));
    }

    public void path(String pattern) {
        push(new Alternative(null, pattern, Conditions.NONE, false));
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
        List<Alternative> right = operands.pop();
        operands.push(product(operands.pop(), right, false));
    }

    public void startOr() {}

    public void or() {}

    public void endOr() {
        List<Alternative> right = operands.pop();
        operands.push(Stream.concat(operands.pop().stream(), right.stream()).toList());
    }

    public void startNegate() {}

    public void endNegate() {
        List<Alternative> negated = operands.pop();
        List<String> others = new ArrayList<>(Inventory.ROUTER_METHODS);
        for (Alternative route : negated) {
            Collection<String> methods = route.methods();
            if (methods == null || route.path() != null || !route.conditions().equals(Conditions.NONE)) {
                unreadable();
                return;
            }
            others.removeAll(methods);
        }
        push(new Alternative(others, null, Conditions.NONE, false));
    }

    void unreadable() {
        push(new Alternative(null, null, new Conditions(List.of(new Condition(Kind.OTHER, "custom", null))), true));
    }

    private void condition(Kind kind, String name, @Nullable String value) {
        push(new Alternative(null, null, new Conditions(List.of(new Condition(kind, name, value))), false));
    }

    private void push(Alternative route) {
        operands.push(List.of(route));
    }
}
