package dev.gatehouse.test.internal.matrix.values;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Dates and times to try for an input, likeliest first. */
final class DateValues {
    private static final ZonedDateTime PAST = ZonedDateTime.of(2000, 1, 17, 10, 0, 0, 0, ZoneOffset.UTC);
    private static final Pattern AN_END =
            Pattern.compile("(end|until|expir|due|deadline|checkout|max|before|to).*|.*(end|until|to)");
    private static final Map<Class<?>, String> FORMATS = Map.of(
            LocalDate.class, "yyyy-MM-dd",
            LocalDateTime.class, "yyyy-MM-dd'T'HH:mm:ss",
            LocalTime.class, "HH:mm:ss",
            OffsetTime.class, "HH:mm:ssXXX",
            YearMonth.class, "yyyy-MM",
            Year.class, "yyyy");

    private DateValues() {}

    static boolean covers(Input input) {
        return input.is(Temporal.class) || input.is(Date.class) || input.is(Calendar.class);
    }

    /** An end comes after a start, and only the dates that must be near today differ from day to day. */
    static Stream<String> candidates(Input input) {
        boolean end = AN_END.matcher(input.foldedName()).matches();
        ZonedDateTime today =
                LocalDate.now(ZoneOffset.UTC).atTime(end ? 11 : 10, 0).atZone(ZoneOffset.UTC);
        ZonedDateTime future = today.plusDays(end ? 14 : 7);
        ZonedDateTime recent = today.minusDays(end ? 7 : 14);
        Stream<ZonedDateTime> moments;
        if (input.constraints().has("Future", "FutureOrPresent")) {
            moments = Stream.of(future, future.plusYears(1));
        } else if (input.constraints().has("Past", "PastOrPresent")) {
            moments = Stream.of(end ? recent : PAST, recent);
        } else {
            moments = end ? Stream.of(future, recent) : Stream.of(PAST, future, recent);
        }
        List<String> formats = Stream.of(
                        input.constraints().texts("JsonFormat", "pattern"),
                        input.constraints().texts("DateTimeFormat", "pattern"),
                        Stream.of(FORMATS.getOrDefault(input.rawType(), "yyyy-MM-dd'T'HH:mm:ssXXX")),
                        Stream.of("yyyy-MM-dd").filter(any -> !input.is(Temporal.class)))
                .flatMap(patterns -> patterns)
                .toList();
        Stream<String> examples =
                input.examples().filter(any -> !input.constraints().has("Future", "FutureOrPresent"));
        return Stream.concat(
                examples, moments.flatMap(moment -> formats.stream().flatMap(format -> format(moment, format))));
    }

    private static Stream<String> format(ZonedDateTime moment, String format) {
        try {
            return Stream.of(DateTimeFormatter.ofPattern(format, Locale.ROOT).format(moment));
        } catch (IllegalArgumentException | DateTimeException notOfJavaTime) {
            return Stream.empty();
        }
    }
}
