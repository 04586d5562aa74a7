package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.internal.matrix.http.AppReply;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How to fill an endpoint's inputs: how many of the optional ones to send, and which value to take for each.
 *
 * @param details the first is in use, and the others are left to try
 * @param choices which of its values an input gets, by its path; an input that is listed here is sent
 * @param proven those of the choices that the app's validation asked for
 * @param mends how often the choices were changed at this level of detail
 * @param bodyType what a handler function was seen to read
 */
public record Recipe(
        List<Detail> details,
        Map<String, Integer> choices,
        Map<String, Integer> proven,
        int mends,
        @Nullable Class<?> bodyType) {
    private static final int MOST_MENDS = 3;

    /** How much is sent beside what is required. */
    enum Detail {
        REQUIRED,
        /** Texts too, by which the object can be found again. */
        TEXTS,
        SCALARS,
        EVERYTHING
    }

    /** An optional input of a read narrows the answer, and a body from an example should stay as it is. */
    public static Recipe first(boolean sparing) {
        List<Detail> details = sparing
                ? List.of(Detail.values())
                : List.of(Detail.TEXTS, Detail.SCALARS, Detail.EVERYTHING, Detail.REQUIRED);
        return new Recipe(details, Map.of(), Map.of(), 0, null);
    }

    public static Recipe fullest() {
        return new Recipe(
                List.of(Detail.EVERYTHING, Detail.SCALARS, Detail.TEXTS, Detail.REQUIRED), Map.of(), Map.of(), 0, null);
    }

    Detail detail() {
        return details.get(0);
    }

    int choice(String path) {
        return choices.getOrDefault(path, 0);
    }

    boolean insistsOn(String path) {
        return choices.keySet().stream().anyMatch(each -> each.equals(path) || each.startsWith(path + "."));
    }

    /** Returns what to try after the app turned this request down, or nothing if all has been tried. */
    public Optional<Recipe> after(BuiltRequest built, AppReply reply) {
        Complaint complaint = new Complaint(reply);
        Optional<Class<?>> expected = complaint.expectedType().filter(any -> built.asksForBodyType());
        if (expected.isPresent() || built.asksForBodyType()) {
            return Optional.of(new Recipe(details, choices, proven, mends, expected.orElse(Map.class)));
        }
        List<String> blamed = complaint.blames(built);
        if (blamed.isEmpty() || mends >= MOST_MENDS) {
            return withNextDetail();
        }
        Map<String, Integer> changes = new HashMap<>();
        blamed.forEach(path -> changes.put(path, built.sent().containsKey(path) ? choice(path) + 1 : 0));
        return Optional.of(new Recipe(
                details,
                merge(choices, changes),
                complaint.isExact() ? merge(proven, changes) : proven,
                mends + 1,
                bodyType));
    }

    public Optional<Recipe> withNextDetail() {
        return details.size() == 1
                ? Optional.empty()
                : Optional.of(new Recipe(details.subList(1, details.size()), proven, proven, 0, bodyType));
    }

    private static Map<String, Integer> merge(Map<String, Integer> choices, Map<String, Integer> changes) {
        Map<String, Integer> merged = new HashMap<>(choices);
        merged.putAll(changes);
        return Map.copyOf(merged);
    }
}
