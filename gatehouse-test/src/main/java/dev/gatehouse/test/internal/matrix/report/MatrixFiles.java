package dev.gatehouse.test.internal.matrix.report;

import dev.gatehouse.issuer.internal.SavedText;
import dev.gatehouse.test.internal.matrix.findings.SarifLog;
import dev.gatehouse.test.internal.matrix.table.TableFile;
import dev.gatehouse.test.internal.matrix.table.TableReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/** The reviewed table, which is only read, and the outputs, which are never on the class path. */
public final class MatrixFiles {
    private final String name;
    private final ClassPathResource reviewed;
    private final Path observed;

    public MatrixFiles(String resource, @Nullable ClassLoader loader) {
        name = StringUtils.cleanPath(resource.replaceFirst("^classpath:", "")).replaceFirst("^/+", "");
        Assert.isTrue(
                !name.isBlank() && !name.endsWith("/") && !name.contains(":") && !(name + "/").startsWith("../"),
                () -> "\"" + resource + "\" does not name a file on the test class path, such as \"access.md\".");
        reviewed = new ClassPathResource(name, loader);
        observed = buildFolder().resolve("gatehouse").resolve(name).toAbsolutePath();
    }

    public String name() {
        return name;
    }

    Path report() {
        return output(".html");
    }

    private Path output(String extension) {
        return observed.resolveSibling(observed.getFileName().toString().replaceFirst("\\.md$", "") + extension);
    }

    String howToAccept() {
        return "The observed table is " + observed + ". If it is right, accept it by copying it to src/test/resources/"
                + name + ".";
    }

    public TableFile read(List<String> callers) {
        if (!reviewed.exists()) {
            return TableFile.unreadable(name + " is not on the test class path yet.");
        }
        try (InputStream bytes = reviewed.getInputStream()) {
            return TableReader.read(name, SavedText.read(bytes, name), callers);
        } catch (IllegalArgumentException undecodable) {
            return TableFile.unreadable(undecodable.getMessage() + ".");
        } catch (IOException e) {
            return TableFile.unreadable("Cannot read " + name + ": " + e.getMessage() + ".");
        }
    }

    /** If the reviewed table holds, an old observed one is removed, so that it cannot be accepted by mistake. */
    public void write(Comparison comparison) {
        try {
            Files.createDirectories(observed.getParent());
            save(report(), new HtmlReport(comparison, howToAccept()).render());
            SarifLog sarif = new SarifLog(Path.of("src/test/resources", name));
            save(output(".sarif"), sarif.write(comparison.run().findings(), comparison::accepts));
            if (comparison.tableDiffers()) {
                save(observed, comparison.observedTable());
            } else {
                Files.deleteIfExists(observed);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("The access matrix cannot write to " + observed.getParent(), e);
        }
    }

    /** An app's text may hold half a surrogate pair, which {@code Files.writeString} would refuse. */
    private static void save(Path file, String text) throws IOException {
        Files.write(file, text.getBytes(StandardCharsets.UTF_8));
    }

    private static Path buildFolder() {
        boolean gradle = Files.exists(Path.of("build.gradle")) || Files.exists(Path.of("build.gradle.kts"));
        return Path.of(gradle && !Files.exists(Path.of("pom.xml")) ? "build" : "target");
    }
}
