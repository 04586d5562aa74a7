package dev.gatehouse.examples.posts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.gatehouse.issuer.Caller;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationInfo;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootVersion;

/** The contract on the default database, and what does not depend on the database. */
class PostsOnH2Test extends PostsContract {
    /** Flyway refuses to open a database whose migration has changed. Add a new file instead. */
    @Test
    void releasedMigrationsAreUnchanged(@Autowired Flyway flyway) {
        assertThat(flyway.info().applied())
                .extracting(MigrationInfo::getScript, MigrationInfo::getChecksum)
                .contains(tuple("V1__create_post.sql", 1382107219));
    }

    @Test
    void aHugeBodyIsRefused() {
        assumeFalse(SpringBootVersion.getVersion().startsWith("4.0."), "Boot has this limit from 4.1");
        Map<String, String> body = Map.of("title", "Hello", "content", "Text", "padding", "x".repeat(150_000));

        post(Caller.user("alice").scopes("write:posts"), body).expectStatus().isBadRequest();
    }

    @Test
    void theOpenApiUiIsPublicAndSignsInWithPkce() {
        client.get().uri("/swagger-ui/index.html").exchange().expectStatus().isOk();
        client.get()
                .uri("/swagger-ui/oauth2-redirect.html")
                .exchange()
                .expectStatus()
                .isOk();
        client.get()
                .uri("/swagger-ui/swagger-initializer.js")
                .exchange()
                .expectBody(String.class)
                .value(script -> assertThat(script).contains("\"usePkceWithAuthorizationCodeGrant\":true"));
        client.get()
                .uri("/v3/api-docs")
                .exchange()
                .expectBody()
                .jsonPath("components.securitySchemes.staff.flows.authorizationCode.authorizationUrl")
                .isEqualTo("https://login.example/authorize")
                .jsonPath("paths./posts.post.security[0].staff[0]")
                .isEqualTo("write:posts")
                .jsonPath("paths./posts.post.responses.403")
                .exists()
                .jsonPath("paths./posts.get.security")
                .isEmpty()
                .jsonPath("paths./posts.post.parameters")
                .doesNotExist();
    }
}
