package dev.gatehouse.test.internal.matrix.table;

import dev.gatehouse.test.internal.matrix.table.TableFile.CheckRow;
import dev.gatehouse.test.internal.matrix.table.TableFile.Row;
import dev.gatehouse.test.internal.matrix.table.TableFile.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads every Markdown table whose first column is headed "Endpoint" or "Check". It goes on after a mistake, so that one run names
 * them all. A row that it overlooks cannot pass unseen: its endpoint then has no row.
 */
public final class TableReader {
    private static final Pattern MARKER = Pattern.compile("(?i)<!--\\h*access\\h+table,?\\h*format\\h*(\\S*?)\\h*-->");

    private final String file;
    private final List<String> callers;
    private final MarkdownLines lines;
    private final List<String> problems = new ArrayList<>();
    private final Map<String, Integer> lineByName = new HashMap<>();
    private final Format format;

    private TableReader(String file, List<String> callers, List<String> lines) {
        this.file = file;
        this.callers = callers;
        this.lines = new MarkdownLines(lines);
        this.format = format();
    }

    /** Reads the text of {@code file}, in which each of {@code callers} must have a column. */
    public static TableFile read(String file, String text, List<String> callers) {
        List<String> lines = text.lines().toList();
        return new TableReader(file, callers, lines).read(lines);
    }

    private TableFile read(List<String> text) {
        List<Table<Row>> tables = new ArrayList<>();
        List<Table<CheckRow>> checkTables = new ArrayList<>();
        int index = 0;
        while (index < lines.size()) {
            int end = isHeader(index) ? lines.endOfTable(index, this::isHeader) : index + 1;
            if (isAccessHeader(index)) {
                List<@Nullable String> columns = columns(index);
                List<Row> rows = new ArrayList<>();
                lines.rows(index, end).forEach(row -> row(row, columns, rows));
                tables.add(new Table<>(index, end, rows));
            } else if (isHeader(index)) {
                List<String> columns =
                        lines.cells(index).stream().map(TableNames::folded).toList();
                List<CheckRow> rows = new ArrayList<>();
                lines.rows(index, end).forEach(row -> checkRow(row, columns, rows));
                checkTables.add(new Table<>(index, end, rows));
            }
            index = end;
        }
        if (tables.isEmpty()) {
            problems.add(file + " holds no table whose first column is headed \"Endpoint\".");
        }
        return new TableFile(
                tables.isEmpty() ? Format.TWO : format,
                format == Format.TWO,
                text,
                tables,
                checkTables,
                List.copyOf(problems));
    }

    private Format format() {
        Format found = Format.ONE;
        for (Map.Entry<Integer, String> comment : lines.comments().entrySet()) {
            Matcher marker = MARKER.matcher(comment.getValue());
            if (marker.lookingAt()) {
                found = Format.TWO;
                if (!marker.group(1).equals("2")) {
                    problem(
                            comment.getKey(),
                            "this release does not know format \"" + marker.group(1) + "\". Write " + Format.MARKER);
                }
            }
        }
        return found;
    }

    /** Returns the caller of each column after the first, or null where there is none. */
    private List<@Nullable String> columns(int header) {
        List<@Nullable String> columns = new ArrayList<>();
        List<String> headings = lines.cells(header);
        for (String heading : headings.subList(1, headings.size())) {
            String caller = callers.stream()
                    .filter(name -> TableNames.folded(name).equals(TableNames.folded(heading)))
                    .findFirst()
                    .orElse(null);
            if (caller == null) {
                problem(header, "unknown caller \"" + heading + "\". The test knows " + String.join(", ", callers));
            } else if (columns.contains(caller)) {
                problem(header, "the caller \"" + heading + "\" has two columns");
                caller = null;
            }
            columns.add(caller);
        }
        callers.stream()
                .filter(caller -> !columns.contains(caller))
                .forEach(caller -> problem(header, "the caller \"" + caller + "\" has no column"));
        return columns;
    }

    private void row(int index, List<@Nullable String> columns, List<Row> rows) {
        List<String> cells = lines.cells(index);
        String endpoint = TableNames.endpoint(cells.get(0));
        if (!isFirst(index, endpoint)) {
            return;
        }
        Map<String, Outcome> outcomes = new LinkedHashMap<>();
        rows.add(new Row(index + 1, endpoint, outcomes));
        if (cells.size() != columns.size() + 1) {
            problem(index, "the row has " + cells.size() + " cells and the header has " + (columns.size() + 1));
            return;
        }
        for (int column = 0; column < columns.size(); column++) {
            String caller = columns.get(column);
            if (caller == null) {
                continue;
            }
            String value = cells.get(column + 1);
            Outcome outcome = Outcome.parse(value).orElse(null);
            if (outcome == null) {
                problem(index, "unknown value \"" + value + "\" for " + caller + ". Write " + values());
            } else if (outcome == Outcome.UNDECIDED) {
                problem(index, "\"undecided\" for " + caller + " cannot be accepted. Write " + values());
            } else if (outcome.isOwnership() && format == Format.ONE) {
                problem(
                        index,
                        "\"" + value + "\" for " + caller + " needs format 2. Start the file with " + Format.MARKER);
            } else {
                outcomes.put(caller, outcome);
            }
        }
    }

    private String values() {
        return "allow, " + (format == Format.TWO ? "own, tenant, any, " : "") + "401, 403, login or denied";
    }

    private void checkRow(int index, List<String> columns, List<CheckRow> rows) {
        List<String> cells = lines.cells(index);
        IntFunction<String> raw = column ->
                column >= 0 && column < cells.size() ? lines.rawCells(index).get(column) : "";
        String result = TableNames.folded(raw.apply(columns.indexOf("result")));
        if (cells.size() > columns.size()) {
            problem(index, "the row has " + cells.size() + " cells and the header has " + columns.size());
        } else if (!result.equals(CheckRow.result(true)) && !result.equals(CheckRow.result(false))) {
            problem(index, "unknown result \"" + result + "\". Write refused or accepted");
        } else if (isFirst(index, TableNames.folded(cells.get(0)))) {
            rows.add(new CheckRow(
                    index + 1,
                    cells.get(0),
                    result.equals(CheckRow.result(true)),
                    raw.apply(columns.indexOf("reason"))));
        }
    }

    private boolean isFirst(int index, String name) {
        Integer earlier = lineByName.putIfAbsent(name, index + 1);
        if (earlier != null) {
            problem(index, "the row " + name + " repeats line " + earlier);
        }
        return earlier == null;
    }

    /** In format 1, a table headed "Check" is the team's own prose. */
    private boolean isHeader(int index) {
        List<String> cells = lines.cells(index);
        return isAccessHeader(index)
                || (format == Format.TWO
                        && cells.get(0).equalsIgnoreCase("check")
                        && cells.stream().anyMatch("result"::equalsIgnoreCase));
    }

    private boolean isAccessHeader(int index) {
        List<String> cells = lines.cells(index);
        return cells.size() > 1 && cells.get(0).equalsIgnoreCase("endpoint");
    }

    private void problem(int index, String text) {
        problems.add(file + ", line " + (index + 1) + ": " + text + ".");
    }
}
