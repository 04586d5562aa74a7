package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.issuer.internal.SavedText;
import dev.gatehouse.test.internal.matrix.table.TableFile;
import dev.gatehouse.test.internal.matrix.table.TableReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/** The reviewed table, which is only read, and the two outputs, which are never on the class path. */
final class MatrixFiles {
    private final String name;
    private final ClassPathResource reviewed;
    private final Path observed;

    MatrixFiles(String resource, @Nullable ClassLoader loader) {
        name = StringUtils.cleanPath(resource.replaceFirst("^classpath:", "")).replaceFirst("^/+", "");
        Assert.isTrue(
                !name.isBlank() && !name.endsWith("/") && !name.contains(":") && !(name + "/").startsWith("../"),
                () -> "\"" + resource + "\" does not name a file on the test class path, such as \"access.md\".");
        reviewed = new ClassPathResource(name, loader);
        observed = buildFolder().resolve("gatehouse").resolve(name).toAbsolutePath();
    }

    String name() {
        return name;
    }

    Path report() {
        return observed.resolveSibling(observed.getFileName().toString().replaceFirst("\\.md$", "") + ".html");
    }

    String howToAccept() {
        return "The observed table is " + observed + ". If it is right, accept it by copying it to src/test/resources/"
                + name + ".";
    }

    TableFile read(List<String> callers) {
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

    /** With no observed table, an old one is removed, so that it cannot be accepted by mistake. */
    void write(String report, @Nullable String observedTable) {
        try {
            Files.createDirectories(observed.getParent());
            Files.writeString(report(), report);
            if (observedTable == null) {
                Files.deleteIfExists(observed);
            } else {
                Files.writeString(observed, observedTable);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("The access matrix cannot write to " + observed.getParent(), e);
        }
    }

    private static Path buildFolder() {
        boolean gradle = Files.exists(Path.of("build.gradle")) || Files.exists(Path.of("build.gradle.kts"));
        return Path.of(gradle && !Files.exists(Path.of("pom.xml")) ? "build" : "target");
    }
}
