package dev.gatehouse.test.internal.matrix;

import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.gatehouse.test.internal.matrix.Comparison.Check;
import dev.gatehouse.test.internal.matrix.Comparison.Row;
import dev.gatehouse.test.internal.matrix.Comparison.State;
import dev.gatehouse.test.internal.matrix.table.Format;
import dev.gatehouse.test.internal.matrix.table.TableFile;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicNode;
import org.opentest4j.AssertionFailedError;

/** Shows a comparison to JUnit. Each message stands alone, since build tools number dynamic tests and drop names. */
record DynamicTests(Comparison comparison, List<String> unlisted, MatrixFiles files) {

    Stream<DynamicNode> stream() {
        return Stream.of(
                        Stream.<DynamicNode>of(dynamicTest(comparison.file(), this::verifyFile)),
                        comparison.rows().stream().map(this::row),
                        oldFormat(),
                        unlisted.stream().map(DynamicTests::unchecked))
                .flatMap(nodes -> nodes);
    }

    private Stream<DynamicNode> oldFormat() {
        String how = comparison.file() + " has format 1, so the matrix builds no request bodies, tries no ownership and"
                + " runs no checks of the whole app. To move to format 2, make this the file's first line, run the"
                + " test, and review what changes:\n" + Format.MARKER;
        return comparison.table().format() == Format.ONE
                ? Stream.of(dynamicTest(comparison.file() + " can move to format 2", () -> Assumptions.abort(how)))
                : Stream.empty();
    }

    private void verifyFile() {
        if (!comparison.problems().isEmpty()) {
            throw new AssertionFailedError(String.join("\n", comparison.problems()) + footer(true));
        }
    }

    private DynamicNode row(Row row) {
        // With no table at all, the file's own failure says so once.
        boolean missing = row.reviewed() == null && !comparison.table().tables().isEmpty();
        Stream<DynamicNode> rowTest =
                missing ? Stream.of(dynamicTest(row.name() + " has a row", () -> failMissing(row))) : Stream.empty();
        Stream<DynamicNode> checks = row.checks()
                .filter(check -> check.state() != State.UNREVIEWED)
                .map(check -> dynamicTest(row.name() + " as " + check.name(), () -> verify(row, check)));
        return dynamicContainer(row.name(), Stream.concat(rowTest, checks));
    }

    private void failMissing(Row row) {
        String seen = row.cells().stream()
                .map(cell -> cell.name() + ": " + cell.seen().outcome())
                .collect(Collectors.joining(", "));
        throw new AssertionFailedError(row.name() + " ("
                + row.answers().endpoint().handler() + ") has no row in " + comparison.file() + ". Seen: " + seen + "."
                + footer(true));
    }

    private void verify(Row row, Check check) {
        if (check.state() == State.MATCHES) {
            return;
        }
        String cell = row.name() + " as " + check.name();
        Observation seen = check.seen();
        if (check.state() == State.UNDECIDED) {
            throw new AssertionFailedError(
                    cell + " is undecided: " + seen.reason() + ".\n" + seen.advice() + footer(false));
        }
        TableFile.Row reviewed = row.cells().contains(check) ? row.reviewed() : null;
        String place = reviewed == null ? "" : " (" + comparison.file() + ", line " + reviewed.line() + ")";
        throw new AssertionFailedError(
                cell + ": expected " + check.expected() + place + ", seen " + seen.outcome() + ": " + seen.reason()
                        + footer(reviewed != null),
                String.valueOf(check.expected()),
                seen.outcome().toString());
    }

    private String footer(boolean acceptable) {
        return (acceptable ? "\n" + files.howToAccept() : "") + "\nReport: "
                + files.report().toUri();
    }

    private static DynamicNode unchecked(String description) {
        return dynamicTest(
                "not listed: " + description,
                () -> Assumptions.abort(description + " cannot be listed, so the matrix does not check it."));
    }
}
