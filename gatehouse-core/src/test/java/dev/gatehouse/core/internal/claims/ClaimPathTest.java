package dev.gatehouse.core.internal.claims;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.core.internal.Signer;
import dev.gatehouse.core.internal.token.Json;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClaimPathTest {
    private static final Map<String, Object> CLAIMS = Json.parseObject("""
            {"a": {"b": 1, "c.d": {"e": 2}, "*": {"e": 3}}, "x.y": 4, "x": {"y": 5}, "list": [{"e": 6}], "https://e.com/r": 7, "urn:a:b": 8}
            """.getBytes(UTF_8));

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "a.b|[1]",
                "$.a.b|[1]",
                "a['c.d'].e|[2]",
                "$[\"a\"].['c.d'].e|[2]",
                "a.*.e|[2, 3]",
                "a[*].e|[2, 3]",
                "a['*'].e|[3]",
                "x.y|[4]",
                "$.x.y|[5]",
                "list.*.e|[6]",
                "list.e|[]",
                "https://e.com/r|[7]",
                "urn:a:b|[8]",
                "a.b.c|[]",
                "none.b|[]"
            })
    void finds(String path, String found) {
        assertThat(ClaimPath.parse(path).find(CLAIMS)).hasToString(found);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {"a..b|2", "a.|2", ".a|1", "a[b]|2", "a['b'|2", "a.b[0]|4", "$.|2", "a. b|2", "``|1"})
    void aMistakeIsLocated(String path, int position) {
        assertThatThrownBy(() -> ClaimPath.parse(path)).hasMessageContaining("(see character " + position + ")");
    }

    @Test
    void aUrlIsOneName() {
        assertThat(ClaimPath.parse("https://e.com/r").names()).containsExactly("https://e.com/r");
        assertThat(ClaimPath.parse("['https://e.com/r'].b").names()).containsExactly("https://e.com/r", "b");
    }

    @Provide
    Arbitrary<List<String>> names() {
        return Arbitraries.strings()
                .excludeChars('\'')
                .ofMaxLength(8)
                .list()
                .ofMinSize(1)
                .ofMaxSize(5);
    }

    @Property(seed = "1", tries = 300)
    void aQuotedPathFindsExactlyWhatWasPutThere(@ForAll("names") List<String> names) {
        Object nested = "found";
        for (int index = names.size() - 1; index > 0; index--) {
            nested = Map.of(names.get(index), nested, names.get(index) + "'", "decoy");
        }
        Map<String, Object> claims = Map.of(names.get(0), nested);
        ClaimPath path = ClaimPath.parse("['" + String.join("']['", names) + "']");
        assertThat(path.find(claims)).containsExactly("found");
        assertThat(path.names()).isEqualTo(names);
        assertThat(ClaimPath.of(names.toArray(String[]::new)).find(claims)).containsExactly("found");
    }

    @Property(seed = "2", tries = 500)
    void anyTextIsRefusedWithAPositionOrFindsATopLevelClaimOfItsName(
            @ForAll
                    @net.jqwik.api.constraints.Chars({'a', '.', '[', ']', '\'', '"', '*', '$', ' '})
                    @StringLength(max = 8)
                    String text) {
        ClaimPath path;
        try {
            path = ClaimPath.parse(text);
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageMatching("This is not a claim path \\(see character [1-8]\\).*");
            return;
        }
        assertThat(path.find(Signer.with(CLAIMS, text, "exact"))).containsExactly("exact");
    }
}
