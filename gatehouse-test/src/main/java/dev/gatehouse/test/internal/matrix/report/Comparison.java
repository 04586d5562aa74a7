package dev.gatehouse.test.internal.matrix.report;

import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.internal.matrix.checks.CheckResult;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.findings.Finding;
import dev.gatehouse.test.internal.matrix.table.Format;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.table.TableFile;
import dev.gatehouse.test.internal.matrix.table.TableFile.CheckRow;
import dev.gatehouse.test.internal.matrix.table.TableNames;
import dev.gatehouse.test.internal.matrix.table.TableWriter;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a run has seen, set against the reviewed table. */
public final class Comparison {

    enum State {
        MATCHES,
        DIFFERS,
        UNDECIDED,
        /** The table says nothing of it. A problem or a missing row fails the run in its place. */
        UNREVIEWED
    }

    /**
     * One request, and what it should have got.
     *
     * @param flaw null for a cell of the table
     */
    record Cell(String name, @Nullable Flaw flaw, @Nullable Outcome expected, Observation seen) {
        State state() {
            if (seen.outcome() == Outcome.UNDECIDED) {
                return State.UNDECIDED;
            }
            if (expected == null) {
                return State.UNREVIEWED;
            }
            return expected == seen.outcome() ? State.MATCHES : State.DIFFERS;
        }

        boolean fails() {
            return state() == State.DIFFERS || state() == State.UNDECIDED;
        }
    }

    /**
     * One endpoint.
     *
     * @param reviewed null when the table has no row for it
     */
    record Row(EndpointAnswers answers, TableFile.@Nullable Row reviewed, List<Cell> cells, List<Cell> flaws) {
        String name() {
            return answers.endpoint().name();
        }

        Stream<Cell> requests() {
            return Stream.concat(cells.stream(), flaws.stream());
        }
    }

    /** One check of the whole app that was tried. A refusal needs no row, and an acceptance needs one with a reason. */
    record Check(CheckResult result, @Nullable CheckRow reviewed) {
        boolean passes() {
            return reviewed == null
                    ? !result.accepted()
                    : reviewed.accepted() == result.accepted() && (!result.accepted() || reviewed.hasReason());
        }

        CheckRow observed() {
            boolean same = reviewed != null && reviewed.accepted() == result.accepted();
            return new CheckRow(0, result.name(), result.accepted(), reviewed != null && same ? reviewed.reason() : "");
        }
    }

    private final String file;
    private final TableFile table;
    private final RunResults run;
    private final List<String> problems;
    private final List<Row> rows;
    private final List<Check> checks;
    private final Set<Observation> accepted = Collections.newSetFromMap(new IdentityHashMap<>());

    public Comparison(String file, TableFile table, RunResults run) {
        this.file = file;
        this.table = table;
        this.run = run;
        problems = new ArrayList<>(table.problems());
        Map<String, TableFile.Row> reviewed = matchRows();
        rows = run.answers().stream()
                .map(answers -> row(answers, reviewed.get(answers.endpoint().name())))
                .toList();
        checks = matchChecks();
        problems.addAll(run.problems());
        rows.forEach(row -> row.cells().stream()
                .filter(cell -> cell.state() == State.MATCHES)
                .forEach(cell -> accepted.add(cell.seen())));
        checks.stream()
                .filter(Check::passes)
                .forEach(check -> accepted.add(check.result().seen()));
    }

    String file() {
        return file;
    }

    Format format() {
        return table.format();
    }

    RunResults run() {
        return run;
    }

    List<Row> rows() {
        return rows;
    }

    List<Check> checks() {
        return checks;
    }

    /** Returns what is wrong with the file or the test as a whole. */
    List<String> problems() {
        return problems;
    }

    boolean hasTable() {
        return !table.tables().isEmpty();
    }

    /** Whether the reviewed table says what the finding saw. */
    boolean accepts(Finding finding) {
        return accepted.contains(finding.evidence());
    }

    List<Finding> openFindings() {
        return run.findings().stream().filter(finding -> !accepts(finding)).toList();
    }

    /** Whether the reviewed table is not what was observed. */
    boolean tableDiffers() {
        return !problems.isEmpty()
                || !checks.stream().allMatch(Check::passes)
                || rows.stream().flatMap(row -> row.cells().stream()).anyMatch(cell -> cell.state() != State.MATCHES);
    }

    String observedTable() {
        List<TableWriter.Line> lines = rows.stream()
                .map(row -> new TableWriter.Line(
                        row.name(),
                        row.cells().stream().map(cell -> cell.seen().outcome()).toList(),
                        row.reviewed()))
                .toList();
        return TableWriter.write(
                table,
                run.columns(),
                lines,
                checks.stream().map(Check::observed).toList());
    }

    private Map<String, TableFile.Row> matchRows() {
        List<String> names = run.endpoints().stream().map(AppEndpoint::name).toList();
        Map<String, List<String>> byName = names.stream().collect(Collectors.groupingBy(TableNames::endpoint));
        Map<String, List<String>> byFoldedName = names.stream().collect(Collectors.groupingBy(TableNames::folded));
        Set<String> called =
                run.answers().stream().map(row -> row.endpoint().name()).collect(Collectors.toSet());
        Map<String, TableFile.Row> reviewed = new HashMap<>();
        for (TableFile.Row row : table.rows()) {
            String place = file + ", line " + row.line() + ": the row " + row.endpoint();
            List<String> found = byName.getOrDefault(
                    row.endpoint(), byFoldedName.getOrDefault(TableNames.folded(row.endpoint()), List.of()));
            if (found.size() != 1) {
                problems.add(place + " has no endpoint.");
            } else if (!called.contains(found.get(0))) {
                problems.add(place + " is not checked, as the test excludes its endpoint. Remove one or the other.");
            } else {
                TableFile.Row earlier = reviewed.putIfAbsent(found.get(0), row);
                if (earlier != null) {
                    problems.add(place + " repeats line " + earlier.line() + ".");
                }
            }
        }
        return reviewed;
    }

    private List<Check> matchChecks() {
        Map<String, CheckRow> unmatched = new LinkedHashMap<>();
        table.checkRows().forEach(row -> unmatched.put(TableNames.folded(row.name()), row));
        List<Check> tried = run.checks().stream()
                .filter(CheckResult::wasTried)
                .map(result -> new Check(result, unmatched.remove(TableNames.folded(result.name()))))
                .toList();
        unmatched.forEach((name, row) -> {
            List<CheckResult> kin = run.checks().stream()
                    .filter(result ->
                            TableNames.folded(result.check().toString()).equals(name))
                    .toList();
            String place = file + ", line " + row.line() + ": the check \"" + row.name() + "\" ";
            if (kin.isEmpty()) {
                problems.add(place + "is not one that the matrix ran. Spell it as the observed table does.");
            } else if (!kin.get(0).wasTried()) {
                problems.add(place + "cannot be tried, as " + kin.get(0).seen().reason() + ". Remove its row.");
            } else if (row.accepted()) {
                problems.add(place + "has a row for each filter chain or issuer, such as \""
                        + kin.get(0).name() + "\".");
            }
        });
        return tried;
    }

    private static Row row(EndpointAnswers answers, TableFile.@Nullable Row reviewed) {
        Map<String, Outcome> expected = reviewed == null ? Map.of() : reviewed.cells();
        List<Cell> cells = answers.cells().entrySet().stream()
                .map(cell -> new Cell(cell.getKey(), null, expected.get(cell.getKey()), cell.getValue()))
                .toList();
        List<Cell> flaws = answers.flaws().stream()
                .map(answer -> new Cell(
                        answer.caller() + " with flaw " + answer.flaw(),
                        answer.flaw(),
                        Outcome.UNAUTHORIZED,
                        answer.seen()))
                .toList();
        return new Row(answers, reviewed, cells, flaws);
    }
}
