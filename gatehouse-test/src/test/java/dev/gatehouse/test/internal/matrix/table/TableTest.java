package dev.gatehouse.test.internal.matrix.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.test.internal.matrix.table.TableFile.Row;
import dev.gatehouse.test.internal.matrix.table.TableWriter.Line;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    private static final List<String> CALLERS = List.of("anonymous", "zoë");
    private static final String HEAD = "| Endpoint | anonymous | zoë |\n|---|---|---|\n";
    private static final String ROW = "| GET /files/** | 401 | allow |\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                HEAD + ROW,
                "| Endpoint | anonymous | zoë |\r\n|---|---|---|\r\n| GET /files/** | 401 | allow |\r\n",
                "| Endpoint | anonymous | zoë |\r|---|---|---|\r| GET /files/** | 401 | allow |",
                "Endpoint | anonymous | zoë\n:-- | :-: | --:\nGET /files/** | 401 | allow",
                "| ENDPOINT | Anonymous | ZOË |\n|-|-|-|\n| get   /files/** | 401 | Allow |",
                "| **Endpoint** | `anonymous` | _zoe\u0308_ |\n|-|-|-|\n| `GET /files/**` | **401** | `allow` |",
                "| Endpoint | zoë | anonymous |\n|-|-|-|\n| **GET** /files/\\*\\* | allow | 401 |",
                "  | Endpoint | anonymous | zoë |  \n  |-|-|-|\n\t|\u00A0GET\u00A0/files/**\t| 401 | allow |\u00A0",
                "# Access\n\nEither this | or that.\n\n" + HEAD + ROW + "Ask before you change it.\n",
                "| Caller | Who |\n|-|-|\n| zoë | staff |\n\n" + HEAD + ROW + "\n| A | B |\n|-|-|\n| c | d |",
                "```\n" + HEAD + "| GET /sample | 401 | 401 |\n```\n" + HEAD + ROW,
                HEAD + "<!--\n| GET /old | 401 | 401 |\n-->\n\n| | | |\n| GET /files/** | 401 | allow | <!-- ok -->",
            })
    void readsTablesAsEditorsAndFormattersSaveThem(String text) {
        assertIsTheCleanTable(read(text));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "| get /files/** | 401 | 401 |; line 4: the row GET /files/** repeats line 3",
                "| GET /a | 401 | yes |; line 4: unknown value \"yes\" for zoë",
                "| GET /a | 401 | |; line 4: unknown value \"\" for zoë",
                "| GET /a | undecided | 401 |; line 4: \"undecided\" for anonymous cannot be accepted",
                "| GET /a | 401 |; line 4: the row has 2 cells and the header has 3",
                "| Endpoint | anonymous | zoë | bob |; line 4: unknown caller \"bob\". The test knows anonymous, zoë",
                "| Endpoint | anonymous |; line 4: the caller \"zoë\" has no column",
                "| Endpoint | anonymous | zoë | Zoë |; line 4: the caller \"Zoë\" has two columns",
            })
    void namesTheLineOfAMistake(String line, String problem) {
        assertThat(read(HEAD + ROW + line).problems())
                .singleElement()
                .asString()
                .startsWith("access.md, " + problem);
    }

    @Test
    void theMarkerLineGivesTheFormat() {
        String owned = HEAD + "| GET /a | tenant | OWN |\n| GET /b | any | any |\n";

        assertThat(read(HEAD + ROW).format()).isEqualTo(Format.ONE);
        assertThat(read("```\n" + Format.MARKER + "\n```\n" + HEAD + ROW).format())
                .isEqualTo(Format.ONE);
        assertThat(read("# Access\n<!--Access table,\u00A0format 2-->\n" + HEAD + ROW)
                        .format())
                .isEqualTo(Format.TWO);
        assertThat(read(Format.MARKER + "\n" + owned).rows().get(0).cells())
                .isEqualTo(Map.of("anonymous", Outcome.TENANT, "zoë", Outcome.OWN));
        assertThat(read(owned).problems()).hasSize(4).allMatch(problem -> problem.contains("needs format 2"));
        assertThat(read("<!-- access table, format 3 -->\n" + HEAD + ROW).problems())
                .singleElement()
                .asString()
                .contains("line 1: this release does not know format \"3\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "# Access\n", Format.MARKER + "\n" + HEAD + ROW})
    void aNewTableHasFormatTwoAndOneMarker(String before) {
        Line line = new Line("GET /a", List.of(Outcome.UNAUTHORIZED, Outcome.OWN), null);

        String written = TableWriter.write(read(before), CALLERS, List.of(line), List.of());

        assertThat(written).startsWith(Format.MARKER + "\n").containsOnlyOnce(Format.MARKER);
        assertThat(read(written).problems()).isEmpty();
    }

    @Test
    void readsTheChecksAndWritesThemBackInPlaceWithTheirReasons() {
        String checks =
                "\n| CHECK | Reason | Result |\n|-|-|-|\n| `Query` | For **events** \\| SSE | Accepted |\n\nEnd\n";
        TableFile reviewed = read(Format.MARKER + "\n" + HEAD + ROW + checks);

        assertThat(reviewed.problems()).isEmpty();
        assertThat(reviewed.checkRows())
                .containsExactly(new TableFile.CheckRow(8, "Query", true, "For **events** \\| SSE"));
        assertThat(TableWriter.write(reviewed, CALLERS, List.of(), reviewed.checkRows()))
                .endsWith("| Query  | accepted | For **events** \\| SSE |\n\nEnd\n");
        assertThat(read(HEAD + ROW + checks).checkRows()).as("format 1").isEmpty();
        assertThat(read(Format.MARKER + "\n" + HEAD + ROW + checks.replace("Accepted", "ok"))
                        .problems())
                .containsExactly("access.md, line 8: unknown result \"ok\". Write refused or accepted.");
    }

    @Test
    void saysWhenThereIsNoTable() {
        assertThat(read("# Access\n").problems()).singleElement().asString().contains("holds no table");
    }

    @Test
    void writesAlignedRowsIntoTheTablesThatHeldThem() {
        TableFile reviewed = read("# Files\n" + HEAD + ROW + "\n# Rest\n" + HEAD + "| GET /gone | 401 | 401 |\n\nEnd");
        List<Outcome> outcomes = List.of(Outcome.LOGIN, Outcome.FORBIDDEN);

        String written = TableWriter.write(
                reviewed,
                CALLERS,
                List.of(
                        new Line("GET /files/**", outcomes, reviewed.rows().get(0)),
                        new Line("GET /{x:a|\\d}", outcomes, null)),
                List.of());

        assertThat(written).isEqualTo("""
                # Files
                | Endpoint      | anonymous | zoë    |
                | ------------- | --------- | ------ |
                | GET /files/** | login     | 403    |

                # Rest
                | Endpoint       | anonymous | zoë    |
                | -------------- | --------- | ------ |
                | GET /{x:a\\|\\d} | login     | 403    |

                End
                """);
        assertThat(read(written).rows())
                .extracting(Row::endpoint)
                .containsExactly("GET /files/**", TableNames.endpoint("GET /{x:a|\\d}"));
    }

    @Test
    void twoWildcardsAreNotWrittenAsEmphasis() {
        Line line = new Line("GET /a/*/b/**", List.of(Outcome.ALLOW, Outcome.ALLOW), null);

        String written = TableWriter.write(read(HEAD + ROW), CALLERS, List.of(line), List.of());

        assertThat(written).contains("GET /a/\\*/b/\\*\\*");
        assertThat(read(written).rows()).extracting(Row::endpoint).containsExactly("GET /a/*/b/**");
    }

    private static void assertIsTheCleanTable(TableFile table) {
        assertThat(table.problems()).isEmpty();
        assertThat(table.rows()).singleElement().satisfies(row -> {
            assertThat(row.endpoint()).isEqualTo("GET /files/**");
            assertThat(row.cells()).isEqualTo(Map.of("anonymous", Outcome.UNAUTHORIZED, "zoë", Outcome.ALLOW));
        });
    }

    private static TableFile read(String text) {
        return TableReader.read("access.md", text, CALLERS);
    }
}
