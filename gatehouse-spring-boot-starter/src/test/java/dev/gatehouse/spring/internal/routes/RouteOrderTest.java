package dev.gatehouse.spring.internal.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.http.server.PathContainer;

class RouteOrderTest {

    private static Routes grouped(String inGroup, String... ungrouped) {
        return new Routes(Map.of("extra", Rules.of(inGroup)), Rules.of(ungrouped), Rules.ISSUERS);
    }

    /** The index is -1 for an unlisted route. */
    @ParameterizedTest
    @CsvSource({
        "GET, /, 0",
        "GET, '', 0",
        "GET, /files/secret, 1",
        "GET, /files/secret/, 1",
        "GET, /files/secrets, 3",
        "GET, /FILES/secret, -1",
        "GET, /open, 2",
        "GET, /open/, -1",
        "HEAD, /files/other, 3",
        "GET, /files/other/, 3",
        "POST, /files/other, -1"
    })
    void theFirstMatchWinsAndATrailingSlashOpensNothing(String method, String path, int index) {
        Routes routes = Rules.routes(
                "/ & roles=a", "/files/secret & roles=a", "/open & access=public", "GET /files/** & access=public");
        assertThat(routes.all().indexOf(routes.find(method, PathContainer.parsePath(path))))
                .isEqualTo(index);
    }

    @Test
    void groupsComeFirstInTheOrderOfTheirNamesAndEachOnce() {
        Routes routes = new Routes(
                Map.of("b", Rules.of("/b"), "a", Rules.of("/a"), "b2", Rules.of("/b")), Rules.of("/c"), Rules.ISSUERS);
        assertThat(routes.all())
                .map(Route::toString)
                .containsExactly(
                        "gatehouse.route-groups.a[0] [/a]",
                        "gatehouse.route-groups.b[0] [/b]",
                        "gatehouse.routes[0] [/c]");
        assertThat(routes.isEmpty()).isFalse();
        assertThat(new Routes(Map.of(), List.of(), Rules.ISSUERS).isEmpty()).isTrue();
    }

    @Test
    void aRouteThatIsNeverReachedIsRefused() {
        assertThatThrownBy(() -> Rules.routes("/a/**", "/a/b"))
                .hasMessageContaining("never reached")
                .hasMessageNotContaining("Groups");
        assertThatThrownBy(() -> grouped("/a/**", "/a/b")).hasMessageContaining("Groups are tried");
    }

    @Test
    void aGroupThatTakesSomeMethodsFromARuleIsWarnedOf() {
        assertThat(grouped("GET /a/** & access=public", "/a/b & roles=a").warnings())
                .hasSize(1);
        assertThat(grouped("HEAD /a/** & access=public", "GET /a/b & roles=a").warnings())
                .hasSize(1);
        assertThat(grouped("GET /a/** & access=public", "POST /a/b & roles=a", "/b")
                        .warnings())
                .isEmpty();
        assertThat(grouped("GET /a/**", "/a/b & access=public").warnings()).isEmpty();
    }
}
