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
 * @param endpoint where it was seen; null if the check could not be tried, and then the observation says why
 */
public record CheckResult(
        AppCheck check,
        String name,
        boolean accepted,
        @Nullable AppEndpoint endpoint,
        Observation seen) {

    static CheckResult of(AppCheck check, boolean accepted, AppEndpoint endpoint, Observation seen) {
        return new CheckResult(check, check.toString(), accepted, endpoint, seen);
    }

    static CheckResult untried(AppCheck check, String why) {
        return new CheckResult(check, check.toString(), false, null, new Observation(Outcome.UNDECIDED, why, null));
    }

    public boolean wasTried() {
        return endpoint != null;
    }

    CheckResult qualified(List<String> qualifiers) {
        String longer = qualifiers.isEmpty() ? name : name + " [" + String.join(", ", qualifiers) + "]";
        return new CheckResult(check, longer, accepted, endpoint, seen);
    }
}
