package dev.gatehouse.checks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.function.ThrowingSupplier;

/** One Markdown file of the manual. */
record Page(Path file, String text) {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final Pattern FENCE = Pattern.compile("(?ms)^(?:<!-- ([^\\n]*) -->\\n)?```(\\w*)\\n(.*?)^```$");

    /** A code block, and the comment on the line before it. */
    record Fence(Page page, String marker, String language, String code) {
        @Override
        public String toString() {
            return page + ": " + marker + ": "
                    + code.lines().limit(2).map(String::strip).collect(Collectors.joining(" "));
        }
    }

    static Page at(String path) {
        Path file = ROOT.resolve(path);
        return new Page(file, read(file));
    }

    static List<Page> all() {
        return files(".md")
                .filter(file -> !file.toString().contains("resources"))
                .map(file -> new Page(file, read(file)))
                .toList();
    }

    /** Returns the project's own files with this ending. */
    static Stream<Path> files(String ending) {
        try (Stream<Path> files = Files.walk(ROOT)) {
            return files
                    .filter(file -> file.toString().endsWith(ending)
                            && !ROOT.relativize(file).toString().matches(".*(target|node_modules)[/\\\\].*"))
                    .sorted()
                    .toList()
                    .stream();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String read(Path file) {
        return ThrowingSupplier.of(() -> Files.readString(file)).get();
    }

    static Stream<Fence> fences() {
        return all().stream()
                .flatMap(page -> FENCE.matcher(page.text)
                        .results()
                        .map(fence -> new Fence(
                                page, Objects.requireNonNullElse(fence.group(1), ""), fence.group(2), fence.group(3))));
    }

    /** Returns the cells of the table rows from this heading to the next. */
    List<List<String>> rowsUnder(String heading) {
        return text.lines()
                .dropWhile(line -> !line.equals(heading))
                .skip(1)
                .takeWhile(line -> !line.startsWith("#"))
                .filter(line -> line.startsWith("| "))
                .map(line -> Arrays.stream(line.substring(1).split("\\|", -1))
                        .map(String::strip)
                        .toList())
                .toList();
    }

    static Stream<String> codeIn(String cell) {
        return Pattern.compile("`([^`]+)`").matcher(cell).results().map(code -> code.group(1));
    }

    @Override
    public String toString() {
        return ROOT.relativize(file).toString();
    }
}
