package dev.gatehouse.examples.posts;

import static org.assertj.core.api.Assertions.assertThat;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.File;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.DynamicPropertyRegistrar;

/** The contract on a real PostgreSQL, chosen as in production: by a datasource URL. */
@DirtiesContext
class PostsOnPostgresTest extends PostsContract {
    @TestConfiguration
    static class Database {
        @Bean
        EmbeddedPostgres postgres() throws IOException {
            // The default folder is shared by all users of the machine, and belongs to the first.
            return EmbeddedPostgres.builder()
                    .setOverrideWorkingDirectory(new File("target/postgres").getAbsoluteFile())
                    .start();
        }

        @Bean
        DynamicPropertyRegistrar datasourceUrl(EmbeddedPostgres postgres) {
            return properties ->
                    properties.add("spring.datasource.url", () -> postgres.getJdbcUrl("postgres", "postgres"));
        }
    }

    @Test
    void theDatabaseIsPostgres(@Autowired JdbcTemplate jdbc) {
        assertThat(jdbc.queryForObject("select version()", String.class)).startsWith("PostgreSQL");
    }
}
