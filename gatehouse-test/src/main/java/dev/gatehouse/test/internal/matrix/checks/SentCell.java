package dev.gatehouse.test.internal.matrix.checks;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.FlawAnswer;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A cell of the matrix, whose request a check can send again.
 *
 * @param caller null for the anonymous column
 */
record SentCell(
        EndpointAnswers row, String column, @Nullable Caller caller, Observation seen, PreparedRequest request) {

    AppEndpoint endpoint() {
        return row.endpoint();
    }

    /** A cell that was decided by other users' requests knows no chain, but its row does. */
    String chain() {
        return Stream.of(Stream.of(seen), row.flaws().stream().map(FlawAnswer::seen), row.cells().values().stream())
                .flatMap(observations -> observations)
                .map(Observation::chain)
                .filter(chain -> !chain.isEmpty())
                .findFirst()
                .orElse("");
    }

    boolean isGet() {
        return request.method().equals("GET");
    }

    /** Whether it was the token that let the request in. */
    boolean neededItsToken() {
        return caller != null && row.isClosed() && seen.outcome().isAllowed();
    }

    Caller signedIn() {
        return Objects.requireNonNull(caller);
    }
}
