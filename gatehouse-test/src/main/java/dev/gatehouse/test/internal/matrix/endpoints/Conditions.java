package dev.gatehouse.test.internal.matrix.endpoints;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** What a mapping asks of a request beside its method and path. */
public record Conditions(List<Condition> all) {
    static final Conditions NONE = new Conditions(List.of());

    public enum Kind {
        QUERY,
        HEADER,
        VERSION,
        /** A negation or the app's own predicate: it tells mappings apart, and no value follows from it. */
        OTHER
    }

    /** One condition. A null value means that any will do. */
    public record Condition(
            Kind kind, String name, @Nullable String value) {
        @Override
        public String toString() {
            return switch (kind) {
                case QUERY -> value == null ? name : name + "=" + value;
                case HEADER -> value == null ? name : name + ": " + value;
                case VERSION -> "version " + value;
                case OTHER -> name;
            };
        }
    }

    /** Reads an annotated mapping. Each web stack has its own expression types, which print alike. */
    static Conditions of(
            Collection<?> params,
            Collection<?> headers,
            Collection<?> consumes,
            Collection<?> produces,
            @Nullable String version) {
        List<Condition> all = new ArrayList<>();
        params.forEach(expression -> all.add(nameAndValue(Kind.QUERY, expression.toString())));
        headers.forEach(expression -> all.add(nameAndValue(Kind.HEADER, expression.toString())));
        addMediaType(all, HttpHeaders.CONTENT_TYPE, consumes);
        addMediaType(all, HttpHeaders.ACCEPT, produces);
        if (version != null) {
            all.add(new Condition(Kind.VERSION, "version", version));
        }
        return new Conditions(List.copyOf(all));
    }

    Conditions and(Conditions other) {
        List<Condition> both = new ArrayList<>(all);
        both.addAll(other.all);
        return new Conditions(List.copyOf(both));
    }

    /** Returns what is added to a row's name to tell it from another with the same method and path. */
    String label() {
        return all.isEmpty()
                ? ""
                : all.stream().map(Condition::toString).sorted().collect(Collectors.joining(", ", " [", "]"));
    }

    private static Condition nameAndValue(Kind kind, String expression) {
        String[] parts = expression.split("=", 2);
        return parts[0].startsWith("!") || parts[0].endsWith("!")
                ? new Condition(Kind.OTHER, expression, null)
                : new Condition(kind, parts[0], parts.length > 1 ? parts[1] : null);
    }

    /** Any one of the types matches the mapping, so the first stands for all. */
    private static void addMediaType(List<Condition> all, String header, Collection<?> expressions) {
        expressions.stream()
                .map(Object::toString)
                .findFirst()
                .map(type -> type.startsWith("!")
                        ? new Condition(Kind.OTHER, header + ": " + type, null)
                        : new Condition(Kind.HEADER, header, type))
                .ifPresent(all::add);
    }
}
