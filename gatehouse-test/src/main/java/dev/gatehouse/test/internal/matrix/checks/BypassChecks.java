package dev.gatehouse.test.internal.matrix.checks;

import dev.gatehouse.test.internal.matrix.endpoints.StaticFiles;
import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.http.Credentials;
import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.SafeText;
import dev.gatehouse.test.internal.matrix.verdict.Trial;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;

/** Looks for ways round the rules, among the cells of one filter chain. Each check stops at the first way in. */
final class BypassChecks {
    /** Only ever a header's value. The top-level domain is reserved, so no app can mean to allow it. */
    private static final String FOREIGN_ORIGIN = "https://foreign-origin.invalid";

    private static final List<String> USUAL_PARAMETERS = List.of("access_token", "token");
    private static final int MOST_COOKIE_ENDPOINTS = 3;

    private final Replayer replayer;

    BypassChecks(Replayer replayer) {
        this.replayer = replayer;
    }

    /** An app may take such a token on one path only, so every path is tried. */
    CheckResult queryToken(List<SentCell> signedIn) {
        Stream<SentCell> cells = onePerEndpoint(signedIn.stream()
                .filter(cell -> cell.isGet() && !replayer.token(cell.signedIn()).isBound()));
        return firstAccepted(AppCheck.QUERY_TOKEN, cells, "no GET needs a bearer token", cell -> {
            Credentials inQuery = Credentials.inQuery(
                    USUAL_PARAMETERS, replayer.token(cell.signedIn()).token());
            Observation seen = replayer.with(cell, cell.request(), inQuery).seen();
            boolean accepted = seen.outcome().isAllowed() && replayer.isStillClosed(cell);
            return result(
                    AppCheck.QUERY_TOKEN, accepted, cell, seen, "with the token of " + cell.column() + " in the query");
        });
    }

    CheckResult cookie(List<SentCell> signedIn) {
        Stream<SentCell> cells = onePerEndpoint(signedIn.stream()).limit(MOST_COOKIE_ENDPOINTS);
        return firstAccepted(AppCheck.COOKIE, cells, "no endpoint needs a token", cell -> {
            Trial first = replayer.asCaller(cell, cell.request());
            Map<String, String> cookies = new LinkedHashMap<>();
            first.reply().headers(HttpHeaders.SET_COOKIE).stream()
                    .map(header -> header.split(";", 2)[0].split("=", 2))
                    .filter(pair -> pair.length == 2 && !pair[1].isEmpty())
                    .forEach(pair -> cookies.put(pair[0].strip(), pair[1].strip()));
            if (cookies.isEmpty()) {
                return result(AppCheck.COOKIE, false, cell, first.seen(), "no cookie was set");
            }
            Observation seen = replayer.with(cell, cell.request(), Credentials.inCookies(cookies))
                    .seen();
            boolean accepted = seen.outcome().isAllowed() && replayer.isStillClosed(cell);
            String how = "with no token, and the cookie " + SafeText.line(String.join(", ", cookies.keySet()));
            return result(AppCheck.COOKIE, accepted, cell, seen, how);
        });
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
        return firstAccepted(AppCheck.FOREIGN_ORIGIN, allowed, "no caller is allowed anywhere", cell -> {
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
            return CheckResult.of(AppCheck.FOREIGN_ORIGIN, accepted, cell.endpoint(), seen);
        });
    }

    /** Tries each refused GET as anonymous and as one signed-in caller, since each may fall under another rule. */
    private CheckResult insteadOfGet(AppCheck check, Stream<SentCell> cells, UnaryOperator<PreparedRequest> change) {
        Set<Object> tried = new HashSet<>();
        Stream<SentCell> refused = cells.filter(
                        cell -> cell.isGet() && cell.seen().outcome().isRefusal())
                .filter(cell -> cell.caller() == null || cell.seen().outcome() != Outcome.UNAUTHORIZED)
                .filter(cell -> tried.add(List.of(cell.endpoint().name(), cell.caller() == null)));
        return firstAccepted(check, refused, "no GET is refused", cell -> {
            Observation seen =
                    replayer.asCaller(cell, change.apply(cell.request())).seen();
            boolean accepted = seen.outcome().isAllowed()
                    && replayer.asCaller(cell, cell.request()).seen().outcome().isRefusal();
            return result(
                    check,
                    accepted,
                    cell,
                    seen,
                    "as " + cell.column() + ", whose GET gets " + cell.seen().outcome());
        });
    }

    private static CheckResult firstAccepted(
            AppCheck check, Stream<SentCell> cells, String whyNone, Function<SentCell, CheckResult> attempt) {
        CheckResult result = CheckResult.untried(check, whyNone);
        for (SentCell cell : cells.toList()) {
            CheckResult next = attempt.apply(cell);
            if (next.accepted()) {
                return next;
            }
            result = result.wasTried() ? result : next;
        }
        return result;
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
