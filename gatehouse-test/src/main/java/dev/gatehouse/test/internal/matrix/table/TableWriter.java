package dev.gatehouse.test.internal.matrix.table;

import dev.gatehouse.test.internal.matrix.table.TableFile.CheckRow;
import dev.gatehouse.test.internal.matrix.table.TableFile.Row;
import dev.gatehouse.test.internal.matrix.table.TableFile.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the observed outcomes in place of the reviewed ones, so that accepting them loses no prose. */
public final class TableWriter {
    /** Every decided value fits, so a changed cell changes one line. */
    private static final int LEAST_WIDTH = 6;

    private static final Pattern TWO_WILDCARDS = Pattern.compile("\\*[^*]+\\*");

    /**
     * One observed row.
     *
     * @param reviewed the row that it replaces; a new one goes into the last table
     */
    public record Line(
            String endpoint,
            List<Outcome> outcomes,
            @Nullable Row reviewed) {}

    private TableWriter() {}

    /** Returns the text of {@code reviewed} with the observed rows and checks, in the order given, as its tables. */
    public static String write(TableFile reviewed, List<String> callers, List<Line> observed, List<CheckRow> checks) {
        List<List<List<String>>> grids = new ArrayList<>();
        Map<Row, Integer> homes = new HashMap<>();
        for (Table<Row> table : reviewed.tables()) {
            table.rows().forEach(row -> homes.put(row, grids.size()));
            grids.add(new ArrayList<>(List.of(cells("Endpoint", callers))));
        }
        if (grids.isEmpty()) {
            grids.add(new ArrayList<>(List.of(cells("Endpoint", callers))));
        }
        observed.forEach(line -> grids.get(homes.getOrDefault(line.reviewed(), grids.size() - 1))
                .add(cells(line.endpoint(), line.outcomes())));

        // Each reviewed line gives way to any number of lines.
        List<List<String>> text =
                new ArrayList<>(reviewed.lines().stream().map(List::of).toList());
        replace(text, reviewed.tables(), grids.stream().map(TableWriter::table).toList());
        replace(text, reviewed.checkTables(), checks.isEmpty() ? List.of() : List.of(checkTable(checks)));
        if (reviewed.format() == Format.TWO && !reviewed.marked()) {
            text.add(0, List.of(Format.MARKER, ""));
        }
        return text.stream().flatMap(List::stream).collect(Collectors.joining("\n", "", "\n"));
    }

    /** Puts each new table where an old one stood, or else at the end. */
    private static void replace(List<List<String>> text, List<? extends Table<?>> old, List<List<String>> tables) {
        old.forEach(table -> Collections.fill(text.subList(table.from(), table.to()), List.of()));
        for (int index = 0; index < tables.size(); index++) {
            if (index < old.size()) {
                text.set(old.get(index).from(), tables.get(index));
            } else {
                text.add(text.isEmpty() ? List.of() : List.of(""));
                text.add(tables.get(index));
            }
        }
    }

    private static List<String> checkTable(List<CheckRow> checks) {
        List<List<String>> grid = new ArrayList<>(List.of(List.of("Check", "Result", "Reason")));
        checks.forEach(row -> grid.add(List.of(escaped(row.name()), CheckRow.result(row.accepted()), row.reason())));
        return table(grid);
    }

    private static List<String> table(List<List<String>> grid) {
        List<Integer> widths = IntStream.range(0, grid.get(0).size())
                .mapToObj(column ->
                        grid.stream().mapToInt(row -> row.get(column).length()).reduce(LEAST_WIDTH, Math::max))
                .toList();
        grid.add(1, widths.stream().map("-"::repeat).toList());
        return grid.stream().map(row -> aligned(row, widths)).toList();
    }

    private static List<String> cells(String first, List<?> rest) {
        return Stream.concat(Stream.of(first), rest.stream().map(Object::toString))
                .map(TableWriter::escaped)
                .toList();
    }

    private static String escaped(String text) {
        String cell = text.replace("|", "\\|").replace("<", "\\<");
        // Two wildcards would be shown as emphasis.
        return TWO_WILDCARDS.matcher(cell).find() ? cell.replace("*", "\\*") : cell;
    }

    private static String aligned(List<String> row, List<Integer> widths) {
        return IntStream.range(0, row.size())
                .mapToObj(column -> row.get(column)
                        + " ".repeat(widths.get(column) - row.get(column).length()))
                .collect(Collectors.joining(" | ", "| ", " |"));
    }
}
