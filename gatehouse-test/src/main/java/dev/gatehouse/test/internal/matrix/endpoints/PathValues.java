package dev.gatehouse.test.internal.matrix.endpoints;

import dev.gatehouse.test.internal.matrix.endpoints.PathTemplate.Gap;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.PathVariable;

/** Finds a simple value for a gap in a path: one of the parameter's type that the gap's expression accepts. */
public final class PathValues {
    private static final String MOMENT = "2030-01-01T00:00:00Z";
    private static final Map<Class<?>, String> BY_TYPE = Map.of(
            Boolean.class, "true",
            UUID.class, "00000000-0000-4000-8000-000000000001",
            LocalDate.class, "2030-01-01",
            LocalDateTime.class, "2030-01-01T00:00:00",
            YearMonth.class, "2030-01",
            Instant.class, MOMENT,
            OffsetDateTime.class, MOMENT,
            ZonedDateTime.class, MOMENT);
    private static final List<String> ANY_TYPE = Stream.of(
                    IntStream.rangeClosed(1, 40)
                            .boxed()
                            .flatMap(length -> Stream.of("1", "a", "A").map(character -> character.repeat(length))),
                    Stream.of("a1", "A1", "v1", "a-a", "a.a", "1.0", "1.0.0"),
                    BY_TYPE.values().stream().sorted())
            .flatMap(values -> values)
            .toList();

    private PathValues() {}

    public static Optional<String> simple(AppEndpoint endpoint, Gap gap) {
        Stream<String> ofType = endpoint.handler().parameters().stream()
                .filter(parameter -> binds(parameter, gap))
                .flatMap(parameter -> of(parameter.nestedIfOptional().getNestedParameterType()));
        String regex = gap.regex();
        if (regex == null) {
            return Optional.of(ofType.findFirst().orElse("1"));
        }
        // The parts of a plain list of choices, such as "asc|desc", are candidates too.
        return Stream.of(ofType, ANY_TYPE.stream(), Stream.of(regex.split("[|()^$]|\\?:", -1)))
                .flatMap(values -> values)
                .filter(value -> !value.isEmpty() && value.matches(regex))
                .findFirst();
    }

    private static boolean binds(MethodParameter parameter, Gap gap) {
        PathVariable variable = parameter.getParameterAnnotation(PathVariable.class);
        return variable != null
                && Handler.nameOf(parameter, variable.name(), variable.value()).equals(gap.name());
    }

    private static Stream<String> of(Class<?> type) {
        return type.isEnum()
                ? Stream.of(type.getEnumConstants()).map(constant -> ((Enum<?>) constant).name())
                : Stream.ofNullable(BY_TYPE.get(ClassUtils.resolvePrimitiveIfNecessary(type)));
    }
}
