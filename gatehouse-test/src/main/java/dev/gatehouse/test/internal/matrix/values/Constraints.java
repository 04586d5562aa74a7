package dev.gatehouse.test.internal.matrix.values;

import java.lang.annotation.Annotation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;

/**
 * What the annotations on a parameter or property say about its value: those of Bean Validation, JPA, Jackson and
 * OpenAPI. They are read by name, since the app may have none of these libraries.
 */
public final class Constraints {
    public static final Constraints NONE = new Constraints(List.of());

    private final List<MergedAnnotation<?>> annotations;

    private Constraints(List<MergedAnnotation<?>> annotations) {
        this.annotations = annotations;
    }

    /** Takes in the annotations that these are composed of, and those of an OpenAPI parameter's schema. */
    public static Constraints of(Annotation... declared) {
        List<MergedAnnotation<?>> all = new ArrayList<>();
        MergedAnnotations.from(declared).stream().forEach(annotation -> {
            all.add(annotation);
            if (annotation.getValue("schema").orElse(null) instanceof MergedAnnotation<?> schema) {
                all.add(schema);
            }
        });
        return new Constraints(all);
    }

    /** Returns the annotations of a class, its superclasses and its interfaces. */
    static Constraints inherited(Class<?> type) {
        return new Constraints(
                List.copyOf(MergedAnnotations.from(type, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream()
                        .toList()));
    }

    public boolean has(String... names) {
        return Stream.of(names).anyMatch(name -> named(name).findAny().isPresent());
    }

    /** Returns the attribute's text on each annotation of that name, unless it is empty. */
    public Stream<String> texts(String annotation, String attribute) {
        return values(annotation, attribute).map(Object::toString).filter(text -> !text.isEmpty());
    }

    /** Returns the attribute on each annotation of that name. An array gives its elements. */
    public Stream<Object> values(String annotation, String attribute) {
        return named(annotation)
                .flatMap(found -> found.getValue(attribute).stream())
                .flatMap(value -> value instanceof Object[] array ? Stream.of(array) : Stream.of(value));
    }

    /** Returns each annotation that the attribute holds. */
    Stream<Constraints> nested(String annotation, String attribute) {
        return values(annotation, attribute).map(value -> new Constraints(List.of((MergedAnnotation<?>) value)));
    }

    /** A constraint in a validation group may not apply to this handler, so it does not count. */
    public boolean demandsValue() {
        return Stream.of("NotNull", "NotBlank", "NotEmpty", "AssertTrue").anyMatch(this::alwaysApplies)
                || is("Column", "nullable", false)
                || is("JoinColumn", "nullable", false)
                || is("ManyToOne", "optional", false)
                || is("JsonProperty", "required", true)
                || (!isReadOnly() && (is("Schema", "requiredMode", "REQUIRED") || is("Schema", "required", true)));
    }

    /** Whether the app sets the value, so that a client should not. */
    public boolean isReadOnly() {
        return alwaysApplies("Null")
                || has("GeneratedValue", "CreatedBy", "CreatedDate", "LastModifiedBy", "LastModifiedDate")
                || is("Schema", "accessMode", "READ_ONLY")
                || is("Schema", "readOnly", true);
    }

    boolean isUnique() {
        return has("Id", "NaturalId") || is("Column", "unique", true);
    }

    public int minSize() {
        int least = has("NotBlank", "NotEmpty") ? 1 : 0;
        return numbers("Size.min", "Length.min", "Schema.minLength")
                .mapToInt(BigDecimal::intValue)
                .reduce(least, Math::max);
    }

    int maxSize() {
        return numbers("Size.max", "Length.max", "Column.length", "Schema.maxLength")
                .mapToInt(BigDecimal::intValue)
                .reduce(Integer.MAX_VALUE, Math::min);
    }

    Optional<BigDecimal> min() {
        return numbers("Min.value", "DecimalMin.value", "Range.min", "Schema.minimum")
                .max(Comparator.naturalOrder());
    }

    public Optional<BigDecimal> max() {
        return numbers("Max.value", "DecimalMax.value", "Range.max", "Schema.maximum")
                .min(Comparator.naturalOrder());
    }

    boolean allows(BigDecimal number) {
        int aboveMin = min().map(number::compareTo).orElse(1);
        int belowMax = max().map(max -> max.compareTo(number)).orElse(1);
        return aboveMin >= (is("DecimalMin", "inclusive", false) ? 1 : 0)
                && belowMax >= (is("DecimalMax", "inclusive", false) ? 1 : 0)
                && !(has("Positive") && number.signum() <= 0)
                && !(has("PositiveOrZero") && number.signum() < 0)
                && !(has("Negative") && number.signum() >= 0)
                && !(has("NegativeOrZero") && number.signum() > 0)
                && numbers("Digits.integer")
                        .allMatch(digits -> number.precision() - number.scale() <= digits.intValue());
    }

    List<String> patterns() {
        return Stream.concat(texts("Pattern", "regexp"), texts("Email", "regexp"))
                .filter(regex -> !regex.equals(".*"))
                .toList();
    }

    /** Returns the OpenAPI examples and allowed values, as text. */
    public Stream<String> examples() {
        Stream<String> ofBody = nested("RequestBody", "content")
                .flatMap(content -> content.nested("Content", "examples"))
                .flatMap(example -> example.texts("ExampleObject", "value"));
        return Stream.of(
                        texts("Parameter", "example"),
                        texts("Schema", "example"),
                        texts("Schema", "examples"),
                        ofBody,
                        texts("Schema", "allowableValues"))
                .flatMap(examples -> examples);
    }

    private boolean is(String annotation, String attribute, Object expected) {
        return texts(annotation, attribute).anyMatch(expected.toString()::equals);
    }

    private boolean alwaysApplies(String name) {
        return named(name)
                .anyMatch(found ->
                        !(found.getValue("groups").orElse(null) instanceof Class<?>[] groups) || groups.length == 0);
    }

    private Stream<BigDecimal> numbers(String... attributes) {
        return Stream.of(attributes)
                .map(attribute -> attribute.split("\\.", 2))
                .flatMap(parts -> texts(parts[0], parts[1]))
                .flatMap(text -> NumberValues.parse(text).stream());
    }

    private Stream<MergedAnnotation<?>> named(String name) {
        return annotations.stream()
                .filter(found -> found.getType().getSimpleName().equals(name));
    }
}
