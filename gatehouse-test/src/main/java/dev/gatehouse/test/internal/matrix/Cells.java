package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import java.util.List;

/** Sends the requests of a table's cells. Each format of the table has its own way. */
interface Cells {

    /** Returns the endpoints in the groups in which they are called. */
    List<List<AppEndpoint>> rounds(List<AppEndpoint> endpoints);

    Observation observe(AppEndpoint endpoint, String column);

    /** Sends a column's request with a token that should be refused. */
    Observation observeFlawed(AppEndpoint endpoint, String column, Caller flawed);

    /** Lets the cells of a finished round be revised. */
    void endRound(List<EndpointAnswers> answers);
}
