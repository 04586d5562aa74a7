package dev.gatehouse.test.internal.matrix.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The lines of a Markdown file, as far as tables go. It takes more than CommonMark does, such as a blank line or a
 * comment between rows, an indented table and a missing rule, because reviewed tables have been saved that way.
 */
final class MarkdownLines {
    private static final Pattern CELL_BORDER = Pattern.compile("(?<!\\\\)\\|");
    private static final Pattern RULE_CELL = Pattern.compile(":?-+:?");
    private static final Pattern FENCE = Pattern.compile("`{3,}(?=[^`]*$)|~{3,}");

    private final List<String> visible = new ArrayList<>();
    private final List<List<String>> cells;
    private final Map<Integer, String> comments = new LinkedHashMap<>();

    /** Blanks what a rendered page would not show as a table: comments and fenced code. Line numbers are kept. */
    MarkdownLines(List<String> lines) {
        String fence = null;
        boolean inComment = false;
        for (String raw : lines) {
            String line = raw.replace('\u00A0', ' ').strip();
            Matcher opening = FENCE.matcher(line);
            if (fence != null) {
                fence = line.startsWith(fence) ? null : fence;
                line = "";
            } else if (inComment || line.startsWith("<!--")) {
                if (!inComment) {
                    comments.put(visible.size(), line);
                }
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
        cells = IntStream.range(0, visible.size())
                .mapToObj(
                        index -> rawCells(index).stream().map(TableNames::plain).toList())
                .toList();
    }

    int size() {
        return visible.size();
    }

    /** Returns the first line of each comment, by its index. */
    Map<Integer, String> comments() {
        return comments;
    }

    /** Returns a line's cells without their Markdown. */
    List<String> cells(int index) {
        return cells.get(index);
    }

    List<String> rawCells(int index) {
        String line = visible.get(index);
        int from = line.startsWith("|") ? 1 : 0;
        int to =
                line.length() > from && line.endsWith("|") && !line.endsWith("\\|") ? line.length() - 1 : line.length();
        return Stream.of(CELL_BORDER.split(line.substring(from, to), -1))
                .map(String::strip)
                .toList();
    }

    /** Returns the index after the last line of the table that starts at {@code header}. */
    int endOfTable(int header, IntPredicate isHeader) {
        int end = header + 1;
        for (int index = end; index < size(); index++) {
            if (visible.get(index).isEmpty()) {
                continue;
            }
            boolean adjoins = index == end;
            boolean isRow = visible.get(index).startsWith("|")
                    || (adjoins && cells(index).size() > 1);
            if (!isRow || isHeader.test(index) || (!adjoins && !isRule(index) && isRule(index + 1))) {
                break;
            }
            end = index + 1;
        }
        return end;
    }

    /** Returns the indexes of a table's rows that hold something. */
    IntStream rows(int header, int end) {
        return IntStream.range(header + 1, end)
                .filter(index -> !isRule(index) && !cells(index).stream().allMatch(String::isEmpty));
    }

    private boolean isRule(int index) {
        return index < size()
                && visible.get(index).contains("|")
                && cells(index).stream().allMatch(RULE_CELL.asMatchPredicate());
    }
}
