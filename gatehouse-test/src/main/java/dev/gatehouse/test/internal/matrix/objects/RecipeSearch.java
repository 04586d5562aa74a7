package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.request.BuiltRequest;
import dev.gatehouse.test.internal.matrix.request.Complaint;
import dev.gatehouse.test.internal.matrix.request.Recipe;
import dev.gatehouse.test.internal.matrix.values.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Looks for the way to fill one endpoint's inputs that the app accepts, and keeps it for every later request. */
final class RecipeSearch {
    private static final int MOST_ATTEMPTS = 12;
    private static final int MOST_SEARCHES = 3;
    private static final Set<Integer> ABOUT_THE_INPUT = Set.of(400, 404, 409, 412, 415, 422, 500);

    private final Words words;
    private final Set<String> searchedAs = new HashSet<>();
    private Recipe recipe;
    private boolean accepted;
    private boolean triedNewWords;

    RecipeSearch(Recipe first, Words words) {
        this.recipe = first;
        this.words = words;
    }

    boolean isAccepted() {
        return accepted;
    }

    /** Sends a request by a recipe, unless the test turns the built request down. */
    interface Attempt {
        Optional<Call> send(Recipe recipe, Predicate<BuiltRequest> worthSending);
    }

    /**
     * Returns the first call that succeeded. If none did, it returns the first that decided anything, so that an input
     * which was added later cannot turn an {@code allow} into a refusal.
     *
     * @param ownsTarget whether a 404 cannot mean that the object is somebody else's
     */
    Call send(Attempt attempt, boolean ownsTarget) {
        Call first = withUnusedWords(attempt.send(recipe, any -> true).orElseThrow(), attempt);
        accepted |= first.succeeded();
        if (accepted
                || !isMendable(first, ownsTarget)
                || searchedAs.size() >= MOST_SEARCHES
                || !searchedAs.add(first.sender().column())) {
            return first;
        }
        Set<Object> tried = new HashSet<>();
        Predicate<BuiltRequest> isNew = built -> tried.add(List.of(Map.copyOf(built.sent()), built.asksForBodyType()));
        Call best = first;
        Optional<Recipe> next =
                Optional.ofNullable(first.built()).filter(isNew).flatMap(built -> recipe.after(built, first.reply()));
        while (next.isPresent() && tried.size() < MOST_ATTEMPTS) {
            Recipe candidate = next.get();
            Call call = attempt.send(candidate, isNew).orElse(null);
            if (call == null) {
                next = candidate.withNextDetail();
                continue;
            }
            boolean asked = best.built() != null && best.built().asksForBodyType();
            if (call.succeeded() || asked || (!best.isDecided() && call.isDecided())) {
                best = call;
                recipe = candidate;
                accepted = call.succeeded();
            }
            next = Optional.ofNullable(call.built())
                    .filter(any -> isMendable(call, ownsTarget))
                    .flatMap(built -> candidate.after(built, call.reply()));
        }
        return best;
    }

    /** A database that outlives the run holds the same words from the last one. */
    private Call withUnusedWords(Call call, Attempt attempt) {
        if (triedNewWords
                || !words.isRepeatable()
                || !isMendable(call, true)
                || call.built() == null
                || call.built().words().isEmpty()
                || !new Complaint(call.reply()).isAboutDuplicate()) {
            return call;
        }
        triedNewWords = true;
        words.startNewSeries();
        Call again = attempt.send(recipe, any -> true).orElseThrow();
        if (again.succeeded()) {
            return again;
        }
        words.returnToRepeatableSeries();
        return call;
    }

    private static boolean isMendable(Call call, boolean ownsTarget) {
        int status = call.reply().status();
        return ABOUT_THE_INPUT.contains(status)
                && !call.seen().outcome().isRefusal()
                && (status != 404 || ownsTarget || !call.isDecided());
    }
}
