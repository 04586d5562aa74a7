package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.ExampleRequest.Versioning;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.guards.GuardWatch;
import dev.gatehouse.test.internal.matrix.guards.MethodSecurityTrace;
import dev.gatehouse.test.internal.matrix.http.Exchange;
import dev.gatehouse.test.internal.matrix.http.MatrixClient;
import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.table.TableNames;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.RunningTest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;

/** Calls endpoints as every caller, and with every flaw. */
final class Survey {
    /** Signing costs more than a request, so tokens are shared, but not for so long that a time in them could pass. */
    private static final Duration TOKEN_REUSE = Duration.ofSeconds(30);

    /** What one endpoint answered, by caller, and to flawed tokens. */
    record EndpointAnswers(AppEndpoint endpoint, Map<String, Observation> cells, List<FlawAnswer> flaws) {
        boolean isClosed() {
            Observation anonymous = cells.get(Plan.ANONYMOUS);
            return anonymous != null && anonymous.outcome().isRefusal();
        }
    }

    record FlawAnswer(String caller, Flaw flaw, Observation seen) {}

    private final Plan plan;
    private final MatrixClient client;
    private final GuardWatch guards;
    private final IssuerStubs issuers;
    private final Versioning versioning;
    private final Map<Caller, IssuedToken> tokens = new HashMap<>();
    private final Set<Object> knownHandlers = new HashSet<>();
    private long tokensSince = System.nanoTime();

    Survey(Plan plan, MatrixClient client, GuardWatch guards, IssuerStubs issuers, Versioning versioning) {
        this.plan = plan;
        this.client = client;
        this.guards = guards;
        this.issuers = issuers;
        this.versioning = versioning;
    }

    List<EndpointAnswers> of(List<AppEndpoint> all, List<AppEndpoint> included) {
        all.forEach(endpoint -> knownHandlers.add(endpoint.handler().identity()));
        return included.stream().map(endpoint -> new RowSurvey(endpoint).run()).toList();
    }

    private final class RowSurvey {
        private final AppEndpoint endpoint;
        private final @Nullable Consumer<AccessMatrix.Request> example;
        private final Judge judge;

        RowSurvey(AppEndpoint endpoint) {
            this.endpoint = endpoint;
            example = plan.examples().get(TableNames.endpoint(endpoint.name()));
            judge = new Judge(endpoint, knownHandlers, example != null);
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
                if (seen.outcome() == Outcome.ALLOW) {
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
            for (Flaw flaw : plan.flaws()) {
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
            MethodSecurityTrace trace;
            Exchange exchange;
            try {
                ExampleRequest draft = new ExampleRequest(endpoint, name);
                plan.common().accept(draft);
                if (example != null) {
                    example.accept(draft);
                }
                PreparedRequest request = draft.build(client.baseUrl(endpoint.management()), versioning);
                if (token != null) {
                    token.addTo(request.headers(), HttpMethod.valueOf(request.method()), request.uri());
                }
                trace = guards.begin(endpoint.handler());
                exchange = RunningTest.anonymously(
                        () -> client.send(request, endpoint.management(), open -> judge.isOpenStream(open, trace)));
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                throw new IllegalStateException("The access matrix was interrupted", interrupted);
            } catch (Exception failure) {
                return judge.unsent(failure);
            }
            return judge.judge(exchange, trace);
        }
    }
}
