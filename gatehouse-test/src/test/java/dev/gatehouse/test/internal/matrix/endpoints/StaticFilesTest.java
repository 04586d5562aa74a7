package dev.gatehouse.test.internal.matrix.endpoints;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;

class StaticFilesTest {
    @TempDir
    Path folder;

    @Test
    void assetsAndCrowdedFoldersShareRowsAndOtherFilesGetTheirOwn() throws IOException {
        create(Stream.of(".env", "main.3f2a.js", "img/a.png", "img/keys.txt", "WEB-INF/web.xml"));
        create(IntStream.range(0, 11).mapToObj(index -> "docs/" + index + ".html"));

        assertThat(list(new FileSystemResource(folder + "/")).endpoints())
                .extracting(
                        endpoint -> endpoint.name() + " by " + endpoint.path().pattern())
                .containsExactly(
                        "GET /files/*.js by /files/main.3f2a.js",
                        "GET /files/.env by /files/.env",
                        "GET /files/docs/** by /files/docs/0.html",
                        "GET /files/img/** by /files/img/a.png",
                        "GET /files/img/keys.txt by /files/img/keys.txt");
    }

    @Test
    void rowsAreBoundedAndWhatIsLeftOutIsNamed() throws IOException {
        create(IntStream.range(0, 150).mapToObj(index -> index + "/page.html"));

        StaticFiles files = list(new FileSystemResource(folder + "/"));

        assertThat(files.endpoints()).hasSize(StaticFiles.MOST_ROWS);
        assertThat(files.unlisted()).containsExactly("The static files after the first 100 of 150 rows");
    }

    @Test
    void listsFilesInAJar() {
        assertThat(list(new ClassPathResource("org/opentest4j/")).endpoints())
                .extracting(AppEndpoint::name)
                .contains("GET /files/AssertionFailedError.class");
    }

    private static StaticFiles list(Resource location) {
        ResourceHttpRequestHandler handler = new ResourceHttpRequestHandler();
        handler.setLocations(List.of(location));
        return StaticFiles.of(Map.of("/files/**", new Handler(handler)), List.of());
    }

    private void create(Stream<String> names) throws IOException {
        for (String name : names.toList()) {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.writeString(folder.resolve(name), name);
        }
    }
}
