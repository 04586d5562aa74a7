package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.ExampleRequest.Versioning;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.table.Format;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.table.TableNames;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.FlawAnswer;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.RequestSender;
import dev.gatehouse.test.internal.run.IssuedToken;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Calls endpoints as every caller, and with every flaw. */
final class Survey {
    /** Signing costs more than a request, so tokens are shared, but not for so long that a time in them could pass. */
    private static final Duration TOKEN_REUSE = Duration.ofSeconds(30);

    private final Plan plan;
    private final Format format;
    private final RequestSender sender;
    private final IssuerStubs issuers;
    private final Versioning versioning;
    private final Map<Caller, IssuedToken> tokens = new HashMap<>();
    private long tokensSince = System.nanoTime();

    Survey(Plan plan, Format format, RequestSender sender, IssuerStubs issuers, Versioning versioning) {
        this.plan = plan;
        this.format = format;
        this.sender = sender;
        this.issuers = issuers;
        this.versioning = versioning;
    }

    List<EndpointAnswers> of(List<AppEndpoint> included) {
        return included.stream().map(endpoint -> new RowSurvey(endpoint).run()).toList();
    }

    private final class RowSurvey {
        private final AppEndpoint endpoint;
        private final @Nullable Consumer<AccessMatrix.Request> example;

        RowSurvey(AppEndpoint endpoint) {
            this.endpoint = endpoint;
            example = plan.examples().get(TableNames.endpoint(endpoint.name()));
        }

        EndpointAnswers run() {
            if (System.nanoTime() - tokensSince > TOKEN_REUSE.toNanos()) {
                tokens.clear();
                tokensSince = System.nanoTime();
            }
            EndpointAnswers answers = new EndpointAnswers(endpoint, new LinkedHashMap<>(), new ArrayList<>());
            answers.cells().put(Plan.ANONYMOUS, send(Plan.ANONYMOUS, null));
            // Each issuer has checks of its own, and opaque tokens take another way than JWTs.
            Map<String, Map.Entry<String, Caller>> allowedByKind = new LinkedHashMap<>();
            plan.callers().forEach((name, caller) -> {
                Observation seen = cell(name, caller);
                answers.cells().put(name, seen);
                if (seen.outcome().isAllowed()) {
                    String kind = issuers.of(caller).name() + " "
                            + CallerParts.of(caller).opaque();
                    allowedByKind.putIfAbsent(kind, Map.entry(name, caller));
                }
            });
            if (answers.isClosed()) {
                allowedByKind.values().forEach(allowed -> sendFlaws(allowed.getKey(), allowed.getValue(), answers));
            }
            return answers;
        }

        private void sendFlaws(String name, Caller caller, EndpointAnswers answers) {
            for (Flaw flaw : format == Format.ONE ? plan.flaws() : sender.flawsFor(caller, plan.flaws())) {
                answers.flaws().add(new FlawAnswer(name, flaw, send(name, caller.flaw(flaw))));
            }
        }

        /** An earlier cell, such as a logout, may have ended the shared token. Only a fresh one's 401 counts. */
        private Observation cell(String name, Caller caller) {
            boolean shared = tokens.containsKey(caller);
            Observation seen = send(name, caller);
            if (shared && seen.outcome() == Outcome.UNAUTHORIZED) {
                tokens.remove(caller);
                return send(name, caller);
            }
            return seen;
        }

        private Observation send(String name, @Nullable Caller caller) {
            plan.hooks().forEach(Runnable::run);
            IssuedToken token = caller == null ? null : tokens.computeIfAbsent(caller, issuers::mint);
            PreparedRequest request;
            try {
                ExampleRequest draft = new ExampleRequest(endpoint, name);
                plan.common().accept(draft);
                if (example != null) {
                    example.accept(draft);
                }
                request = draft.build(sender.baseUrl(endpoint), versioning);
            } catch (Exception failure) {
                return Observation.unsent(failure).orAdvice(this::advice);
            }
            return sender.send(endpoint, request, token).seen().orAdvice(this::advice);
        }

        private String advice() {
            String advice =
                    (example != null ? "Change its example so that the request succeeds:" : "Add an example request:")
                            + "\n    " + ExampleLine.of(endpoint);
            return Exclusion.hasWildcard(endpoint.name())
                    ? advice
                    : advice + "\nor leave the endpoint out:\n    .exclude(" + ExampleLine.quoted(endpoint.name())
                            + ")";
        }
    }
}
