package dev.gatehouse.test.internal.matrix.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.internal.SavedText;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.table.TableFile;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixFilesTest {
    private static final String TABLE = "| Endpoint | zoë |\r\n|---|---|\r\n| GET /café | allow |\r\n";

    @TempDir
    Path classPath;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsEachUnicodeEncodingWithAndWithoutItsMark(String encoding) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            TableFile table = read((mark + TABLE).getBytes(Charset.forName(encoding)));

            assertThat(table.problems()).isEmpty();
            assertThat(table.rows()).containsExactly(new TableFile.Row(3, "GET /café", Map.of("zoë", Outcome.ALLOW)));
        }
    }

    @Test
    void namesTheLineThatIsInALegacyEncoding() throws IOException {
        assertThat(read(("# Access\n\n" + TABLE).getBytes(ISO_8859_1)).problems())
                .singleElement()
                .asString()
                .matches("Cannot read access.md: line 3 is not valid UTF-8 at column \\d+. Save it as UTF-8.");
    }

    @Test
    void refusesAFileOverTheLimit() throws IOException {
        assertThat(read(new byte[SavedText.MAX_BYTES + 1]).problems())
                .containsExactly("Cannot read access.md: it is larger than 1 MB.");
    }

    private TableFile read(byte[] content) throws IOException {
        Files.write(classPath.resolve("access.md"), content);
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classPath.toUri().toURL()}, null)) {
            return new MatrixFiles("access.md", loader).read(List.of("zoë"));
        }
    }
}
