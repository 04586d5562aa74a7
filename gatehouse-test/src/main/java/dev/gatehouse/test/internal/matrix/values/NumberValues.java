package dev.gatehouse.test.internal.matrix.values;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Numbers to try for an input, likeliest first. */
final class NumberValues {
    private static final Pattern SHAPE = Pattern.compile("-?\\d{1,40}(\\.\\d{1,40})?");

    private NumberValues() {}

    static Optional<BigDecimal> parse(String text) {
        return SHAPE.matcher(text).matches() ? Optional.of(new BigDecimal(text)) : Optional.empty();
    }

    static Stream<BigDecimal> candidates(Input input, String word) {
        Constraints constraints = input.constraints();
        boolean whole = !(input.is(BigDecimal.class) || input.is(Double.class) || input.is(Float.class));
        boolean small = input.is(Byte.class) || input.is(Short.class);
        // An id from an example could be that of a row which exists, and saving would overwrite it.
        boolean unique = !small && (constraints.isUnique() || input.lastWord().matches("id|code|key"));
        Stream<Integer> byName = switch (input.lastWord()) {
            case "page", "offset", "skip" -> Stream.of(0);
            case "year" -> Stream.of(2020);
            case "age" -> Stream.of(30);
            case "port" -> Stream.of(9); // The discard service.
            default -> Stream.empty();
        };
        Optional<BigDecimal> middle = constraints
                .min()
                .flatMap(min -> constraints.max().map(max -> min.add(max).divide(BigDecimal.valueOf(2))));
        return Stream.of(
                        Stream.of(1_000_000 + Words.number(word, 1_000_000_000))
                                .filter(any -> unique)
                                .map(BigDecimal::valueOf),
                        input.examples()
                                .filter(any -> !input.lastWord().equals("port"))
                                .flatMap(text -> parse(text).stream()),
                        Stream.concat(byName, Stream.of(1, 10, 100, 0)).map(BigDecimal::valueOf),
                        constraints.min().stream().flatMap(min -> Stream.of(min, min.add(BigDecimal.ONE))),
                        constraints.max().stream().flatMap(max -> Stream.of(max, max.subtract(BigDecimal.ONE))),
                        middle.stream(),
                        Stream.of(BigDecimal.ONE.negate()).filter(any -> constraints.has("Negative")))
                .flatMap(numbers -> numbers)
                .filter(number -> !whole || number.scale() <= 0)
                .filter(constraints::allows);
    }
}
