package dev.gatehouse.test.internal.matrix.report;

import dev.gatehouse.test.internal.matrix.findings.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays out a failure in at most ten lines: findings first, then what failed, and then what to do. */
final class FailureText {
    private static final int MOST_LINES = 10;
    private static final int LINES_KEPT_FOR_FINDINGS = 3;

    private final MatrixFiles files;

    FailureText(MatrixFiles files) {
        this.files = files;
    }

    /** With {@code acceptable}, it says how to accept the observed table. */
    String of(List<Finding> findings, List<String> body, boolean acceptable) {
        List<String> footer = new ArrayList<>(acceptable ? List.of(files.howToAccept()) : List.of());
        footer.add("Report: " + files.report().toUri());
        int room = MOST_LINES - footer.size();
        List<String> middle = fit(
                body.stream()
                        .flatMap(String::lines)
                        .filter(line -> !line.isBlank())
                        .toList(),
                room - Math.min(findings.size(), LINES_KEPT_FOR_FINDINGS),
                "lines");
        List<String> top = fit(
                findings.stream().map(finding -> "Finding: " + finding.line()).toList(),
                room - middle.size(),
                "findings");
        return Stream.of(top, middle, footer).flatMap(List::stream).collect(Collectors.joining("\n"));
    }

    private static List<String> fit(List<String> lines, int room, String noun) {
        if (lines.size() <= room) {
            return lines;
        }
        List<String> kept = new ArrayList<>(lines.subList(0, room - 1));
        kept.add("The report has " + (lines.size() - kept.size()) + " more " + noun + ".");
        return kept;
    }
}
