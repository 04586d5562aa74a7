package dev.gatehouse.test.internal.matrix.verdict;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import dev.gatehouse.test.internal.matrix.guards.MethodSecurityTrace;
import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.http.Exchange;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;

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

    private final AppEndpoint endpoint;
    private final Set<Object> knownHandlers;

    Judge(AppEndpoint endpoint, Set<Object> knownHandlers) {
        this.endpoint = endpoint;
        this.knownHandlers = knownHandlers;
    }

    Observation judge(Exchange exchange, MethodSecurityTrace trace) {
        Observation seen = decide(exchange, trace);
        return new Observation(seen.outcome(), seen.reason(), exchange.request());
    }

    private Observation decide(Exchange exchange, MethodSecurityTrace trace) {
        AppReply head = exchange.reply();
        if (exchange.handler().isPresent() && !metOwnHandler(exchange)) {
            return undecided(exchange.request() + " went to another handler, at "
                    + exchange.pattern().orElse("/**"));
        }
        if (head.status() == 0) {
            return unanswered(exchange, trace);
        }
        int status = head.status();
        String answer = exchange.request() + " answered " + status
                + trace.refusedBy()
                        .map(guard -> ", after method security on " + guard + " refused")
                        .orElse("");
        if (status == 401 || status == 403) {
            return decided(status == 401 ? Outcome.UNAUTHORIZED : Outcome.FORBIDDEN, refusal(exchange, head, trace));
        }
        if (status >= 500) {

            return undecided(answer + detail(exchange));
        }
        Optional<String> location = head.header(HttpHeaders.LOCATION).filter(target -> status / 100 == 3);
        if (location.isPresent() && isLogin(location.get(), exchange, trace)) {
            return decided(Outcome.LOGIN, "redirected to " + clean(pathOf(location.get()), exchange));
        }
        if (exchange.handler().isEmpty()) {
            return undecided(answer + " before it met its handler" + detail(exchange));
        }
        if (trace.refusedBy().isPresent()) {
            return decided(Outcome.DENIED, answer);
        }
        if (status >= 400) {
            return failed(answer, status, exchange, trace);
        }
        return trace.unreachedHandler()
                .map(guard -> undecided(before(answer, guard.toString(), exchange)))
                .orElseGet(() -> decided(Outcome.ALLOW, answer + evidence(trace)));
    }

    /** Whether a request with no answer yet is a stream that has passed every check. */
    boolean isOpenStream(Exchange exchange, MethodSecurityTrace trace) {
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

    private Observation failed(String answer, int status, Exchange exchange, MethodSecurityTrace trace) {

        List<String> pending = trace.pending();
        if (!pending.isEmpty()) {
            return undecided(before(answer, String.join(", ", pending), exchange));
        }
        if (trace.allPassed()) {
            return decided(Outcome.ALLOW, answer + evidence(trace));
        }
        return ABOUT_THE_DATA.contains(status)
                ? decided(Outcome.ALLOW, answer + " from a handler that calls no method security")
                : undecided(answer + ", which does not show that the handler ran" + detail(exchange));
    }

    private static String before(String answer, String guards, Exchange exchange) {
        return answer + " before method security on " + guards + " had its turn" + detail(exchange);
    }

    private Observation unanswered(Exchange exchange, MethodSecurityTrace trace) {
        if (isOpenStream(exchange, trace)) {
            return decided(Outcome.ALLOW, exchange.request() + " opened a silent stream" + evidence(trace));
        }
        String cause = exchange.failure().isPresent() ? detail(exchange) : " in time";
        return undecided(exchange.request() + " gave no answer" + cause);
    }

    /** A filter wraps a handler function in a new one, so an unknown function is told by its pattern alone. */
    private boolean metOwnHandler(Exchange exchange) {
        Handler met = new Handler(exchange.handler().orElseThrow());
        boolean samePattern = exchange.pattern()
                .map(pattern -> ("/" + pattern).replaceFirst("^//", "/"))
                .map(endpoint.path().pattern()::equals)
                .orElseGet(() -> endpoint.path().pattern().equals("/**"));
        boolean wrapped =
                endpoint.handler().method() == null && met.method() == null && !knownHandlers.contains(met.identity());
        return samePattern
                && (wrapped || met.identity().equals(endpoint.handler().identity()));
    }

    /** A redirect to the same path, as from HTTP to HTTPS, says nothing about the caller. */
    private static boolean isLogin(String location, Exchange exchange, MethodSecurityTrace trace) {
        String path = pathOf(location);
        String own = exchange.request().uri().getRawPath();
        if (path.replaceFirst("/$", "").equals(own.replaceFirst("/$", ""))) {
            return false;
        }
        return exchange.handler().isEmpty()
                || trace.refusedBy().isPresent()
                || LOGIN_PAGE.matcher(path).matches();
    }

    private static String pathOf(String location) {
        return location.replaceFirst("^[A-Za-z]+://[^/]*", "").replaceFirst("[?#;].*", "");
    }

    private String evidence(MethodSecurityTrace trace) {
        List<String> passed = trace.passed();
        // A handler function's guards are known only per class, which would name those of its neighbours.
        List<String> pending = endpoint.handler().method() == null ? List.of() : trace.pending();
        return (passed.isEmpty() ? "" : "; passed method security on " + String.join(", ", passed))
                + (pending.isEmpty() ? "" : "; not seen to pass " + String.join(", ", pending));
    }

    private static String refusal(Exchange exchange, AppReply head, MethodSecurityTrace trace) {
        String by = trace.refusedBy()
                .map(guard -> "method security on " + guard)
                .orElse(exchange.handler().isPresent() ? "the handler" : "the filter chain");
        return "refused by " + by
                + exchange.refusal()
                        .or(() -> head.header(HttpHeaders.WWW_AUTHENTICATE))
                        .map(reason -> ": " + clean(reason, exchange))
                        .orElse("");
    }

    private static Observation undecided(String reason) {
        return decided(Outcome.UNDECIDED, reason);
    }

    private static Observation decided(Outcome outcome, String reason) {
        return new Observation(outcome, reason, null);
    }

    private static String detail(Exchange exchange) {
        String detail = exchange.failure()
                .map(SafeText::describe)
                .orElseGet(() -> exchange.reply().body());
        return detail.isBlank() ? "" : " (" + clean(detail, exchange) + ")";
    }

    private static String clean(String text, Exchange exchange) {
        return SafeText.line(exchange.withoutCredentials(text));
    }
}
