package dev.gatehouse.test.internal.matrix.checks;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one check showed, on one filter chain and with one issuer.
 *
 * @param name as its row spells it, with the chain or the issuer where their results count apart
 * @param endpoint where it was seen; null if the check could not be tried
 * @param others further endpoints that accepted it
 * @param doubts where it could not be tried, and why; empty if it was tried everywhere
 */
public record CheckResult(
        AppCheck check,
        String name,
        boolean accepted,
        @Nullable AppEndpoint endpoint,
        Observation seen,
        List<String> others,
        String doubts) {

    static CheckResult of(AppCheck check, boolean accepted, AppEndpoint endpoint, Observation seen) {
        return new CheckResult(check, check.toString(), accepted, endpoint, seen, List.of(), "");
    }

    static CheckResult untried(AppCheck check, String why) {
        return new CheckResult(
                check, check.toString(), false, null, new Observation(Outcome.UNDECIDED, why, null), List.of(), why);
    }

    public boolean wasTried() {
        return endpoint != null;
    }

    CheckResult noting(List<String> moreEndpoints, String why) {
        return new CheckResult(check, name, accepted, endpoint, seen, moreEndpoints, why);
    }

    CheckResult qualified(List<String> qualifiers) {
        String longer = qualifiers.isEmpty() ? name : name + " [" + String.join(", ", qualifiers) + "]";
        return new CheckResult(check, longer, accepted, endpoint, seen, others, doubts);
    }
}
