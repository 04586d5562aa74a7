package dev.gatehouse.test.internal.callers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClaimsJsonTest {
    private static final String JSON =
            "{\r\n\t\"name\": \"Zoë 山田\",\r\n\t\"n\": [1, 2.5, true, null, {\"a\": {}}]\r\n}\r\n";

    @TempDir
    Path folder;

    private Map<String, Object> read(byte[] bytes) throws IOException {
        return ClaimsJson.readFile(
                Files.write(folder.resolve("my caller.json"), bytes).toUri().toString());
    }

    private Map<String, Object> read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyUnicodeEncodingReadsAlike(String charset) throws IOException {
        Map<String, Object> expected =
                Map.of("name", "Zoë 山田", "n", Arrays.asList(1, 2.5, true, null, Map.of("a", Map.of())));

        assertThat(read(JSON.getBytes(charset))).isEqualTo(expected);
        assertThat(read(("\uFEFF" + JSON).getBytes(charset))).isEqualTo(expected);
    }

    @Test
    void aLegacyCodePageIsNamedNotGuessed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(JSON.getBytes("windows-1252")))
                .withMessageContainingAll("caller.json", "line 2 is not valid UTF-8 at column 13", "Save it as UTF-8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                       | Expected an object
            [1]                      | Expected an object
            {"a": 1} {"b": 2}        | Expected nothing after
            {"a": 1, "a": 2}         | Duplicate
            {"a": [1                 | end-of-input
            {"a": 1,}                | column 9
            {“a”: 1}                 | column 2
            """)
    void malformedTextNamesThePlaceAndTheCause(String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(text))
                .withMessageContainingAll("caller.json", "is malformed at line 1", cause);
    }

    @Test
    void aPastedTokenIsNamedAndNotRepeated() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read("eyJhbGciOiJub25lIn0.e30."))
                .withMessageContaining("encoded token")
                .withMessageNotContaining("eyJ")
                .withNoCause();
    }

    @Test
    void aMalformedAttributeIsNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ClaimsJson.readAttribute("claims", "{tenant: 1}"))
                .withMessageContaining("The attribute 'claims' is malformed at line 1, column 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"callers/tenant.json", "/callers/tenant.json", "classpath:callers/tenant.json"})
    void aClassPathLocationHasSeveralSpellings(String location) {
        assertThat(ClaimsJson.readFile(location)).containsEntry("sub", "hank");
    }

    @Test
    void sizeIsBounded() throws IOException {
        String largest = "{}" + " ".repeat(1024 * 1024 - 2);

        assertThat(read(largest)).isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(largest + " "))
                .withMessageContaining("larger than 1 MB");
    }

    @Test
    void nestingIsBounded() throws IOException {
        int arrays = ClaimsJson.MAX_DEPTH - 1;

        assertThat(read("{\"a\":" + "[".repeat(arrays) + "]".repeat(arrays) + "}"))
                .containsKey("a");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read("{\"a\":" + "[".repeat(arrays + 1) + "]".repeat(arrays + 1) + "}"))
                .withMessageContainingAll("caller.json", "nesting depth");
    }
}
