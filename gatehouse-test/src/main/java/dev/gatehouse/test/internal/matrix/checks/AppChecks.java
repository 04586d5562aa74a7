package dev.gatehouse.test.internal.matrix.checks;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.RequestSender;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;

/** Runs each check once per filter chain and, where a token matters, once per issuer. */
public final class AppChecks {
    /** Where a check ran. The issuer is empty if none matters. */
    private record Placed(String chain, String issuer, CheckResult result) {}

    private final Replayer replayer;
    private final BypassChecks bypasses;
    private final Map<String, Caller> callers;
    private final List<Placed> results = new ArrayList<>();

    /** {@code callAgain} builds and sends a column's own request anew, with the objects that it needs. */
    public AppChecks(
            RequestSender sender,
            IssuerStubs issuers,
            Map<String, Caller> callers,
            BiFunction<AppEndpoint, String, Observation> callAgain,
            Environment settings) {
        this.replayer = new Replayer(sender, issuers, callAgain);
        this.bypasses = new BypassChecks(replayer, queryParameters(settings));
        this.callers = callers;
    }

    /** Returns the usual names of a token in the query, and those that the starter is configured to read. */
    private static List<String> queryParameters(Environment settings) {
        Bindable<List<Map<String, Object>>> sources = Bindable.of(ResolvableType.forClassWithGenerics(
                List.class, ResolvableType.forClassWithGenerics(Map.class, String.class, Object.class)));
        Stream<String> configured =
                Binder.get(settings).bind("gatehouse.token-sources", sources).orElseGet(List::of).stream()
                        .flatMap(source -> Stream.ofNullable(source.get("query")))
                        .map(Object::toString);
        return Stream.concat(Stream.of("access_token", "token"), configured)
                .distinct()
                .toList();
    }

    /** Sends the requests of these answers again, in other ways. Every check has at least one result, and what
     * was tried comes before what was not. */
    public List<CheckResult> run(List<EndpointAnswers> answers) {
        answers.stream()
                .flatMap(this::sentCells)
                .collect(Collectors.groupingBy(SentCell::chain, TreeMap::new, Collectors.toList()))
                .forEach(this::checkChain);
        return Stream.of(AppCheck.values()).flatMap(this::named).toList();
    }

    private Stream<SentCell> sentCells(EndpointAnswers row) {
        return row.cells().entrySet().stream()
                .flatMap(cell -> Stream.ofNullable(cell.getValue().request())
                        .filter(request ->
                                request.method().equals(row.endpoint().method()))
                        .map(request -> new SentCell(
                                row, cell.getKey(), callers.get(cell.getKey()), cell.getValue(), request)));
    }

    private void checkChain(String chain, List<SentCell> cells) {
        cells.stream()
                .filter(SentCell::neededItsToken)
                .collect(Collectors.groupingBy(
                        cell -> replayer.issuerOf(cell.signedIn()).name(), TreeMap::new, Collectors.toList()))
                .forEach((issuer, signedIn) -> {
                    List<SentCell> best = mostPromising(signedIn);
                    Stream.concat(
                                    new TokenChecks(replayer, best).run().stream(),
                                    Stream.of(bypasses.queryToken(signedIn), bypasses.cookie(best)))
                            .forEach(result -> results.add(new Placed(chain, issuer, result)));
                });
        Stream.of(bypasses.head(cells), bypasses.trailingSlash(cells), bypasses.foreignOrigin(cells))
                .forEach(result -> results.add(new Placed(chain, "", result)));
    }

    /** Reads come before writes. Among them, endpoints that many callers reach, and that need no id, come first. */
    private static List<SentCell> mostPromising(List<SentCell> cells) {
        Map<String, Long> allowed = cells.stream()
                .collect(Collectors.groupingBy(cell -> cell.endpoint().name(), Collectors.counting()));
        return cells.stream()
                .sorted(Comparator.comparing((SentCell cell) -> !cell.request().isSafe())
                        .thenComparing(
                                cell -> -allowed.getOrDefault(cell.endpoint().name(), 0L))
                        .thenComparing(cell -> cell.endpoint().name().contains("{")))
                .toList();
    }

    /** A check that is refused everywhere has one row. Otherwise each place has its own, so that a reason excuses one. */
    private Stream<CheckResult> named(AppCheck check) {
        List<Placed> all = results.stream()
                .filter(placed -> placed.result().check() == check)
                .toList();
        List<Placed> tried =
                all.stream().filter(placed -> placed.result().wasTried()).toList();
        if (all.isEmpty()) {
            return Stream.of(CheckResult.untried(check, "no endpoint is closed to anonymous and open to a caller"));
        }
        boolean anyAccepted = tried.stream().anyMatch(placed -> placed.result().accepted());
        Stream<CheckResult> rows = anyAccepted
                ? tried.stream().map(placed -> qualified(placed, tried))
                : tried.stream().limit(1).map(Placed::result);
        Stream<CheckResult> doubts = all.stream()
                .filter(placed -> !placed.result().doubts().isEmpty())
                .map(placed -> new Placed(
                        placed.chain(),
                        placed.issuer(),
                        CheckResult.untried(check, placed.result().doubts())))
                .map(placed -> qualified(placed, all));
        return Stream.concat(rows, doubts);
    }

    private static CheckResult qualified(Placed placed, List<Placed> among) {
        boolean chains = among.stream().map(Placed::chain).distinct().count() > 1;
        boolean issuers = among.stream().map(Placed::issuer).distinct().count() > 1;
        return placed.result()
                .qualified(Stream.of(chains ? placed.chain() : "", issuers ? placed.issuer() : "")
                        .filter(qualifier -> !qualifier.isEmpty())
                        .toList());
    }
}
