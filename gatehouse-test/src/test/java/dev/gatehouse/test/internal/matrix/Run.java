package dev.gatehouse.test.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.test.AccessMatrix;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.opentest4j.TestAbortedException;

/** Runs a matrix's dynamic tests, and keeps how each one ended. */
final class Run {
    final List<String> passed = new ArrayList<>();
    final Map<String, String> failed = new LinkedHashMap<>();
    final List<String> skipped = new ArrayList<>();
    final Path observedFile;

    Run(AccessMatrix matrix, String table) {
        observedFile = Path.of("target/gatehouse/matrix", table).toAbsolutePath();
        matrix.verify("matrix/" + table).forEach(this::run);
    }

    /** Runs with no reviewed table. */
    static Run observe(AccessMatrix matrix) {
        return new Run(matrix, "absent.md");
    }

    String observed() {
        return read(observedFile);
    }

    /** Returns the observed rows without their padding. */
    List<String> rows() {
        return observed()
                .lines()
                .filter(line -> line.matches("\\| [A-Z]+ /.*"))
                .map(line -> line.replaceAll(" *\\| *", "|").replaceAll("^\\||\\|$", ""))
                .toList();
    }

    String report() {
        return read(Path.of(observedFile.toString().replace(".md", ".html")));
    }

    String sarif() {
        return read(Path.of(observedFile.toString().replace(".md", ".sarif")));
    }

    private void run(DynamicNode node) {
        if (node instanceof DynamicContainer container) {
            container.getChildren().forEach(this::run);
            return;
        }
        try {
            ((DynamicTest) node).getExecutable().execute();
            passed.add(node.getDisplayName());
        } catch (TestAbortedException aborted) {
            skipped.add(aborted.getMessage());
        } catch (Throwable failure) {
            assertThat(failure.getMessage().lines()).hasSizeLessThanOrEqualTo(10);
            failed.put(node.getDisplayName(), failure.getMessage());
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
