package dev.gatehouse.test.internal.matrix.table;

import java.util.List;
import java.util.Map;

/**
 * A file as it was read: its lines, the tables among them, and what is wrong with it.
 *
 * @param format a file that holds no table yet has the newest
 * @param marked whether a line of the file names its format
 * @param problems each names its line
 */
public record TableFile(
        Format format,
        boolean marked,
        List<String> lines,
        List<Table<Row>> tables,
        List<Table<CheckRow>> checkTables,
        List<String> problems) {

    /** One table, which spans the lines {@code from} (inclusive) to {@code to} (exclusive), counted from 0. */
    public record Table<R>(int from, int to, List<R> rows) {}

    /**
     * The row of an endpoint.
     *
     * @param line counted from 1
     * @param cells by the caller's name as the test spells it; a cell that could not be read is absent
     */
    public record Row(int line, String endpoint, Map<String, Outcome> cells) {}

    /**
     * The row of a check of the whole app.
     *
     * @param line counted from 1
     * @param reason as it is written, with its Markdown
     */
    public record CheckRow(int line, String name, boolean accepted, String reason) {
        public static String result(boolean accepted) {
            return accepted ? "accepted" : "refused";
        }

        /** A dash or a question mark is no reason. */
        public boolean hasReason() {
            return reason.codePoints().anyMatch(Character::isLetterOrDigit);
        }
    }

    /** Stands for a file that is absent or cannot be read. */
    public static TableFile unreadable(String problem) {
        return new TableFile(Format.TWO, false, List.of(), List.of(), List.of(), List.of(problem));
    }

    public List<Row> rows() {
        return tables.stream().flatMap(table -> table.rows().stream()).toList();
    }

    public List<CheckRow> checkRows() {
        return checkTables.stream().flatMap(table -> table.rows().stream()).toList();
    }
}
