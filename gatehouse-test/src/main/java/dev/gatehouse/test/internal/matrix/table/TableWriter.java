package dev.gatehouse.test.internal.matrix.table;

import dev.gatehouse.test.internal.matrix.table.TableFile.Row;
import dev.gatehouse.test.internal.matrix.table.TableFile.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the observed outcomes in place of the reviewed ones, so that accepting them loses no prose. */
public final class TableWriter {
    /** Every decided value fits, so a changed cell changes one line. */
    private static final int LEAST_WIDTH = 6;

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

    /** Returns the text of {@code reviewed} with {@code observed}, in the order given, as its tables. */
    public static String write(TableFile reviewed, List<String> callers, List<Line> observed) {
        List<Table> tables = reviewed.tables().isEmpty()
                ? List.of(new Table(reviewed.lines().size(), reviewed.lines().size(), List.of()))
                : reviewed.tables();
        Map<Row, Integer> homes = new HashMap<>();
        for (int index = 0; index < tables.size(); index++) {
            for (Row row : tables.get(index).rows()) {
                homes.put(row, index);
            }
        }
        Map<Integer, List<Line>> byTable = observed.stream()
                .collect(Collectors.groupingBy(line -> homes.getOrDefault(line.reviewed(), tables.size() - 1)));

        List<String> text = new ArrayList<>();
        if (reviewed.format() == Format.TWO && !reviewed.hasMarker()) {
            text.add(Format.MARKER);
        }
        int copied = 0;
        for (int index = 0; index < tables.size(); index++) {
            text.addAll(reviewed.lines().subList(copied, tables.get(index).from()));
            if (reviewed.tables().isEmpty() && !text.isEmpty()) {
                text.add("");
            }
            text.addAll(table(callers, byTable.getOrDefault(index, List.of())));
            copied = tables.get(index).to();
        }
        text.addAll(reviewed.lines().subList(copied, reviewed.lines().size()));
        return String.join("\n", text) + "\n";
    }

    private static List<String> table(List<String> callers, List<Line> lines) {
        List<List<String>> grid = new ArrayList<>();
        grid.add(cells("Endpoint", callers));
        lines.forEach(line -> grid.add(cells(line.endpoint(), line.outcomes())));
        List<Integer> widths = IntStream.rangeClosed(0, callers.size())
                .mapToObj(column ->
                        grid.stream().mapToInt(row -> row.get(column).length()).reduce(LEAST_WIDTH, Math::max))
                .toList();
        grid.add(1, widths.stream().map("-"::repeat).toList());
        return grid.stream().map(row -> aligned(row, widths)).toList();
    }

    private static List<String> cells(String first, List<?> rest) {
        return Stream.concat(Stream.of(first), rest.stream().map(Object::toString))
                .map(cell -> cell.replace("|", "\\|").replace("<", "\\<"))
                // Two wildcards would be shown as emphasis.
                .map(cell -> cell.matches(".*\\*[^*]+\\*.*") ? cell.replace("*", "\\*") : cell)
                .toList();
    }

    private static String aligned(List<String> row, List<Integer> widths) {
        return IntStream.range(0, row.size())
                .mapToObj(column -> row.get(column)
                        + " ".repeat(widths.get(column) - row.get(column).length()))
                .collect(Collectors.joining(" | ", "| ", " |"));
    }
}
