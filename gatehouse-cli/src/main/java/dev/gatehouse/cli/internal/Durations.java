package dev.gatehouse.cli.internal;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as people type and say them. */
final class Durations {
    private static final Pattern TYPED = Pattern.compile("(-?\\d{1,9})\\s*([smhd]?)");
    private static final List<Unit> UNITS =
            List.of(new Unit("day", 86_400), new Unit("hour", 3_600), new Unit("minute", 60), new Unit("second", 1));

    private Durations() {}

    /** Reads 90, 90s, 15m, 8h or 30d. */
    static Duration parse(String text) {
        Matcher parts = TYPED.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a length of time such as 90s, 15m, 8h or 30d");
        }
        String letter = parts.group(2).isEmpty() ? "s" : parts.group(2);
        Unit unit = UNITS.stream()
                .filter(each -> each.name.startsWith(letter))
                .findFirst()
                .orElseThrow();
        return Duration.ofSeconds(Long.parseLong(parts.group(1)) * unit.seconds);
    }

    /** The largest unit and the next, as in "in 1 hour 5 minutes" or "3 days ago". */
    static String fromNow(long seconds) {
        StringJoiner words = new StringJoiner(" ");
        long left = Math.abs(seconds);
        int unitsSeen = 0;
        for (Unit unit : UNITS) {
            long count = left / unit.seconds;
            left %= unit.seconds;
            unitsSeen += count > 0 || unitsSeen > 0 ? 1 : 0;
            if (count > 0 && unitsSeen <= 2) {
                words.add(count + " " + unit.name + (count == 1 ? "" : "s"));
            }
        }
        return seconds == 0 ? "just now" : seconds > 0 ? "in " + words : words + " ago";
    }

    private record Unit(String name, long seconds) {}
}
