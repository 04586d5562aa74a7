package dev.gatehouse.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.provider.Presets;
import dev.gatehouse.spring.internal.config.KeySchema;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocsTest {

    @Test
    void thePropertyTablesListExactlyTheKeysThatExist() {
        Page page = Page.at("docs/configuration.md");
        Map<String, String> prefixes = Map.of(
                "## Issuers",
                "issuers.<name>.",
                "## Routes",
                "routes[].",
                "## Token sources",
                "token-sources[].",
                "## Other keys",
                "");
        Stream<String> documented = prefixes.keySet().stream()
                .flatMap(heading -> page.rowsUnder(heading).stream()
                        .flatMap(row -> Page.codeIn(row.get(0)))
                        .map(key -> prefixes.get(heading) + key));
        assertThat(documented)
                .containsExactlyInAnyOrderElementsOf(KeySchema.keys().keySet().stream()
                        .map(key -> key.replace("route-groups.<name>", "routes"))
                        .distinct()
                        .toList());
    }

    @Test
    void theErrorTableListsExactlyTheCodesThatExist() {
        Stream<String> documented = Page.at("docs/errors.md").rowsUnder("# Error codes").stream()
                .filter(row -> row.get(0).startsWith("`"))
                .map(row -> row.get(0) + " " + row.get(1));
        assertThat(documented)
                .containsExactlyElementsOf(Arrays.stream(RefusalCode.values())
                        .map(code -> "`" + code.id() + "` " + code.status())
                        .toList());
    }

    @Test
    void everyPresetHasARowAndABlock() {
        Page page = Page.at("docs/providers.md");
        assertThat(page.rowsUnder("# Providers").stream().skip(1).flatMap(row -> Page.codeIn(row.get(0))))
                .containsExactlyElementsOf(Presets.ids());
        assertThat(Presets.ids()).allSatisfy(id -> assertThat(page.text()).contains("provider: " + id + "\n"));
    }

    @Test
    void everySampleIsOneThatTheBuildRuns() {
        assertThat(Page.fences()
                        .filter(fence ->
                                Set.of("java", "kotlin", "yaml", "json").contains(fence.language())))
                .isNotEmpty()
                .allSatisfy(fence ->
                        assertThat(fence.marker()).as(fence.toString()).matches("sample: .+|config.*|new-app.*: .+"));
    }

    static Stream<Page.Fence> quotedSamples() {
        return Page.fences().filter(fence -> fence.marker().startsWith("sample: "));
    }

    @ParameterizedTest
    @MethodSource("quotedSamples")
    void aQuotedSampleStandsInItsFile(Page.Fence sample) {
        Stream<String> source = Page.read(Page.ROOT.resolve(sample.marker().substring("sample: ".length())))
                .lines()
                .map(String::strip);
        assertThat(source)
                .containsSubsequence(sample.code()
                        .lines()
                        .map(String::strip)
                        .filter(line -> !line.matches("|(//|#) \\.\\.\\."))
                        .toList());
    }

    static List<Page> pages() {
        return Page.all();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsSomewhere(Page page) {
        assertThat(Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)")
                        .matcher(page.text())
                        .results())
                .allSatisfy(link -> {
                    Path target =
                            link.group(1).isEmpty() ? page.file() : page.file().resolveSibling(link.group(1));
                    assertThat(target).exists();
                    if (!link.group(2).isEmpty()) {
                        assertThat(Page.read(target)
                                        .lines()
                                        .filter(line -> line.startsWith("#"))
                                        .map(DocsTest::anchor))
                                .contains(link.group(2));
                    }
                });
    }

    private static String anchor(String heading) {
        return heading.toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9 -]", "")
                .strip()
                .replace(' ', '-');
    }
}
