package dev.gatehouse.test.internal.matrix.values;

import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * Hands out words that occur nowhere else, so that a value is unique and its object can be found again in a reply.
 * Every run gives the same words, and no two users ever get the same one.
 */
public final class Words {
    static final int LENGTH = 10;
    private static final Pattern UUID_SHAPE = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    private long series;
    private long count;

    public String next(String user) {
        long bits = uuid(user + " " + series + " " + count++).getLeastSignificantBits() >>> 1;
        StringBuilder word = new StringBuilder();
        for (; word.length() < LENGTH; bits /= 26) {
            word.append((char) ('a' + bits % 26));
        }
        return word.toString();
    }

    /** Leaves the repeatable series, for a database that still holds an earlier run's values. */
    public void startNewSeries() {
        series = System.nanoTime();
    }

    public boolean isRepeatable() {
        return series == 0;
    }

    public void returnToRepeatableSeries() {
        series = 0;
    }

    public static UUID uuid(String seed) {
        UUID named = UUID.nameUUIDFromBytes(seed.getBytes(StandardCharsets.UTF_8));
        // Marked as version 4, which is what validators expect.
        return new UUID((named.getMostSignificantBits() & ~0xF000L) | 0x4000L, named.getLeastSignificantBits());
    }

    public static boolean isUuid(String text) {
        return UUID_SHAPE.matcher(text).matches();
    }

    /** Returns a number from 0 up to the bound, which is the same for the same word. */
    static int number(String word, int bound) {
        return Math.floorMod(word.hashCode(), bound);
    }
}
