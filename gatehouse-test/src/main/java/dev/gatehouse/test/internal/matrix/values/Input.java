package dev.gatehouse.test.internal.matrix.values;

import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * A place for a value in a request: a parameter, a body, or a property of a body.
 *
 * @param name as the client spells it
 * @param javaName as the app's validation errors spell it
 * @param type without wrappers such as {@code Optional} and {@code Mono}
 * @param itemConstraints those on a collection's type argument
 * @param example this input's part of an OpenAPI example of the whole body
 */
public record Input(
        String name,
        String javaName,
        ResolvableType type,
        Constraints constraints,
        Constraints itemConstraints,
        boolean required,
        @Nullable Object example) {
    private static final Set<String> WRAPPERS = Set.of(
            "Optional",
            "JsonNullable",
            "Mono",
            "Single",
            "CompletableFuture",
            "HttpEntity",
            "RequestEntity",
            "EntityModel");

    public Input {
        while (WRAPPERS.contains(type.toClass().getSimpleName())) {
            type = type.getGeneric();
        }
    }

    public static Input of(String name, ResolvableType type, Constraints constraints, boolean required) {
        return new Input(name, name, type, constraints, Constraints.NONE, required, null);
    }

    public static Input text(String name) {
        return of(name, ResolvableType.forClass(String.class), Constraints.NONE, true);
    }

    /** Returns a name in lower case and without separators, so that {@code user_id} equals {@code userId}. */
    public static String fold(String name) {
        StringBuilder folded = new StringBuilder(name.length());
        name.chars().filter(Character::isLetterOrDigit).forEach(c -> folded.append((char) Character.toLowerCase(c)));
        return folded.toString();
    }

    public String foldedName() {
        return fold(name);
    }

    /** Returns the last word of the name in lower case: {@code url} for {@code callbackUrl}. */
    public String lastWord() {
        String[] words = name.split("[^\\p{Alnum}]+|(?<=[a-z0-9])(?=[A-Z])", -1);
        return words[words.length - 1].toLowerCase(Locale.ROOT);
    }

    public Class<?> rawType() {
        return ClassUtils.resolvePrimitiveIfNecessary(type.toClass());
    }

    public boolean is(Class<?> supertype) {
        return supertype.isAssignableFrom(rawType());
    }

    public boolean isCollection() {
        return is(Collection.class)
                || (type.isArray() && rawType() != byte[].class && rawType() != char[].class)
                || rawType().getSimpleName().equals("Flux");
    }

    /** Returns the input for one item of this collection. */
    public Input item() {
        ResolvableType item = type.isArray()
                ? type.getComponentType()
                : (is(Collection.class) ? type.asCollection() : type).getGeneric();
        Object first = fullExample() instanceof List<?> items && !items.isEmpty() ? items.get(0) : null;
        return new Input(name, javaName, item, itemConstraints, Constraints.NONE, true, first);
    }

    public Input withType(ResolvableType other) {
        return new Input(name, javaName, other, constraints, itemConstraints, required, example);
    }

    public Input asRequired() {
        return new Input(name, javaName, type, constraints, itemConstraints, true, example);
    }

    public Input withExample(@Nullable Object value) {
        return new Input(name, javaName, type, constraints, itemConstraints, required, value);
    }

    /** Returns the OpenAPI example of an object or a list, from the body around it, the input or its class. */
    public @Nullable Object fullExample() {
        if (example != null) {
            return example;
        }
        return Stream.concat(
                        constraints.examples(),
                        Constraints.of(rawType().getAnnotations()).examples())
                .flatMap(text -> JsonTree.parse(text).stream())
                .findFirst()
                .orElse(null);
    }

    /** Returns a value in this input's type, or nothing if the type cannot hold it. */
    public Optional<Object> convert(Object value) {
        String text = value.toString();
        if (!JsonTree.isScalar(value) || text.isEmpty()) {
            return Optional.empty();
        }
        if (is(Number.class)) {
            return NumberValues.parse(text).map(Object.class::cast);
        }
        if (is(UUID.class)) {
            return Optional.<Object>of(text).filter(any -> Words.isUuid(text));
        }
        if (is(Boolean.class) || is(Enum.class) || is(Temporal.class)) {
            return Optional.empty();
        }
        return Optional.of(is(CharSequence.class) ? text : value);
    }

    Stream<String> examples() {
        return Stream.concat(
                Stream.ofNullable(example).filter(JsonTree::isScalar).map(Object::toString), constraints.examples());
    }
}
