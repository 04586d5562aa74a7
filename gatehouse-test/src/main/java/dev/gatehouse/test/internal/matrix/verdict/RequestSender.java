package dev.gatehouse.test.internal.matrix.verdict;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.guards.GuardWatch;
import dev.gatehouse.test.internal.matrix.guards.MethodSecurityTrace;
import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.http.Credentials;
import dev.gatehouse.test.internal.matrix.http.Exchange;
import dev.gatehouse.test.internal.matrix.http.MatrixClient;
import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.run.RunningTest;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sends a request to an endpoint while method security is watched, and has the answer judged. */
public final class RequestSender {
    private final MatrixClient client;
    private final GuardWatch guards;
    private final IssuerStubs issuers;
    private final Progress progress;
    private final Set<Object> knownHandlers;
    private final Set<String> astray = new HashSet<>();

    /** Takes all of the app's endpoints, excluded ones too, since a request can go astray to any of them. */
    public RequestSender(
            MatrixClient client,
            GuardWatch guards,
            IssuerStubs issuers,
            List<AppEndpoint> endpoints,
            Progress progress) {
        this.progress = progress;
        this.client = client;
        this.guards = guards;
        this.issuers = issuers;
        knownHandlers = endpoints.stream()
                .map(endpoint -> endpoint.handler().identity())
                .collect(Collectors.toSet());
    }

    /** Returns what goes before the endpoint's path: scheme, host, port and any base path. */
    public String baseUrl(AppEndpoint endpoint) {
        return client.baseUrl(endpoint.management());
    }

    /** Returns those of the flaws that this caller's issuer is configured to refuse. */
    public List<Flaw> flawsFor(Caller caller, List<Flaw> flaws) {
        boolean ignoresAudience = issuers.of(caller).ignoresAudience();
        return flaws.stream()
                .filter(flaw -> flaw != Flaw.WRONG_AUDIENCE || !ignoresAudience)
                .toList();
    }

    /** Sends a request that holds no token yet, with this one added. */
    public Trial send(AppEndpoint endpoint, PreparedRequest request, @Nullable IssuedToken token) {
        return sendWith(endpoint, request, token == null ? Credentials.NONE : Credentials.of(token));
    }

    public Trial sendWith(AppEndpoint endpoint, PreparedRequest request, Credentials credentials) {
        progress.sending(endpoint.name());
        MethodSecurityTrace trace = guards.begin(endpoint.handler());
        Exchange exchange;
        try {
            exchange = RunningTest.anonymously(() -> client.send(
                    request,
                    credentials,
                    endpoint.management(),
                    open -> new Judge(endpoint, knownHandlers, open, trace).isOpenStream()));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The access matrix was interrupted", interrupted);
        } catch (Exception failure) {
            return new Trial(Observation.unsent(failure), AppReply.NONE, false);
        }
        Judge judge = new Judge(endpoint, knownHandlers, exchange, trace);
        if (judge.wentAstray()) {
            astray.add(endpoint.name());
        }
        AppReply reply = exchange.reply();
        return new Trial(
                judge.judge(reply),
                reply,
                exchange.handler().isPresent() && !judge.wentAstray(),
                judge.wasThrownByHandler(reply));
    }

    /** Whether a request for this endpoint has gone to another handler. */
    public boolean wentAstray(AppEndpoint endpoint) {
        return astray.contains(endpoint.name());
    }
}
