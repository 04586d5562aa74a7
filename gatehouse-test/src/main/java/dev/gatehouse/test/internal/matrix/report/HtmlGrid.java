package dev.gatehouse.test.internal.matrix.report;

import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import dev.gatehouse.test.internal.matrix.endpoints.StaticFiles;
import dev.gatehouse.test.internal.matrix.report.Comparison.Cell;
import dev.gatehouse.test.internal.matrix.report.Comparison.Row;
import dev.gatehouse.test.internal.matrix.report.Comparison.State;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import java.lang.reflect.Method;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;

/** The report's grid of endpoints and callers, with the rows grouped by controller. */
final class HtmlGrid {
    private final Comparison comparison;
    private final HtmlPage page;

    HtmlGrid(Comparison comparison, HtmlPage page) {
        this.comparison = comparison;
        this.page = page;
    }

    void write() {
        page.html("""
                <h2>Endpoints</h2>
                <div class="filter" role="search">
                <label>Filter <input id="filter" type="search" placeholder="method, path or controller"></label>
                <label><input id="failing" type="checkbox"> Only failing rows</label>
                <output id="shown"></output>
                </div>
                <table id="grid">
                <caption>Open a cell for its reason and its request.</caption>
                <thead><tr>""");
        Stream.of(List.of("Endpoint"), comparison.run().columns(), List.of("flawed tokens"))
                .flatMap(List::stream)
                .forEach(
                        heading -> page.html("<th scope=\"col\">").text(heading).html("</th>"));
        page.html("</tr></thead>\n");
        comparison.rows().stream()
                .collect(Collectors.groupingBy(HtmlGrid::groupOf, LinkedHashMap::new, Collectors.toList()))
                .forEach(this::group);
        page.html("</table>\n");
    }

    private static String groupOf(Row row) {
        Handler handler = row.answers().endpoint().handler();
        if (handler.isActuator()) {
            return "Actuator";
        }
        return StaticFiles.serves(handler) ? "Static files" : ClassUtils.getShortName(handler.type());
    }

    private void group(String name, List<Row> rows) {
        int columns = comparison.run().columns().size() + 2;
        page.html("<tbody><tr class=\"group\"><th scope=\"rowgroup\" colspan=\"" + columns + "\">")
                .text(name);
        page.html("</th></tr>\n");
        rows.forEach(this::row);
        page.html("</tbody>\n");
    }

    private void row(Row row) {
        boolean isNew = row.reviewed() == null && comparison.hasTable();
        page.html(isNew || row.requests().anyMatch(Cell::fails) ? "<tr class=\"failing\">" : "<tr>");
        page.html("<th scope=\"row\">").endpoint(row.name());
        if (isNew) {
            page.html(" <span class=\"badge\">+ no row</span>");
        }
        Handler handler = row.answers().endpoint().handler();
        Method method = handler.method();
        if (method != null && !handler.isActuator()) {
            page.html(" ").element("small", method.getName());
        }
        page.html("</th>");
        row.cells().forEach(this::cell);
        flaws(row);
        page.html("</tr>\n");
    }

    private void cell(Cell cell) {
        Observation seen = cell.seen();
        // With no table, every cell is new, and marking them all would say nothing.
        State state = cell.state() == State.UNREVIEWED && !comparison.hasTable() ? State.MATCHES : cell.state();
        String label = switch (state) {
            case MATCHES -> seen.outcome().toString();
            case DIFFERS -> "✗ " + seen.outcome() + ", expected " + cell.expected();
            case UNDECIDED -> "? undecided";
            case UNREVIEWED -> "+ " + seen.outcome();
        };
        open(
                state,
                seen.outcome().isAllowed() ? " allow" : "",
                label + (seen.untried().isEmpty() ? "" : " (untried)"));
        page.evidence("", seen);
        if (!seen.advice().isEmpty()) {
            page.element("pre", seen.advice());
        }
        close();
    }

    private void flaws(Row row) {
        if (row.flaws().isEmpty()) {
            boolean noCaller = row.answers().isClosed()
                    && row.cells().stream()
                            .noneMatch(cell -> cell.seen().outcome().isAllowed());
            page.html("<td class=\"none\">" + (noCaller ? "not sent: no caller is allowed" : "not sent") + "</td>");
            return;
        }
        List<Cell> failing = row.flaws().stream().filter(Cell::fails).toList();
        int sent = row.flaws().size();
        if (failing.isEmpty()) {
            open(State.MATCHES, "", "all " + sent + " get 401");
            page.element("p", row.flaws().stream().map(Cell::name).collect(Collectors.joining(", ")));
        } else {
            open(State.DIFFERS, "", "✗ " + failing.size() + " of " + sent);
            failing.forEach(cell -> page.evidence(cell.name() + ": ", cell.seen()));
        }
        close();
    }

    private void open(State state, String moreClasses, String label) {
        page.html("<td class=\"" + state.name().toLowerCase(Locale.ROOT) + moreClasses + "\"><details name=\"cell\">");
        page.element("summary", label).html("<div>");
    }

    private void close() {
        page.html("</div></details></td>");
    }
}
