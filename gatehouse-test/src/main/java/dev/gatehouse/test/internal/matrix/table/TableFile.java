package dev.gatehouse.test.internal.matrix.table;

import java.util.List;
import java.util.Map;

/**
 * A file as it was read: its lines, the access tables among them, and what is wrong with it.
 *
 * @param format a file that holds no table yet has the newest
 * @param problems each names its line
 */
public record TableFile(Format format, List<String> lines, List<Table> tables, List<String> problems) {

    /** One table, which spans the lines {@code from} (inclusive) to {@code to} (exclusive), counted from 0. */
    public record Table(int from, int to, List<Row> rows) {}

    /**
     * One row.
     *
     * @param line counted from 1
     * @param cells by the caller's name as the test spells it; a cell that could not be read is absent
     */
    public record Row(int line, String endpoint, Map<String, Outcome> cells) {}

    /** Stands for a file that is absent or cannot be read. */
    public static TableFile unreadable(String problem) {
        return new TableFile(Format.TWO, List.of(), List.of(), List.of(problem));
    }

    /** Whether a line of the file names its format. */
    boolean hasMarker() {
        return lines.stream().anyMatch(line -> TableReader.MARKER.matcher(line).matches());
    }

    public List<Row> rows() {
        return tables.stream().flatMap(table -> table.rows().stream()).toList();
    }
}
