package dev.gatehouse.test.internal.matrix.table;

import dev.gatehouse.test.internal.matrix.table.TableFile.Row;
import dev.gatehouse.test.internal.matrix.table.TableFile.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads every Markdown table whose first column is headed "Endpoint". It goes on after a mistake, so that one run names
 * them all. A row that it overlooks cannot pass unseen: its endpoint then has no row.
 */
public final class TableReader {
    private static final Pattern CELL_BORDER = Pattern.compile("(?<!\\\\)\\|");
    private static final Pattern RULE_CELL = Pattern.compile(":?-+:?");
    private static final Pattern FENCE = Pattern.compile("`{3,}(?=[^`]*$)|~{3,}");
    static final Pattern MARKER = Pattern.compile("(?i)\\h*<!--\\h*access\\h+table,?\\h*format\\h*(\\S*?)\\h*-->\\h*");

    private final String file;
    private final List<String> callers;
    private final List<String> lines;
    private final Format format;
    private final List<String> problems = new ArrayList<>();
    private final Map<String, Integer> lineByEndpoint = new HashMap<>();

    private TableReader(String file, List<String> callers, List<String> lines) {
        this.file = file;
        this.callers = callers;
        this.lines = visible(lines);
        this.format = format();
    }

    private Format format() {
        Format found = Format.ONE;
        for (int index = 0; index < lines.size(); index++) {
            Matcher marker = MARKER.matcher(lines.get(index));
            if (marker.matches()) {
                found = Format.TWO;
                if (!marker.group(1).equals("2")) {
                    problem(
                            index,
                            "this release does not know format \"" + marker.group(1) + "\". Write " + Format.MARKER);
                }
            }
        }
        return found;
    }

    /** Reads the text of {@code file}, in which each of {@code callers} must have a column. */
    public static TableFile read(String file, String text, List<String> callers) {
        List<String> lines = text.lines().toList();
        TableReader reader = new TableReader(file, callers, lines);
        List<Table> tables = reader.tables();
        if (tables.isEmpty()) {
            reader.problems.add(file + " holds no table whose first column is headed \"Endpoint\".");
        }
        return new TableFile(
                tables.isEmpty() ? Format.TWO : reader.format, lines, tables, List.copyOf(reader.problems));
    }

    private List<Table> tables() {
        List<Table> tables = new ArrayList<>();
        int index = 0;
        while (index < lines.size()) {
            if (isAccessHeader(index)) {
                Table table = table(index);
                tables.add(table);
                index = table.to();
            } else {
                index++;
            }
        }
        return tables;
    }

    private Table table(int header) {
        List<@Nullable String> columns = columns(header);
        List<Row> rows = new ArrayList<>();
        int end = header + 1;
        for (int index = end; index < lines.size(); index++) {
            if (lines.get(index).isEmpty()) {
                continue;
            }
            boolean adjoins = index == end;
            boolean isRow =
                    lines.get(index).startsWith("|") || (adjoins && cells(index).size() > 1);
            if (!isRow || isAccessHeader(index) || (!adjoins && !isRule(index) && isRule(index + 1))) {
                break;
            }
            end = index + 1;
            if (!isRule(index) && !cells(index).stream().allMatch(String::isEmpty)) {
                row(index, columns, rows);
            }
        }
        return new Table(header, end, rows);
    }

    /** Returns the caller of each column after the first, or null where there is none. */
    private List<@Nullable String> columns(int header) {
        List<@Nullable String> columns = new ArrayList<>();
        List<String> headings = cells(header);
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
        List<String> cells = cells(index);
        String endpoint = TableNames.endpoint(cells.get(0));
        Integer earlier = lineByEndpoint.putIfAbsent(endpoint, index + 1);
        if (earlier != null) {
            problem(index, "the row " + endpoint + " repeats line " + earlier);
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

    private boolean isAccessHeader(int index) {
        List<String> cells = cells(index);
        return cells.size() > 1 && cells.get(0).equalsIgnoreCase("endpoint");
    }

    private boolean isRule(int index) {
        return index < lines.size()
                && lines.get(index).contains("|")
                && cells(index).stream().allMatch(RULE_CELL.asMatchPredicate());
    }

    private List<String> cells(int index) {
        String line = lines.get(index);
        int from = line.startsWith("|") ? 1 : 0;
        int to =
                line.length() > from && line.endsWith("|") && !line.endsWith("\\|") ? line.length() - 1 : line.length();
        return Arrays.stream(CELL_BORDER.split(line.substring(from, to), -1))
                .map(TableNames::plain)
                .toList();
    }

    private void problem(int index, String text) {
        problems.add(file + ", line " + (index + 1) + ": " + text + ".");
    }

    /** Blanks what a rendered page would not show as a table: comments and fenced code. Line numbers are kept. */
    private static List<String> visible(List<String> lines) {
        List<String> visible = new ArrayList<>();
        String fence = null;
        boolean inComment = false;
        for (String raw : lines) {
            String line = raw.replace('\u00A0', ' ').strip();
            Matcher opening = FENCE.matcher(line);
            if (fence != null) {
                fence = line.startsWith(fence) ? null : fence;
                line = "";
            } else if (!inComment && MARKER.matcher(line).matches()) {
                visible.add(line);
                continue;
            } else if (inComment || line.startsWith("<!--")) {
                inComment = !line.contains("-->");
                line = "";
            } else if (opening.lookingAt()) {
                fence = opening.group();
                line = "```";
            } else if (line.endsWith("-->") && line.contains("<!--")) {
                line = line.substring(0, line.indexOf("<!--")).strip();
            }
            visible.add(line);
        }
        return visible;
    }
}
