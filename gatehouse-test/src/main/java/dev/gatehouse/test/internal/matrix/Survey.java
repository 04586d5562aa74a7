package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.request.ExampleRequest.Versioning;
import dev.gatehouse.test.internal.matrix.table.Format;
import dev.gatehouse.test.internal.matrix.table.TableNames;
import dev.gatehouse.test.internal.matrix.users.SharedTokens;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.FlawAnswer;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.RequestSender;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.context.ApplicationContext;

/** Calls endpoints as every caller, and with every flaw. */
final class Survey {
    private final Plan plan;
    private final Format format;
    private final RequestSender sender;
    private final IssuerStubs issuers;
    private final List<AppEndpoint> included;
    private final Cells cells;

    Survey(
            Plan plan,
            Format format,
            RequestSender sender,
            IssuerStubs issuers,
            Versioning versioning,
            ApplicationContext context,
            List<AppEndpoint> included) {
        this.plan = plan;
        this.format = format;
        this.sender = sender;
        this.issuers = issuers;
        this.included = included;
        cells = format == Format.ONE
                ? new ExampleCells(plan, sender, new SharedTokens(issuers), versioning)
                : new GeneratedCells(plan, included, context, sender, issuers, versioning);
    }

    /** Returns the answers in the order in which the endpoints were called. */
    List<EndpointAnswers> run() {
        List<EndpointAnswers> all = new ArrayList<>();
        for (List<AppEndpoint> round : cells.rounds(included)) {
            List<EndpointAnswers> answers =
                    round.stream().map(endpoint -> row(endpoint)).toList();
            cells.endRound(answers);
            all.addAll(answers);
        }
        return all;
    }

    /** Builds and sends a column's own request anew. A cell that says whose objects are reached shows another user's. */
    Observation callAgain(AppEndpoint endpoint, String column) {
        Observation seen = cells.observe(endpoint, column);
        Caller caller = plan.callers().get(column);
        return caller != null && seen.outcome().isOwnership() ? cells.observeFlawed(endpoint, column, caller) : seen;
    }

    private EndpointAnswers row(AppEndpoint endpoint) {
        EndpointAnswers answers = new EndpointAnswers(endpoint, new LinkedHashMap<>(), new ArrayList<>());
        // Each issuer has checks of its own, and opaque tokens take another way than JWTs.
        Map<String, Map.Entry<String, Caller>> allowedByKind = new LinkedHashMap<>();
        for (String column : plan.columns()) {
            Observation seen = cells.observe(endpoint, column).orAdvice(() -> advice(endpoint));
            answers.cells().put(column, seen);
            Caller caller = plan.callers().get(column);
            if (caller != null && seen.outcome().isAllowed()) {
                String kind =
                        issuers.of(caller).name() + " " + CallerParts.of(caller).opaque();
                allowedByKind.putIfAbsent(kind, Map.entry(column, caller));
            }
        }
        if (answers.isClosed()) {
            allowedByKind.values().forEach(allowed -> sendFlaws(allowed.getKey(), allowed.getValue(), answers));
        }
        return answers;
    }

    private void sendFlaws(String column, Caller caller, EndpointAnswers answers) {
        AppEndpoint endpoint = answers.endpoint();
        for (Flaw flaw : format == Format.ONE ? plan.flaws() : sender.flawsFor(caller, plan.flaws())) {
            Observation seen = cells.observeFlawed(endpoint, column, caller.flaw(flaw));
            answers.flaws().add(new FlawAnswer(column, flaw, seen.orAdvice(() -> advice(endpoint))));
        }
    }

    private String advice(AppEndpoint endpoint) {
        String heading = plan.examples().containsKey(TableNames.endpoint(endpoint.name()))
                ? "Change its example so that the request succeeds:"
                : format == Format.ONE
                        ? "Add an example request:"
                        : "Add an example request, with only the values that the matrix got wrong:";
        String advice = heading + "\n    " + ExampleLine.of(endpoint);
        return Exclusion.hasWildcard(endpoint.name())
                ? advice
                : advice + "\nor leave the endpoint out:\n    .exclude(" + ExampleLine.quoted(endpoint.name()) + ")";
    }
}
