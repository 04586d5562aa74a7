package dev.gatehouse.test.internal.matrix.report;

import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.internal.matrix.checks.CheckResult;
import dev.gatehouse.test.internal.matrix.findings.Finding;
import dev.gatehouse.test.internal.matrix.findings.Findings;
import dev.gatehouse.test.internal.matrix.report.Comparison.Cell;
import dev.gatehouse.test.internal.matrix.report.Comparison.Check;
import dev.gatehouse.test.internal.matrix.report.Comparison.Row;
import dev.gatehouse.test.internal.matrix.report.Comparison.State;
import dev.gatehouse.test.internal.matrix.table.Format;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.table.TableFile;
import dev.gatehouse.test.internal.matrix.table.TableFile.CheckRow;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.SafeText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicNode;
import org.opentest4j.AssertionFailedError;

/**
 * Shows a comparison to JUnit. Each message stands alone, since build tools number dynamic tests and drop names. Of the
 * cells that fail for one cause, only the first is a test, and it names the others.
 */
public final class DynamicTests {
    private static final int NAMED_OTHERS = 12;

    private record Failure(Row row, Cell cell) {
        String name() {
            return row.name() + " as " + cell.name();
        }
    }

    private final Comparison comparison;
    private final FailureText text;
    private final Map<Object, List<Failure>> byCause = new HashMap<>();
    private final List<Row> withoutRows;

    public DynamicTests(Comparison comparison, MatrixFiles files) {
        this.comparison = comparison;
        this.text = new FailureText(files);
        for (Row row : comparison.rows()) {
            row.requests()
                    .filter(Cell::fails)
                    .forEach(cell -> byCause.computeIfAbsent(causeOf(row, cell), cause -> new ArrayList<>())
                            .add(new Failure(row, cell)));
        }
        // With no table at all, the file's own failure says so once.
        withoutRows = comparison.rows().stream()
                .filter(row -> row.reviewed() == null && comparison.hasTable())
                .toList();
    }

    public Stream<DynamicNode> stream() {
        return Stream.of(
                        Stream.<DynamicNode>of(dynamicTest(comparison.file(), this::verifyFile)),
                        comparison.rows().stream().map(this::row),
                        comparison.checks().stream().filter(this::isOwnTest).map(this::check),
                        oldFormat(),
                        comparison.run().coverage().unlisted().stream().map(DynamicTests::unchecked))
                .flatMap(nodes -> nodes);
    }

    private static Object causeOf(Row row, Cell cell) {
        Observation seen = cell.seen();
        if (cell.flaw() != null) {
            return seen.outcome().isRefusal() ? List.of(cell.flaw(), seen.outcome()) : cell.flaw();
        }
        if (seen.cause().isEmpty()) {
            return cell.state() == State.UNDECIDED
                    ? row.name()
                    : Arrays.asList(row.name(), cell.expected(), seen.outcome());
        }
        // A 401 is about one caller's token.
        return seen.outcome() == Outcome.UNAUTHORIZED ? List.of(cell.name(), seen.cause()) : seen.cause();
    }

    private void verifyFile() {
        List<String> body = new ArrayList<>(comparison.problems());
        if (body.isEmpty()) {
            return;
        }
        if (!comparison.hasTable()) {
            boolean needsReasons = !comparison.checks().stream().allMatch(Check::passes);
            body.set(
                    0,
                    body.get(0) + " " + comparison.run().summary()
                            + (needsReasons ? " A check that is accepted passes only with a reason in its row." : ""));
        }
        throw new AssertionFailedError(text.of(comparison.openFindings(), body, true));
    }

    private DynamicNode row(Row row) {
        List<DynamicNode> tests = new ArrayList<>();
        if (!withoutRows.isEmpty() && withoutRows.get(0).name().equals(row.name())) {
            tests.add(dynamicTest(row.name() + " has a row", this::failWithoutRows));
        }
        row.requests().forEach(cell -> {
            String name = row.name() + " as " + cell.name();
            List<Failure> failures = cell.fails() ? byCause.get(causeOf(row, cell)) : null;
            if (failures == null
                    ? cell.state() == State.MATCHES
                    : failures.get(0).name().equals(name)) {
                tests.add(dynamicTest(name, () -> verify(failures)));
            }
        });
        return dynamicContainer(row.name(), tests);
    }

    private void failWithoutRows() {
        List<String> body = withoutRows.stream()
                .map(row -> row.name() + " (" + row.answers().endpoint().handler() + ") has no row in "
                        + comparison.file() + ". Seen: "
                        + row.cells().stream()
                                .map(cell -> cell.name() + ": " + cell.seen().outcome())
                                .collect(Collectors.joining(", "))
                        + ".")
                .toList();
        throw new AssertionFailedError(
                text.of(findingsIn(withoutRows.stream().flatMap(row -> row.cells().stream())), body, true));
    }

    private void verify(@Nullable List<Failure> failures) {
        if (failures == null) {
            return;
        }
        Failure first = failures.get(0);
        Cell cell = first.cell();
        Observation seen = cell.seen();
        TableFile.Row reviewed = cell.flaw() == null ? first.row().reviewed() : null;
        boolean undecided = cell.state() == State.UNDECIDED && cell.flaw() == null;
        List<String> body = new ArrayList<>();
        body.add(first.name()
                + (undecided
                        ? " is undecided"
                        : ": expected " + cell.expected() + place(reviewed) + ", seen " + seen.outcome())
                + ": " + seen.reason() + "."
                + (seen.untried().isEmpty() ? "" : " Ownership is untried: " + seen.untried() + "."));
        if (failures.size() > 1) {
            List<String> others = failures.stream().skip(1).map(Failure::name).toList();
            body.add("The same cause fails " + RunResults.count(others.size(), "more request") + ": "
                    + SafeText.some(others, NAMED_OTHERS) + ".");
        }
        body.add(cell.flaw() == null ? seen.advice() : adviceOn(cell.flaw(), seen));
        String message = text.of(
                findingsIn(failures.stream().map(Failure::cell).filter(each -> each.flaw() == null)),
                body,
                reviewed != null && !undecided);
        throw undecided
                ? new AssertionFailedError(message)
                : new AssertionFailedError(
                        message, String.valueOf(cell.expected()), seen.outcome().toString());
    }

    private String place(TableFile.@Nullable Row reviewed) {
        return reviewed == null ? "" : " (" + comparison.file() + ", line " + reviewed.line() + ")";
    }

    private static String adviceOn(Flaw flaw, Observation seen) {
        return (seen.outcome().isRefusal() ? "" : "Likely fix: " + Findings.fixFor(flaw) + ".\n")
                + "If the app does this on purpose, add .excludeFlaw(Flaw." + flaw + ") to the matrix.";
    }

    private List<Finding> findingsIn(Stream<Cell> cells) {
        Set<Observation> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        cells.forEach(cell -> seen.add(cell.seen()));
        return comparison.openFindings().stream()
                .filter(finding -> seen.contains(finding.evidence()))
                .toList();
    }

    /** An accepted check is left to the failure of the missing table, or to that of the flaw which explains it. */
    private boolean isOwnTest(Check check) {
        Flaw flaw = check.result().check().explainedBy();
        boolean explained = check.result().accepted() && flaw != null && byCause.containsKey(flaw);
        return comparison.hasTable() && (check.passes() || !explained);
    }

    private DynamicNode check(Check check) {
        return dynamicTest(check.result().name(), () -> {
            if (!check.passes()) {
                throw new AssertionFailedError(text.of(List.of(), whyItFails(check), !hasSameResult(check)));
            }
        });
    }

    private List<String> whyItFails(Check check) {
        CheckResult result = check.result();
        CheckRow reviewed = check.reviewed();
        String place = reviewed == null ? "" : " (" + comparison.file() + ", line " + reviewed.line() + ")";
        if (!result.accepted()) {
            return List.of(result.name() + ": expected accepted" + place + ", seen refused: "
                    + result.seen().reason() + ".");
        }
        return List.of(
                result.name()
                        + (hasSameResult(check)
                                ? " is accepted, and its row gives no reason" + place
                                : ": expected refused" + place + ", seen accepted")
                        + ": " + result.seen().reason() + ".",
                result.check().risk() + ". Likely fix: " + result.check().fix() + ".",
                "If the app does this on purpose, say why in the table of checks: | " + result.name()
                        + " | accepted | the reason |");
    }

    private static boolean hasSameResult(Check check) {
        return check.reviewed() != null
                && check.reviewed().accepted() == check.result().accepted();
    }

    private Stream<DynamicNode> oldFormat() {
        String how = comparison.file() + " has format 1, so the matrix builds no request bodies, tries no ownership and"
                + " runs no checks of the whole app. To move to format 2, make this the file's first line, run the"
                + " test, and review what changes:\n" + Format.MARKER;
        return comparison.format() == Format.ONE
                ? Stream.of(dynamicTest(comparison.file() + " can move to format 2", () -> Assumptions.abort(how)))
                : Stream.empty();
    }

    private static DynamicNode unchecked(String description) {
        return dynamicTest(
                "not listed: " + description,
                () -> Assumptions.abort(description + " cannot be listed, so the matrix does not check it."));
    }
}
