package dev.gatehouse.test.internal.matrix.checks;

import dev.gatehouse.test.internal.matrix.endpoints.StaticFiles;
import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.http.Credentials;
import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.SafeText;
import dev.gatehouse.test.internal.matrix.verdict.Trial;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;

/** Looks for ways round the rules, among the cells of one filter chain. */
final class BypassChecks {
    /** Only ever a header's value. The top-level domain is reserved, so no app can mean to allow it. */
    private static final String FOREIGN_ORIGIN = "https://foreign-origin.invalid";

    private static final int MOST_COOKIE_ENDPOINTS = 3;
    private static final int NAMED_ENDPOINTS = 20;

    private final Replayer replayer;
    private final List<String> queryParameters;

    BypassChecks(Replayer replayer, List<String> queryParameters) {
        this.replayer = replayer;
        this.queryParameters = queryParameters;
    }

    /** An app may take such a token on one path only, so every path is tried. */
    CheckResult queryToken(List<SentCell> signedIn) {
        Stream<SentCell> cells = onePerEndpoint(signedIn.stream()
                .filter(cell -> cell.isGet() && !replayer.token(cell.signedIn()).isBound()));
        return overAll(AppCheck.QUERY_TOKEN, cells, "no GET needs a bearer token", kept -> {
            Credentials inQuery = Credentials.inQuery(
                    queryParameters, replayer.token(kept.signedIn()).token());
            String how = "with the token of " + kept.column() + " in the query";
            Trial first = replayer.with(kept, kept.request(), inQuery);
            // A 403 from the handler may be about the kept request's object, and not about the token.
            if (first.wasKeptOut() && (!first.metHandler() || first.seen().outcome() == Outcome.UNAUTHORIZED)) {
                return Optional.of(result(AppCheck.QUERY_TOKEN, false, kept, first.seen(), how));
            }
            return replayer.renewed(kept).flatMap(cell -> withoutHeader(AppCheck.QUERY_TOKEN, cell, inQuery, how));
        });
    }

    CheckResult cookie(List<SentCell> signedIn) {
        boolean hasReads = signedIn.stream().anyMatch(cell -> cell.request().isSafe());
        Stream<SentCell> cells = onePerEndpoint(
                        signedIn.stream().filter(cell -> cell.request().isSafe() || !hasReads))
                .limit(MOST_COOKIE_ENDPOINTS);
        return overAll(
                AppCheck.COOKIE,
                cells,
                "no endpoint needs a token",
                kept -> replayer.renewed(kept).flatMap(this::cookie));
    }

    private Optional<CheckResult> cookie(SentCell cell) {
        Trial first = replayer.asCaller(cell, cell.request());
        Map<String, String> cookies = new LinkedHashMap<>();
        first.reply().headers(HttpHeaders.SET_COOKIE).stream()
                .map(header -> header.split(";", 2)[0].split("=", 2))
                .filter(pair -> pair.length == 2 && !pair[1].isEmpty())
                .forEach(pair -> cookies.put(pair[0].strip(), pair[1].strip()));
        if (cookies.isEmpty()) {
            return Optional.of(result(AppCheck.COOKIE, false, cell, first.seen(), "no cookie was set"));
        }
        String how = "with no token, and the cookie " + SafeText.line(String.join(", ", cookies.keySet()));
        return withoutHeader(AppCheck.COOKIE, cell, Credentials.inCookies(cookies), how);
    }

    private Optional<CheckResult> withoutHeader(AppCheck check, SentCell cell, Credentials credentials, String how) {
        Trial trial = replayer.with(cell, cell.request(), credentials);
        boolean accepted = trial.seen().outcome().isAllowed() && replayer.isStillClosed(cell);
        return Optional.of(result(check, accepted, cell, trial.seen(), how))
                .filter(clear -> accepted || trial.wasKeptOut());
    }

    CheckResult head(List<SentCell> cells) {
        return insteadOfGet(AppCheck.HEAD, cells.stream(), request -> request.withMethod("HEAD"));
    }

    /** A pattern that ends in a wildcard takes the longer path as another value. */
    CheckResult trailingSlash(List<SentCell> cells) {
        Stream<SentCell> fixedEnds = cells.stream()
                .filter(cell -> !cell.endpoint().path().plain().matches(".*(/|\\*|\\{\\*[^/]*})"))
                .filter(cell -> !StaticFiles.serves(cell.endpoint().handler()));
        return insteadOfGet(AppCheck.TRAILING_SLASH, fixedEnds, PreparedRequest::withTrailingSlash);
    }

    /** A browser asks before a write, and sends a read unasked. */
    CheckResult foreignOrigin(List<SentCell> cells) {
        Stream<SentCell> allowed = onePerEndpoint(
                cells.stream().filter(cell -> cell.seen().outcome().isAllowed()));
        return overAll(AppCheck.FOREIGN_ORIGIN, allowed, "no caller is allowed anywhere", cell -> {
            PreparedRequest request = cell.request();
            Trial trial = cell.isGet()
                    ? replayer.asCaller(cell, request.withHeader(HttpHeaders.ORIGIN, FOREIGN_ORIGIN))
                    : replayer.with(cell, preflight(request), Credentials.NONE);
            AppReply reply = trial.reply();
            boolean accepted =
                    reply.headers(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN).contains(FOREIGN_ORIGIN)
                            && reply.headers(HttpHeaders.ACCESS_CONTROL_ALLOW_CREDENTIALS)
                                    .contains("true");
            String reason = trial.seen().request() + " with Origin: " + FOREIGN_ORIGIN + " answered " + reply.status()
                    + (accepted ? ", and allowed" : ", and did not allow") + " that origin with credentials";
            Observation seen = trial.seen().withOutcome(accepted ? Outcome.ALLOW : Outcome.FORBIDDEN, reason);
            return Optional.of(CheckResult.of(AppCheck.FOREIGN_ORIGIN, accepted, cell.endpoint(), seen))
                    .filter(clear -> reply.status() != 0);
        });
    }

    /** Tries each refused GET as anonymous and as one signed-in caller, since each may fall under another rule. */
    private CheckResult insteadOfGet(AppCheck check, Stream<SentCell> cells, UnaryOperator<PreparedRequest> change) {
        Set<Object> tried = new HashSet<>();
        Stream<SentCell> refused = cells.filter(
                        cell -> cell.isGet() && cell.seen().outcome().isRefusal())
                .filter(cell -> cell.caller() == null || cell.seen().outcome() != Outcome.UNAUTHORIZED)
                .filter(cell -> tried.add(List.of(cell.endpoint().name(), cell.caller() == null)));
        return overAll(check, refused, "no GET is refused", kept -> {
            String how =
                    "as " + kept.column() + ", whose GET gets " + kept.seen().outcome();
            Trial first = replayer.asCaller(kept, change.apply(kept.request()));
            if (!mayHaveGotIn(first)) {
                return Optional.of(result(check, false, kept, first.seen(), how));
            }
            return replayer.renewed(kept).flatMap(cell -> {
                Trial trial = replayer.asCaller(cell, change.apply(cell.request()));
                boolean accepted = trial.seen().outcome().isAllowed();
                return Optional.of(result(check, accepted, cell, trial.seen(), how))
                        .filter(clear -> accepted || !mayHaveGotIn(trial));
            });
        });
    }

    private static boolean mayHaveGotIn(Trial trial) {
        return !trial.wasKeptOut() && trial.metHandler();
    }

    /** An attempt gives nothing if its answer was not clear. The result names every endpoint that let it in. */
    private static CheckResult overAll(
            AppCheck check, Stream<SentCell> cells, String whyNone, Function<SentCell, Optional<CheckResult>> attempt) {
        List<CheckResult> clear = new ArrayList<>();
        Set<String> accepting = new LinkedHashSet<>();
        Set<String> unclear = new LinkedHashSet<>();
        for (SentCell cell : cells.toList()) {
            Optional<CheckResult> result = attempt.apply(cell);
            result.ifPresentOrElse(clear::add, () -> unclear.add(cell.endpoint().name()));
            result.filter(CheckResult::accepted)
                    .ifPresent(way -> accepting.add(cell.endpoint().name()));
        }
        String doubts = "no answer was clear at " + SafeText.some(List.copyOf(unclear), NAMED_ENDPOINTS);
        CheckResult result = clear.stream()
                .filter(CheckResult::accepted)
                .findFirst()
                .or(() -> clear.stream().findFirst())
                .orElse(null);
        if (result == null) {
            return CheckResult.untried(check, unclear.isEmpty() ? whyNone : doubts);
        }
        return result.noting(accepting.stream().skip(1).toList(), unclear.isEmpty() ? "" : doubts);
    }

    private static CheckResult result(AppCheck check, boolean accepted, SentCell cell, Observation seen, String how) {
        return CheckResult.of(
                check, accepted, cell.endpoint(), seen.withOutcome(seen.outcome(), how + ": " + seen.reason()));
    }

    private static Stream<SentCell> onePerEndpoint(Stream<SentCell> cells) {
        Set<String> endpoints = new HashSet<>();
        return cells.filter(cell -> endpoints.add(cell.endpoint().name()));
    }

    private static PreparedRequest preflight(PreparedRequest request) {
        return new PreparedRequest("OPTIONS", request.uri(), new HttpHeaders(), null, List.of())
                .withHeader(HttpHeaders.ORIGIN, FOREIGN_ORIGIN)
                .withHeader(HttpHeaders.ACCESS_CONTROL_REQUEST_METHOD, request.method());
    }
}
