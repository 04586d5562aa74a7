package dev.gatehouse.test.internal.matrix.verdict;

import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one request showed.
 *
 * @param reason one line, with no token in it
 * @param advice what to add to the test; empty unless the outcome is undecided
 * @param request as it was sent, without its credentials; null if none was sent
 * @param untried why the owners of the endpoint's objects could not be tried; empty if they were, or if it has none
 * @param cause equal for answers that have one cause, whatever their endpoints; empty if the cause is the endpoint's own
 * @param chain the name of the filter chain that took the request; empty unless the app has several
 */
public record Observation(
        Outcome outcome,
        String reason,
        String advice,
        @Nullable PreparedRequest request,
        String untried,
        String cause,
        String chain) {

    public Observation(Outcome outcome, String reason, @Nullable PreparedRequest request) {
        this(outcome, reason, "", request, "", "", "");
    }

    /** Stands for a request that could not be built or sent. */
    public static Observation unsent(Throwable failure) {
        return new Observation(
                Outcome.UNDECIDED, "the request was not sent: " + SafeText.line(SafeText.describe(failure)), null);
    }

    public Observation withOutcome(Outcome newOutcome, String newReason) {
        return new Observation(newOutcome, newReason, advice, request, untried, "", chain);
    }

    public Observation withUntried(String why) {
        return new Observation(outcome, reason, advice, request, why, cause, chain);
    }

    /** Gives this advice to an undecided cell that has none yet. */
    public Observation orAdvice(Supplier<String> newAdvice) {
        return outcome == Outcome.UNDECIDED && advice.isEmpty()
                ? new Observation(outcome, reason, newAdvice.get(), request, untried, cause, chain)
                : this;
    }
}
