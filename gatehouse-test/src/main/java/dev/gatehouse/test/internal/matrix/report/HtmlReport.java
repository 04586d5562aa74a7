package dev.gatehouse.test.internal.matrix.report;

import dev.gatehouse.test.internal.matrix.findings.Finding;
import dev.gatehouse.test.internal.matrix.report.Comparison.Cell;
import dev.gatehouse.test.internal.matrix.report.Comparison.Check;
import dev.gatehouse.test.internal.matrix.report.Comparison.Row;
import dev.gatehouse.test.internal.matrix.report.Comparison.State;
import dev.gatehouse.test.internal.matrix.table.TableFile.CheckRow;
import dev.gatehouse.test.internal.matrix.verdict.SafeText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.springframework.core.io.ClassPathResource;

/** One page that needs no other file, and whose policy runs no other script than its own. */
final class HtmlReport {
    private final Comparison comparison;
    private final String howToAccept;
    private final HtmlPage page = new HtmlPage();

    HtmlReport(Comparison comparison, String howToAccept) {
        this.comparison = comparison;
        this.howToAccept = howToAccept;
    }

    String render() {
        String nonce = UUID.randomUUID().toString();
        page.html("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
        page.html("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
        page.html("<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'nonce-" + nonce
                + "'; script-src 'nonce-" + nonce + "'\">\n");
        page.element("title", "Access matrix: " + comparison.file());
        page.html("<style nonce=\"" + nonce + "\">\n" + resource("report.css") + "</style>\n</head>\n<body>\n");
        page.element("h1", "Access matrix: " + comparison.file());
        summary();
        findings("Findings, worst first", comparison.openFindings(), "findings");
        list("Problems", "problems", comparison.problems());
        nextSteps();
        new HtmlGrid(comparison, page).write();
        checks();
        findings(
                "Findings that the reviewed table accepts",
                comparison.run().findings().stream().filter(comparison::accepts).toList(),
                "notes");
        Coverage coverage = comparison.run().coverage();
        list("Excluded by the test", "notes", coverage.excluded());
        list("Only in test sources, and left out", "notes", coverage.testOnly());
        list("Cannot be listed, and not checked", "notes", coverage.unlisted());
        list("Served by the framework, and not checked", "notes", coverage.framework());
        page.html("<script nonce=\"" + nonce + "\">\n" + resource("report.js") + "</script>\n</body>\n</html>\n");
        return page.toString();
    }

    private void summary() {
        boolean passed = !comparison.tableDiffers()
                && comparison.rows().stream().flatMap(Row::requests).noneMatch(Cell::fails);
        String verdict = passed
                ? "passed\">✓ Passed"
                : comparison.hasTable() ? "failed\">✗ Failed" : "first\">No reviewed table yet";
        page.html("<p class=\"summary\"><strong class=\"" + verdict + "</strong> ")
                .text(comparison.run().summary());
        if (comparison.hasTable() && !passed) {
            long differing = comparison.rows().stream()
                    .flatMap(Row::requests)
                    .filter(cell -> cell.state() == State.DIFFERS)
                    .count();
            long withoutRow = comparison.rows().stream()
                    .filter(row -> row.reviewed() == null)
                    .count();
            long failingChecks = comparison.checks().stream()
                    .filter(check -> !check.passes())
                    .count();
            page.text(" Differing: " + differing + ". Without a row: " + withoutRow + ". Failing checks: "
                    + failingChecks + ".");
        }
        page.html("</p>\n");
    }

    private void findings(String heading, List<Finding> findings, String style) {
        if (findings.isEmpty()) {
            return;
        }
        page.html("<section class=\"" + style + "\">").element("h2", heading).html("<ol>\n");
        for (Finding finding : findings) {
            page.html("<li><details><summary>").element("strong", finding.what() + ".");
            page.text(" Likely fix: " + finding.fix() + ".").html("</summary>").evidence("", finding.evidence());
            page.element("p", "Handler: " + finding.endpoint().handler() + ".");
            if (!finding.others().isEmpty()) {
                page.element("p", "Also at " + SafeText.some(finding.others(), 20) + ".");
            }
            page.html("</details></li>\n");
        }
        page.html("</ol></section>\n");
    }

    private void nextSteps() {
        if (comparison.hasTable()) {
            return;
        }
        List<String> steps = new ArrayList<>();
        if (!comparison.openFindings().isEmpty()) {
            steps.add("Fix each finding that is a mistake, and run the test again.");
        }
        if (comparison.rows().stream().flatMap(row -> row.cells().stream()).anyMatch(Cell::fails)) {
            steps.add("Open each undecided cell, and give its endpoint an example or exclude it.");
        }
        steps.add("Read the grid: every cell should be what you intend. " + howToAccept);
        if (!comparison.checks().stream().allMatch(Check::passes)) {
            steps.add("In that copy, write a reason beside each check that stays accepted.");
        }
        list("What to do next", "steps", steps);
    }

    private void checks() {
        if (!comparison.checks().isEmpty()) {
            page.html("<h2>Checks of the whole app</h2>\n<table><thead><tr><th scope=\"col\">Check</th>");
            page.html("<th scope=\"col\">Result</th><th scope=\"col\">Reason in the table</th></tr></thead><tbody>\n");
            for (Check check : comparison.checks()) {
                page.html("<tr><th scope=\"row\">").text(check.result().name()).html("</th>");
                page.html("<td class=\"" + (check.passes() ? "matches" : "differs") + "\"><details name=\"cell\">");
                page.element(
                        "summary",
                        (check.passes() ? "" : "✗ ")
                                + CheckRow.result(check.result().accepted()));
                page.html("<div>").evidence("", check.result().seen()).html("</div></details></td>");
                page.element("td", check.observed().reason()).html("</tr>\n");
            }
            page.html("</tbody></table>\n");
        }
        list(
                "Checks that could not be tried, or not everywhere",
                "notes",
                comparison.run().checks().stream()
                        .filter(result -> !result.wasTried())
                        .map(result -> result.name() + ": " + result.seen().reason())
                        .toList());
    }

    private void list(String heading, String style, List<String> items) {
        if (!items.isEmpty()) {
            page.html("<section class=\"" + style + "\">")
                    .element("h2", heading)
                    .html("<ul>\n");
            items.forEach(item -> page.element("li", item).html("\n"));
            page.html("</ul></section>\n");
        }
    }

    private static String resource(String name) {
        try {
            return new ClassPathResource(name, HtmlReport.class).getContentAsString(StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
