package dev.gatehouse.test.internal.matrix.checks;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.RequestSender;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs each check once per filter chain and, where a token matters, once per issuer. */
public final class AppChecks {
    /** Where a check ran. The issuer is empty if none matters. */
    private record Placed(String chain, String issuer, CheckResult result) {}

    private final Replayer replayer;
    private final BypassChecks bypasses;
    private final Map<String, Caller> callers;
    private final List<Placed> results = new ArrayList<>();

    /** The hooks run before every request. */
    public AppChecks(RequestSender sender, IssuerStubs issuers, Map<String, Caller> callers, List<Runnable> hooks) {
        this.replayer = new Replayer(sender, issuers, hooks);
        this.bypasses = new BypassChecks(replayer);
        this.callers = callers;
    }

    /** Sends the requests of these answers again, in other ways. Every check has at least one result. */
    public List<CheckResult> run(List<EndpointAnswers> answers) {
        answers.stream()
                .flatMap(this::sentCells)
                .collect(Collectors.groupingBy(cell -> cell.seen().chain(), TreeMap::new, Collectors.toList()))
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

    /** Writes are sent again only where there is no read. Endpoints that many callers reach, with no id, come first. */
    private static List<SentCell> mostPromising(List<SentCell> cells) {
        boolean hasReads = cells.stream().anyMatch(cell -> cell.request().isSafe());
        Map<String, Long> allowed = cells.stream()
                .collect(Collectors.groupingBy(cell -> cell.endpoint().name(), Collectors.counting()));
        return cells.stream()
                .filter(cell -> cell.request().isSafe() || !hasReads)
                .sorted(Comparator.comparing((SentCell cell) ->
                                -allowed.getOrDefault(cell.endpoint().name(), 0L))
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
        if (tried.isEmpty()) {
            return Stream.of(
                    all.isEmpty()
                            ? CheckResult.untried(check, "no endpoint is closed to anonymous and open to a caller")
                            : all.get(0).result());
        }
        if (tried.stream().noneMatch(placed -> placed.result().accepted())) {
            return Stream.of(tried.get(0).result());
        }
        boolean chains = tried.stream().map(Placed::chain).distinct().count() > 1;
        boolean issuers = tried.stream().map(Placed::issuer).distinct().count() > 1;
        return tried.stream()
                .map(placed -> placed.result()
                        .qualified(Stream.of(chains ? placed.chain() : "", issuers ? placed.issuer() : "")
                                .filter(qualifier -> !qualifier.isEmpty())
                                .toList()));
    }
}
