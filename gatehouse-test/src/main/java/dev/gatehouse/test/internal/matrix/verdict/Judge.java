package dev.gatehouse.test.internal.matrix.verdict;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import dev.gatehouse.test.internal.matrix.endpoints.StaticFiles;
import dev.gatehouse.test.internal.matrix.guards.Guard;
import dev.gatehouse.test.internal.matrix.guards.MethodSecurityTrace;
import dev.gatehouse.test.internal.matrix.guards.SkippedCheck;
import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.http.Exchange;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.security.access.AccessDeniedException;

/**
 * Decides what an answer proves about access.
 *
 * <p>A refusal or a success speaks for itself, provided that it came from the right endpoint. Where the handler is
 * guarded, a success must also have got past that guard, as an exception handler may answer 200. Any other 4xx is "allow"
 * only on evidence: the request met its handler, and every guard that the handler can call has let it through. Where
 * the handler can call no guard, no evidence of that kind exists, so the status must be one about the data, which
 * Spring does not give before it calls a handler.
 */
final class Judge {
    private static final Set<Integer> ABOUT_THE_DATA = Set.of(404, 409, 410, 412);
    private static final Pattern LOGIN_PAGE =
            Pattern.compile("(?i).*(/(log-?in|sign-?in)/?|/oauth2/authorization/.+|/saml2/authenticate.*)");
    private static final int NAMED_GUARDS = 3;

    private final AppEndpoint endpoint;
    private final Set<Object> knownHandlers;
    private final Exchange exchange;
    private final MethodSecurityTrace trace;

    Judge(AppEndpoint endpoint, Set<Object> knownHandlers, Exchange exchange, MethodSecurityTrace trace) {
        this.endpoint = endpoint;
        this.knownHandlers = knownHandlers;
        this.exchange = exchange;
        this.trace = trace;
    }

    Observation judge(AppReply reply) {
        if (wentAstray()) {
            return seen(
                    Outcome.UNDECIDED,
                    exchange.request() + " went to another handler, at "
                            + exchange.pattern().orElse("/**"));
        }
        int status = reply.status();
        if (status == 0) {
            return unanswered(reply);
        }
        if (status == 401 || status == 403) {
            return refused(reply);
        }
        String answer = exchange.request() + " answered " + status;
        Optional<String> location = reply.header(HttpHeaders.LOCATION).filter(target -> status / 100 == 3);
        if (location.isPresent() && isLogin(location.get())) {
            return seen(Outcome.LOGIN, "redirected to " + clean(pathOf(location.get())));
        }
        if (exchange.handler().isPresent() && refuser().isPresent()) {
            String note = status >= 500
                    ? "; the app's exception handling turns this denial into " + status + ", where 403 is usual"
                    : "";
            return seen(Outcome.DENIED, answer + ", after " + refuser().get() + " refused" + note, refusingGuard());
        }
        if (status >= 500 || exchange.handler().isEmpty()) {
            String symptom = (status >= 500 ? "" : " before it met its handler") + detail(reply);
            return seen(
                    Outcome.UNDECIDED,
                    answer + symptom,
                    reply.failure().isPresent() || status < 500 ? status + symptom : "");
        }
        if (status >= 400) {
            return failed(answer, reply);
        }
        return trace.unreachedHandler()
                .map(guard -> before(answer, List.of(guard.toString()), reply))
                .orElseGet(() -> allowed(answer));
    }

    /** Whether a request with no answer yet is a stream that has passed every check. */
    boolean isOpenStream() {
        boolean declared = endpoint.handler().returnsStream()
                || endpoint.conditions().all().stream()
                        .anyMatch(condition -> condition.name().equalsIgnoreCase(HttpHeaders.ACCEPT)
                                && Exchange.isStream(String.valueOf(condition.value())));
        return (declared || exchange.isStream())
                && exchange.handler().isPresent()
                && exchange.failure().isEmpty()
                && trace.refusedBy().isEmpty()
                && trace.pending().isEmpty();
    }

    /** Whether the reply's exception came from within the handler, and no method security was left to pass. */
    boolean wasThrownByHandler(AppReply reply) {
        Method method = endpoint.handler().method();
        return method != null
                && trace.pending().isEmpty()
                && reply.failure().stream()
                        // Reactor moves the frames to a suppressed exception.
                        .flatMap(failure -> Stream.concat(Stream.of(failure), Stream.of(failure.getSuppressed())))
                        .flatMap(failure -> Stream.of(failure.getStackTrace()))
                        .anyMatch(frame -> frame.getMethodName().equals(method.getName())
                                && frame.getClassName()
                                        .equals(method.getDeclaringClass().getName()));
    }

    /** Whether the app chose another handler than the endpoint's. */
    boolean wentAstray() {
        return exchange.handler().map(Handler::new).filter(met -> !isOwn(met)).isPresent();
    }

    /** A filter wraps a handler function in a new one, so an unknown function is told by its pattern alone. */
    private boolean isOwn(Handler met) {
        Handler own = endpoint.handler();
        if (own.method() == null && StaticFiles.serves(own)) {
            return met.identity().equals(own.identity());
        }
        boolean samePattern = exchange.pattern()
                .map(pattern -> pattern.startsWith("/") ? pattern : "/" + pattern)
                .orElse("/**")
                .equals(endpoint.path().pattern());
        boolean wrapped = own.method() == null && met.method() == null && !knownHandlers.contains(met.identity());
        return samePattern && (wrapped || met.identity().equals(own.identity()));
    }

    private Optional<String> refuser() {
        return trace.refusedBy()
                .map(guard -> "method security on " + guard)
                .or(() -> exchange.failure()
                        .filter(failure -> failure instanceof AccessDeniedException
                                || failure.getCause() instanceof AccessDeniedException)
                        .map(failure -> "the handler"));
    }

    private String refusingGuard() {
        return trace.refusedBy().map(Guard::toString).orElse("");
    }

    private Observation refused(AppReply reply) {
        String reason = "refused by "
                + refuser().orElse(exchange.handler().isPresent() ? "the handler" : "the filter chain")
                + exchange.refusal()
                        .or(() -> reply.header(HttpHeaders.WWW_AUTHENTICATE))
                        .map(challenge -> ": " + clean(challenge))
                        .orElse("");
        return reply.status() == 401
                ? seen(Outcome.UNAUTHORIZED, reason, reason)
                : seen(Outcome.FORBIDDEN, reason, refusingGuard());
    }

    private Observation failed(String answer, AppReply reply) {
        List<String> pending = trace.pending();
        if (!pending.isEmpty()) {
            return before(answer, pending, reply);
        }
        if (trace.allPassed()) {
            return allowed(answer);
        }
        return ABOUT_THE_DATA.contains(reply.status())
                ? allowed(answer + " from a handler that calls no method security")
                : seen(Outcome.UNDECIDED, answer + ", which does not show that the handler ran" + detail(reply));
    }

    private Observation before(String answer, List<String> guards, AppReply reply) {
        return seen(
                Outcome.UNDECIDED,
                answer + " before method security on " + some(guards) + " had its turn" + detail(reply));
    }

    private Observation unanswered(AppReply reply) {
        if (isOpenStream()) {
            return allowed(exchange.request() + " opened a silent stream");
        }
        String cause = reply.failure().isPresent() ? detail(reply) : " in time";
        return seen(Outcome.UNDECIDED, exchange.request() + " gave no answer" + cause);
    }

    private Observation allowed(String answer) {
        List<String> passed = trace.passed();
        // A handler function's guards are known only per class, which would name those of its neighbours.
        List<String> pending = endpoint.handler().method() == null ? List.of() : trace.pending();
        Optional<SkippedCheck> skipped = trace.skipped().stream().findFirst();
        return seen(
                Outcome.ALLOW,
                answer
                        + (passed.isEmpty() ? "" : "; passed method security on " + some(passed))
                        + (pending.isEmpty() ? "" : "; not seen to pass " + some(pending))
                        + skipped.map(check -> "; " + check + ". " + check.fix())
                                .orElse(""),
                skipped.map(SkippedCheck::fix).orElse(""));
    }

    /** A redirect to the same path, as from HTTP to HTTPS, says nothing about the caller. */
    private boolean isLogin(String location) {
        String path = pathOf(location);
        String own = exchange.request().uri().getRawPath();
        if (path.replaceFirst("/$", "").equals(own.replaceFirst("/$", ""))) {
            return false;
        }
        return exchange.handler().isEmpty()
                || refuser().isPresent()
                || LOGIN_PAGE.matcher(path).matches();
    }

    private static String pathOf(String location) {
        return location.replaceFirst("^[A-Za-z]+://[^/]*", "").replaceFirst("[?#;].*", "");
    }

    private static String some(List<String> guards) {
        return SafeText.some(guards, NAMED_GUARDS);
    }

    private Observation seen(Outcome outcome, String reason) {
        return seen(outcome, reason, "");
    }

    private Observation seen(Outcome outcome, String reason, String cause) {
        return new Observation(outcome, reason, "", exchange.request(), "", cause, exchange.chain());
    }

    private String detail(AppReply reply) {
        String detail = reply.failure().map(SafeText::describe).orElseGet(reply::body);
        return detail.isBlank() ? "" : " (" + clean(detail) + ")";
    }

    private String clean(String text) {
        return SafeText.line(exchange.withoutCredentials(text));
    }
}
