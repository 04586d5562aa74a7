package dev.gatehouse.spring.internal.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds the real key that a misspelt one was meant to be. */
final class KeySuggestions {
    private static final int MAX_EDITS = 3;
    private static final int LETTERS_PER_EDIT = 3;

    private KeySuggestions() {}

    /** Returns one of the schema's keys, with the written names and index filled in, if one is close to the steps. */
    static Optional<String> closest(Collection<String> keys, List<String> steps) {
        String name = steps.size() > 2 ? steps.get(1) : "NAME";
        String index =
                steps.stream().filter(step -> step.matches("\\d+")).findFirst().orElse("0");
        String written = uniform(String.join("", steps));
        return keys.stream()
                .map(key -> key.replace(KeySchema.ANY_NAME, name)
                        .replace(KeySchema.ANY_INDEX, "[" + index + "]")
                        .replace(KeySchema.ANY_PATH, steps.get(steps.size() - 1)))
                .filter(key -> isClose(key, written))
                .min(Comparator.comparingInt(key -> edits(uniform(key), written)));
    }

    /** Steps that both begin with do not count, or everything under one issuer would look alike. */
    private static boolean isClose(String key, String written) {
        int shared = 0;
        for (String step : key.split("\\.", -1)) {
            if (!written.startsWith(uniform(step), shared)) {
                break;
            }
            shared += uniform(step).length();
        }
        int differing = Math.max(uniform(key).length(), written.length()) - shared;
        return edits(uniform(key), written) <= Math.max(1, Math.min(MAX_EDITS, differing / LETTERS_PER_EDIT));
    }

    /** Returns the text without what Boot's relaxed binding ignores. */
    static String uniform(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }

    /** Counts letters that are added, dropped, replaced, or swapped with their neighbour. */
    private static int edits(String from, String to) {
        int[][] cost = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replaced = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replaced, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[from.length()][to.length()];
    }
}
