package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.test.internal.matrix.Comparison.Check;
import dev.gatehouse.test.internal.matrix.Comparison.Row;
import dev.gatehouse.test.internal.matrix.Comparison.State;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Inventory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;
import org.springframework.web.util.HtmlUtils;

/** One page that needs no other file. All text goes through {@link #text}, and the page's policy runs no other script. */
final class HtmlReport {
    private final Comparison comparison;
    private final Plan plan;
    private final Inventory inventory;
    private final StringBuilder page = new StringBuilder();

    HtmlReport(Comparison comparison, Plan plan, Inventory inventory) {
        this.comparison = comparison;
        this.plan = plan;
        this.inventory = inventory;
    }

    String render() {
        String nonce = UUID.randomUUID().toString();
        html("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
        html("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
        html("<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'nonce-" + nonce
                + "'; script-src 'nonce-" + nonce + "'\">\n");
        element("title", "Access matrix: " + comparison.file());
        html("<style nonce=\"" + nonce + "\">\n" + resource("report.css") + "</style>\n</head>\n<body>\n");
        element("h1", "Access matrix: " + comparison.file());
        summary();
        list("Problems", "problems", comparison.problems().stream());
        grid();
        list("Excluded by the test", "notes", exclusions());
        list("Cannot be listed, and not checked", "notes", inventory.unlisted().stream());
        list("Served by the framework, and not checked", "notes", inventory.framework().stream());
        html("<script nonce=\"" + nonce + "\">\n" + resource("report.js") + "</script>\n</body>\n</html>\n");
        return page.toString();
    }

    private void summary() {
        long unlisted =
                comparison.rows().stream().filter(row -> row.reviewed() == null).count();
        boolean passed =
                comparison.problems().isEmpty() && comparison.rows().stream().noneMatch(HtmlReport::needsLook);
        html("<p class=\"summary\"><strong class=\"" + (passed ? "passed\">✓ Passed" : "failed\">✗ Failed")
                + "</strong> ");
        text("Endpoints: " + comparison.rows().size() + " · Callers: "
                + plan.columns().size() + " · Matching: " + count(State.MATCHES) + " · Differing: "
                + count(State.DIFFERS) + " · Undecided: " + count(State.UNDECIDED) + " · Without a row: " + unlisted);
        html("</p>\n");
    }

    private void grid() {
        html("""
                <div class="filter" role="search">
                <label>Filter <input id="filter" type="search" placeholder="method, path or handler"></label>
                <label><input id="failing" type="checkbox"> Only failing rows</label>
                <output id="shown"></output>
                </div>
                <table>
                <caption>Open a cell for its reason.</caption>
                <thead><tr>""");
        Stream.of(List.of("Endpoint"), plan.columns(), List.of("flawed tokens"))
                .flatMap(List::stream)
                .forEach(heading -> html("<th scope=\"col\">").text(heading).html("</th>"));
        html("</tr></thead>\n<tbody>\n");
        comparison.rows().forEach(this::row);
        html("</tbody>\n</table>\n");
    }

    private void row(Row row) {
        html(needsLook(row) ? "<tr class=\"failing\">" : "<tr>").html("<th scope=\"row\">");
        element("code", row.name());
        if (row.reviewed() == null) {
            html("<span class=\"badge\">+ no row</span>");
        }
        element("small", row.answers().endpoint().handler().toString());
        html("</th>");
        for (Check check : row.cells()) {
            open(check.state(), check.seen().outcome().name(), label(check));
            reason("", check);
            html("</details></td>");
        }
        flaws(row);
        html("</tr>\n");
    }

    private void flaws(Row row) {
        if (row.flaws().isEmpty()) {
            boolean noCaller = row.answers().isClosed() && !plan.flaws().isEmpty();
            html("<td class=\"none\">" + (noCaller ? "not sent: no caller is allowed" : "not sent") + "</td>");
            return;
        }
        List<Check> failing = row.flaws().stream()
                .filter(check -> check.state() != State.MATCHES)
                .toList();
        int sent = row.flaws().size();
        if (failing.isEmpty()) {
            open(State.MATCHES, "flaws", "all " + sent + " get 401");
        } else {
            open(State.DIFFERS, "flaws", "✗ " + failing.size() + " of " + sent + " get no 401");
        }
        (failing.isEmpty() ? row.flaws() : failing).forEach(check -> reason(check.name() + ": ", check));
        html("</details></td>");
    }

    private void open(State state, String kind, String label) {
        html("<td class=\"" + (state + " " + kind).toLowerCase(Locale.ROOT) + "\"><details>");
        element("summary", label);
    }

    private void reason(String prefix, Check check) {
        element("p", prefix + check.seen().reason());
        if (!check.seen().advice().isEmpty()) {
            element("pre", check.seen().advice());
        }
    }

    private static String label(Check check) {
        return switch (check.state()) {
            case MATCHES -> check.seen().outcome().toString();
            case DIFFERS -> "✗ " + check.seen().outcome() + ", expected " + check.expected();
            case UNDECIDED -> "? undecided";
            case UNREVIEWED -> "+ " + check.seen().outcome();
        };
    }

    private Stream<String> exclusions() {
        Stream<String> patterns = plan.exclusions().stream().map(exclusion -> {
            String covered = inventory.endpoints().stream()
                    .filter(exclusion::covers)
                    .map(AppEndpoint::name)
                    .collect(Collectors.joining(", "));
            return exclusion.text() + " covers " + (covered.isEmpty() ? "no endpoint" : covered);
        });
        return Stream.concat(patterns, plan.excludedFlaws().stream().map(flaw -> "The flaw " + flaw));
    }

    private void list(String heading, String style, Stream<String> items) {
        List<String> all = items.toList();
        if (!all.isEmpty()) {
            html("<section class=\"" + style + "\">").element("h2", heading).html("<ul>\n");
            all.forEach(item -> element("li", item).html("\n"));
            html("</ul></section>\n");
        }
    }

    private long count(State state) {
        return comparison.rows().stream()
                .flatMap(Row::checks)
                .filter(check -> check.state() == state)
                .count();
    }

    private static boolean needsLook(Row row) {
        return row.checks().anyMatch(check -> check.state() != State.MATCHES);
    }

    private HtmlReport element(String tag, String content) {
        return html("<" + tag + ">").text(content).html("</" + tag + ">");
    }

    private HtmlReport text(String text) {
        return html(HtmlUtils.htmlEscape(text, StandardCharsets.UTF_8.name()));
    }

    private HtmlReport html(String markup) {
        page.append(markup);
        return this;
    }

    private static String resource(String name) {
        try {
            return new ClassPathResource(name, HtmlReport.class).getContentAsString(StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
