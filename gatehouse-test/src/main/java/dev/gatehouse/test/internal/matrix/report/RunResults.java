package dev.gatehouse.test.internal.matrix.report;

import dev.gatehouse.test.internal.matrix.checks.CheckResult;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.findings.Finding;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import java.util.List;

/**
 * Everything that one run has seen.
 *
 * @param columns the callers' names, with anonymous first
 * @param endpoints all that the app serves, excluded ones too
 * @param problems what is wrong with the test's set-up
 */
public record RunResults(
        List<String> columns,
        List<AppEndpoint> endpoints,
        List<EndpointAnswers> answers,
        List<CheckResult> checks,
        List<Finding> findings,
        Coverage coverage,
        List<String> problems) {

    /** Returns the counts, as a sentence. */
    String summary() {
        List<Observation> cells =
                answers.stream().flatMap(row -> row.cells().values().stream()).toList();
        long allowed = cells.stream().filter(seen -> seen.outcome().isAllowed()).count();
        long refused = cells.stream().filter(seen -> seen.outcome().isRefusal()).count();
        long untried = cells.stream().filter(seen -> !seen.untried().isEmpty()).count();
        return "The matrix called " + count(answers.size(), "endpoint") + " as " + count(columns.size(), "caller")
                + ". Of " + count(cells.size(), "cell") + ": " + allowed + " allowed, " + refused + " refused, "
                + (cells.size() - allowed - refused) + " undecided."
                + (untried == 0 ? "" : " Ownership is untried in " + untried + ".");
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
