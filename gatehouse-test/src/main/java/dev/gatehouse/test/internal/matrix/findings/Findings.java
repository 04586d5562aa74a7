package dev.gatehouse.test.internal.matrix.findings;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.matrix.checks.AppCheck;
import dev.gatehouse.test.internal.matrix.checks.CheckResult;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import dev.gatehouse.test.internal.matrix.guards.SkippedCheck;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.FlawAnswer;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.SafeText;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.bind.annotation.RequestMapping;

/** Reads a run for what a reviewer would easily accept, and should not. */
public final class Findings {
    private static final Set<String> WRITES = Set.of("POST", "PUT", "PATCH", "DELETE");

    /** Whoever signs in, signs up or has lost a password has no token yet. A search is a read, even by POST. */
    private static final Pattern PUBLIC_BY_NATURE = Pattern.compile(
            "(?i).*/(log-?(in|out)|sign-?(in|up|out)|auth|authenticate"
                    + "|register|registration|activate|verify|confirm|token|refresh|(refresh|verify|confirm)-?(token|email)"
                    + "|(forgot|reset)-?password|password[-/]?(reset|forgot)|search)(/(init|finish|request|confirm))?/?");

    private static final Pattern SENSITIVE_ACTUATOR =
            Pattern.compile(".*?/(auditevents|beans|caches|conditions|configprops"
                    + "|env|flyway|gateway|heapdump|httpexchanges|liquibase|logfile|loggers|mappings|quartz|refresh|restart"
                    + "|scheduledtasks|sessions|shutdown|startup|threaddump)(/.*)?");

    private final Map<String, Caller> callers;
    private final Function<Handler, Set<SkippedCheck>> skippedBehind;
    private final Map<String, EndpointAnswers> reads = new HashMap<>();
    private final Map<Object, Finding> byCause = new LinkedHashMap<>();

    private Findings(Map<String, Caller> callers, Function<Handler, Set<SkippedCheck>> skippedBehind) {
        this.callers = callers;
        this.skippedBehind = skippedBehind;
    }

    /** Returns the findings, worst first. */
    public static List<Finding> in(
            List<EndpointAnswers> answers,
            List<CheckResult> checks,
            Map<String, Caller> callers,
            Function<Handler, Set<SkippedCheck>> skippedBehind) {
        Findings findings = new Findings(callers, skippedBehind);
        answers.stream()
                .filter(row -> row.endpoint().method().equals("GET"))
                .forEach(row -> findings.reads.putIfAbsent(shapeOf(row.endpoint()), row));
        answers.forEach(findings::inspect);
        checks.forEach(findings::inspect);
        return findings.byCause.values().stream()
                .sorted(Comparator.comparing(finding -> -finding.rule().severity()))
                .toList();
    }

    private void inspect(EndpointAnswers row) {
        if (row.endpoint().handler().isActuator()) {
            openActuator(row);
        } else if (!isPublicByNature(row.endpoint())) {
            anonymousWrite(row);
            anonymousPreferred(row);
        }
        widerWrite(row);
        skippedChecks(row);
        for (FlawAnswer answer : row.flaws()) {
            if (answer.seen().outcome().isAllowed()) {
                FindingRule rule = FindingRule.of(answer.flaw());
                add(rule, rule, rule.title(), fixFor(answer.flaw()), row.endpoint(), answer.seen());
            }
        }
    }

    private void inspect(CheckResult result) {
        if (result.accepted() && result.endpoint() != null) {
            AppCheck check = result.check();
            String what = result.name() + " is accepted. " + check.risk();
            byCause.put(
                    result.name(),
                    new Finding(
                            FindingRule.of(check),
                            what,
                            check.fix(),
                            result.endpoint(),
                            result.seen(),
                            result.others()));
        }
    }

    private void anonymousWrite(EndpointAnswers row) {
        AppEndpoint endpoint = row.endpoint();
        EndpointAnswers read = reads.get(shapeOf(endpoint));
        // A mapping that names no method, such as a redirect, has rows for writes that it does not mean.
        boolean alsoReads = read != null
                && read.endpoint()
                        .handler()
                        .identity()
                        .equals(endpoint.handler().identity())
                && namesNoMethod(endpoint.handler());
        if (WRITES.contains(endpoint.method()) && !alsoReads) {
            allowed(row, EndpointAnswers.ANONYMOUS)
                    .ifPresent(seen -> add(
                            FindingRule.ANONYMOUS_WRITE,
                            endpoint.name() + " is open to anonymous",
                            "Require a token for it, and narrow the public route to GET",
                            endpoint,
                            seen));
        }
    }

    private static boolean namesNoMethod(Handler handler) {
        Method method = handler.method();
        if (method == null) {
            return false;
        }
        RequestMapping mapping = AnnotatedElementUtils.findMergedAnnotation(method, RequestMapping.class);
        return mapping == null || mapping.method().length == 0;
    }

    /** A 401 only says that a token is of no use here, which a public endpoint may well say. */
    private void anonymousPreferred(EndpointAnswers row) {
        List<String> refused = row.cells().entrySet().stream()
                .filter(cell -> cell.getValue().outcome() == Outcome.FORBIDDEN
                        || cell.getValue().outcome() == Outcome.DENIED)
                .map(Map.Entry::getKey)
                .toList();
        allowed(row, EndpointAnswers.ANONYMOUS)
                .filter(seen -> !refused.isEmpty())
                .ifPresent(seen -> add(
                        FindingRule.ANONYMOUS_PREFERRED,
                        row.endpoint().name() + " lets anonymous in and refuses " + SafeText.some(refused, 3),
                        "Require a token, since a check that is made only when there is one is passed by leaving it out",
                        row.endpoint(),
                        seen));
    }

    private void openActuator(EndpointAnswers row) {
        Matcher sensitive = SENSITIVE_ACTUATOR.matcher(row.endpoint().path().plain());
        if (!sensitive.matches()) {
            return;
        }
        String id = sensitive.group(1);
        row.cells().keySet().stream()
                .filter(column ->
                        hasNoRights(callers.get(column)) && allowed(row, column).isPresent())
                .findFirst()
                .ifPresent(column -> add(
                        List.of(id, column),
                        FindingRule.OPEN_ACTUATOR,
                        "The actuator's " + id + " endpoint is open to "
                                + (callers.containsKey(column) ? column + ", who has no scope or role" : column),
                        "Require a role for it, or take it out of management.endpoints.web.exposure.include",
                        row.endpoint(),
                        allowed(row, column).orElseThrow()));
    }

    private static boolean hasNoRights(@Nullable Caller caller) {
        if (caller == null) {
            return true;
        }
        CallerParts parts = CallerParts.of(caller);
        return parts.scopes().isEmpty()
                && parts.roles().isEmpty()
                && parts.claims().isEmpty();
    }

    private void widerWrite(EndpointAnswers row) {
        EndpointAnswers read = WRITES.contains(row.endpoint().method()) ? readOfSameObject(row.endpoint()) : null;
        if (read == null) {
            return;
        }
        row.cells().forEach((column, write) -> {
            Observation reading = read.cells().get(column);
            if (reading != null && write.outcome().reachesFurtherThan(reading.outcome())) {
                add(
                        FindingRule.WIDER_WRITE,
                        row.endpoint().name() + " as " + column + " is " + write.outcome() + ", while "
                                + read.endpoint().name() + " is " + reading.outcome(),
                        "Look the object up by its owner for the write, as the read does",
                        row.endpoint(),
                        write);
            }
        });
    }

    /** For {@code POST /orders/{id}/cancel}, that is {@code GET /orders/{id}}. */
    private @Nullable EndpointAnswers readOfSameObject(AppEndpoint write) {
        for (String path = shapeOf(write); path.contains("{"); path = path.substring(0, path.lastIndexOf('/'))) {
            if (reads.containsKey(path)) {
                return reads.get(path);
            }
        }
        return reads.get(shapeOf(write).replaceFirst("/\\{}.*", ""));
    }

    private void skippedChecks(EndpointAnswers row) {
        row.cells().values().stream()
                .filter(seen -> seen.outcome().isAllowed())
                .findFirst()
                .ifPresent(seen -> skippedBehind
                        .apply(row.endpoint().handler())
                        .forEach(skipped -> add(
                                skipped.fix(),
                                FindingRule.SKIPPED_CHECK,
                                skipped.toString(),
                                skipped.fix(),
                                row.endpoint(),
                                // No cell of the table can accept this, so the evidence is not the cell's own
                                // observation.
                                seen.withOutcome(seen.outcome(), seen.reason()))));
    }

    private static boolean isPublicByNature(AppEndpoint endpoint) {
        return endpoint.method().equals("POST")
                && PUBLIC_BY_NATURE.matcher(endpoint.path().plain()).matches();
    }

    private static Optional<Observation> allowed(EndpointAnswers row, String column) {
        return Optional.ofNullable(row.cells().get(column))
                .filter(seen -> seen.outcome().isAllowed());
    }

    private static String shapeOf(AppEndpoint endpoint) {
        return endpoint.path().plain().replaceAll("\\{[^}]*}", "{}");
    }

    /** Returns what most likely lets a token with this flaw in. */
    public static String fixFor(Flaw flaw) {
        return switch (flaw) {
            case WRONG_AUDIENCE -> "Check the audience, as with spring.security.oauth2.resourceserver.jwt.audiences";
            case WRONG_ISSUER -> "Check the issuer, as with issuer-uri or JwtValidators.createDefaultWithIssuer";
            case EXPIRED, NOT_YET_VALID -> "Keep JwtTimestampValidator among the decoder's validators";
            case UNSIGNED, BAD_SIGNATURE, UNKNOWN_KEY -> "Verify the signature before any claim is read";
        };
    }

    private void add(FindingRule rule, String what, String fix, AppEndpoint endpoint, Observation evidence) {
        add(List.of(rule, endpoint.name()), rule, what, fix, endpoint, evidence);
    }

    private void add(
            Object cause, FindingRule rule, String what, String fix, AppEndpoint endpoint, Observation evidence) {
        Finding first = byCause.computeIfAbsent(
                cause, key -> new Finding(rule, what, fix, endpoint, evidence, new ArrayList<>()));
        List<String> others = first.others();
        if (!first.endpoint().equals(endpoint)
                && (others.isEmpty() || !others.get(others.size() - 1).equals(endpoint.name()))) {
            others.add(endpoint.name());
        }
    }
}
