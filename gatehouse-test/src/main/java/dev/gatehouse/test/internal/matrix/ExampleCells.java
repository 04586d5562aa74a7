package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.request.ExampleRequest;
import dev.gatehouse.test.internal.matrix.request.ExampleRequest.Versioning;
import dev.gatehouse.test.internal.matrix.users.SharedTokens;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.RequestSender;
import dev.gatehouse.test.internal.matrix.verdict.Trial;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cells of a format 1 table: one request each, with only what the example and the mapping say. */
record ExampleCells(Plan plan, RequestSender sender, SharedTokens tokens, Versioning versioning) implements Cells {

    @Override
    public List<List<AppEndpoint>> rounds(List<AppEndpoint> endpoints) {
        return List.of(endpoints);
    }

    @Override
    public Observation observe(AppEndpoint endpoint, String column) {
        return send(endpoint, column, plan.callers().get(column));
    }

    @Override
    public Observation observeFlawed(AppEndpoint endpoint, String column, Caller flawed) {
        return send(endpoint, column, flawed);
    }

    @Override
    public void endRound(List<EndpointAnswers> answers) {}

    private Observation send(AppEndpoint endpoint, String column, @Nullable Caller caller) {
        return tokens.sendAs(caller, token -> {
                    plan.hooks().forEach(Runnable::run);
                    PreparedRequest request;
                    try {
                        ExampleRequest draft = new ExampleRequest(endpoint, column);
                        plan.examplesFor(endpoint).accept(draft);
                        request = draft.build(sender.baseUrl(endpoint), versioning);
                    } catch (Exception failure) {
                        return new Trial(Observation.unsent(failure), AppReply.NONE, false);
                    }
                    return sender.send(endpoint, request, token);
                })
                .seen();
    }
}
