package dev.gatehouse.test.internal.matrix.verdict;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import java.util.List;
import java.util.Map;

/** What one endpoint answered, by caller, and to flawed tokens. */
public record EndpointAnswers(AppEndpoint endpoint, Map<String, Observation> cells, List<FlawAnswer> flaws) {
    /** The column that sends no token. */
    public static final String ANONYMOUS = "anonymous";

    public boolean isClosed() {
        Observation anonymous = cells.get(ANONYMOUS);
        return anonymous != null && anonymous.outcome().isRefusal();
    }
}
