package dev.gatehouse.test.internal.matrix.values;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The values to try for an input that has no parts. */
public final class Scalars {
    /** Whether a choice keeps an object to its owner. A shared object would hide the owner check. */
    private static final Pattern PRIVATE = Pattern.compile("(?i)(is)?(private|draft|hidden|secret|personal)");

    private static final Pattern USABLE = Pattern.compile("(is)?(enabled|active|activated)");

    private Scalars() {}

    /**
     * Returns one of the values, which are counted from 0 with the likeliest first, or nothing past the last.
     *
     * @param word what makes the value unique
     * @param spelling writes an enum's constant as the app reads it
     */
    public static Optional<Object> choose(Input input, int choice, String word, Function<Enum<?>, Object> spelling) {
        return candidates(input, word, spelling)
                .distinct()
                .skip(choice)
                .findFirst()
                .map(Object.class::cast);
    }

    /** Returns the number after this one, if the input allows it. */
    public static BigDecimal next(BigDecimal number, Input input) {
        BigDecimal next = number.add(BigDecimal.ONE);
        return input.constraints().allows(next) ? next : number;
    }

    private static Stream<?> candidates(Input input, String word, Function<Enum<?>, Object> spelling) {
        if (input.is(Boolean.class)) {
            boolean first = input.constraints().has("AssertTrue")
                    || (!input.constraints().has("AssertFalse")
                            && (PRIVATE.matcher(input.name()).matches()
                                    || USABLE.matcher(input.foldedName()).matches()));
            return Stream.of(first, !first);
        }
        if (input.rawType().isEnum()) {
            List<String> examples = input.examples().toList();
            return Stream.of(input.rawType().getEnumConstants())
                    .map(constant -> spelling.apply((Enum<?>) constant))
                    .sorted(Comparator.comparing((Object value) ->
                                    !PRIVATE.matcher(value.toString()).matches())
                            .thenComparing(value -> !examples.contains(value.toString())));
        }
        if (input.is(Number.class)) {
            return NumberValues.candidates(input, word);
        }
        if (DateValues.covers(input)) {
            return DateValues.candidates(input);
        }
        if (input.is(Character.class)) {
            return Stream.of(word.substring(0, 1));
        }
        if (input.is(byte[].class)) {
            return Stream.of(Base64.getEncoder().encodeToString(word.getBytes(StandardCharsets.UTF_8)));
        }
        Stream<String> texts = TextValues.candidates(input, word);
        // A type with a reader of the app's own may take any kind of value.
        return input.rawType().getName().startsWith("java.") ? texts : Stream.concat(texts, Stream.of(1, Map.of()));
    }
}
