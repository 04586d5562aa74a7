package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Inventory;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.table.TableFile;
import dev.gatehouse.test.internal.matrix.table.TableNames;
import dev.gatehouse.test.internal.matrix.verdict.EndpointAnswers;
import dev.gatehouse.test.internal.matrix.verdict.FlawAnswer;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The observed answers set against the reviewed table.
 *
 * @param problems what is wrong with the file or the test as a whole
 */
record Comparison(String file, TableFile table, List<Row> rows, List<String> problems) {

    enum State {
        MATCHES,
        DIFFERS,
        UNDECIDED,
        /** The table says nothing of it. A problem or a missing row fails the run in its place. */
        UNREVIEWED
    }

    /** One request, and what it should have got. */
    record Check(String name, @Nullable Outcome expected, Observation seen) {
        State state() {
            if (seen.outcome() == Outcome.UNDECIDED) {
                return State.UNDECIDED;
            }
            if (expected == null) {
                return State.UNREVIEWED;
            }
            return expected == seen.outcome() ? State.MATCHES : State.DIFFERS;
        }
    }

    /**
     * One endpoint.
     *
     * @param reviewed null when the table has no row for it
     */
    record Row(EndpointAnswers answers, TableFile.@Nullable Row reviewed, List<Check> cells, List<Check> flaws) {
        String name() {
            return answers.endpoint().name();
        }

        Stream<Check> checks() {
            return Stream.concat(cells.stream(), flaws.stream());
        }
    }

    static Comparison of(String file, TableFile table, Plan plan, Inventory inventory, List<EndpointAnswers> survey) {
        List<String> problems = new ArrayList<>(table.problems());
        Map<AppEndpoint, TableFile.Row> reviewed = match(file, table, plan, inventory, problems);
        Set<String> names = inventory.endpoints().stream()
                .map(endpoint -> TableNames.endpoint(endpoint.name()))
                .collect(Collectors.toSet());
        plan.examples().keySet().stream()
                .filter(name -> !names.contains(name))
                .forEach(name -> problems.add("The example for " + name + " has no endpoint. Spell it as its row."));
        if (survey.isEmpty()) {
            problems.add("The matrix has no endpoint to call: the test's context has none, or all are excluded.");
        }
        List<Row> rows = survey.stream()
                .map(answers -> row(answers, reviewed.get(answers.endpoint())))
                .toList();
        return new Comparison(file, table, rows, List.copyOf(problems));
    }

    /** Whether the reviewed table is not what was observed. */
    boolean tableDiffers() {
        return !problems.isEmpty()
                || rows.stream().flatMap(row -> row.cells().stream()).anyMatch(cell -> cell.state() != State.MATCHES);
    }

    private static Map<AppEndpoint, TableFile.Row> match(
            String file, TableFile table, Plan plan, Inventory inventory, List<String> problems) {
        Map<String, List<AppEndpoint>> byName =
                inventory.endpoints().stream().collect(Collectors.groupingBy(each -> TableNames.endpoint(each.name())));
        Map<String, List<AppEndpoint>> byFoldedName =
                inventory.endpoints().stream().collect(Collectors.groupingBy(each -> TableNames.folded(each.name())));
        Map<AppEndpoint, TableFile.Row> reviewed = new HashMap<>();
        for (TableFile.Row row : table.rows()) {
            String place = file + ", line " + row.line() + ": the row " + row.endpoint();
            List<AppEndpoint> found = byName.getOrDefault(
                    row.endpoint(), byFoldedName.getOrDefault(TableNames.folded(row.endpoint()), List.of()));
            if (found.size() != 1) {
                problems.add(place + " has no endpoint.");
            } else if (plan.exclusions().stream().anyMatch(exclusion -> exclusion.covers(found.get(0)))) {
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

    private static Row row(EndpointAnswers answers, TableFile.@Nullable Row reviewed) {
        Map<String, Outcome> expected = reviewed == null ? Map.of() : reviewed.cells();
        List<Check> cells = answers.cells().entrySet().stream()
                .map(cell -> new Check(cell.getKey(), expected.get(cell.getKey()), cell.getValue()))
                .toList();
        return new Row(
                answers,
                reviewed,
                cells,
                answers.flaws().stream().map(Comparison::check).toList());
    }

    private static Check check(FlawAnswer answer) {
        return new Check(answer.caller() + " with flaw " + answer.flaw(), Outcome.UNAUTHORIZED, answer.seen());
    }
}
