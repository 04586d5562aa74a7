package dev.gatehouse.test.internal.matrix.findings;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.SafeText;
import java.util.List;

/**
 * One thing that looks wrong.
 *
 * @param what a sentence without its full stop
 * @param evidence the request that showed it, and its answer
 * @param others further endpoints with the same cause
 */
public record Finding(
        FindingRule rule, String what, String fix, AppEndpoint endpoint, Observation evidence, List<String> others) {

    /** Returns the finding, its request and the likely fix, on one line. */
    public String line() {
        String more = others.isEmpty() ? "" : " Also at " + SafeText.some(others, 3) + ".";
        String request = evidence.request() == null
                ? endpoint.name()
                : evidence.request().toString();
        return what + ". Request: " + SafeText.line(request) + "." + more + " Likely fix: " + fix + ".";
    }
}
