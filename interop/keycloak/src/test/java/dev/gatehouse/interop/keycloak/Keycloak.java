package dev.gatehouse.interop.keycloak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.springframework.core.io.ClassPathResource;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;

/** The real Keycloak as a child process on loopback, with realm.json imported as "north" and as "south". */
final class Keycloak implements AutoCloseable {
    private final Path home = Path.of(System.getProperty("keycloak.home"));
    private final Path log = home.resolveSibling("keycloak.log");
    private final int port = Http.freePort();
    private final String adminPassword = UUID.randomUUID().toString();
    private final Process process;

    /** Gives every test class the same Keycloak, which JUnit closes after the last. */
    static final class Shared implements ParameterResolver {
        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.getParameter().getType() == Keycloak.class;
        }

        @Override
        public Keycloak resolveParameter(ParameterContext parameter, ExtensionContext context) {
            return context.getRoot()
                    .getStore(ExtensionContext.Namespace.GLOBAL)
                    .computeIfAbsent(Keycloak.class, key -> new Keycloak(), Keycloak.class);
        }
    }

    private Keycloak() {
        try {
            writeRealms();
            process = launch();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        // Also covers a failed start, and a build that is interrupted.
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        await("Keycloak to start; see " + log)
                .atMost(Duration.ofMinutes(5))
                .pollInterval(Duration.ofSeconds(1))
                .failFast("Keycloak has stopped; see " + log, () -> !process.isAlive())
                .ignoreExceptionsInstanceOf(RestClientException.class)
                .until(() -> !adminToken().isEmpty());
    }

    private void writeRealms() throws IOException {
        String template = new ClassPathResource("realm.json").getContentAsString(UTF_8);
        Path folder = Files.createDirectories(home.resolve("data/import"));
        for (String name : List.of("north", "south")) {
            Files.writeString(folder.resolve(name + "-realm.json"), template.replace("REALM", name));
        }
    }

    private Process launch() throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                home.resolve("bin/kc.sh").toString(),
                "start-dev",
                "--import-realm",
                "--http-host=127.0.0.1",
                "--http-port=" + port,
                "--cache=local",
                "--db=dev-mem");
        Map<String, String> environment = command.environment();
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("JAVA_OPTS_KC_HEAP", "-Xms256m -Xmx512m");
        environment.put("JAVA_OPTS_APPEND", "-XX:TieredStopAtLevel=1");
        environment.put("KC_BOOTSTRAP_ADMIN_USERNAME", "admin");
        environment.put("KC_BOOTSTRAP_ADMIN_PASSWORD", adminPassword);
        return command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    }

    String url() {
        return "http://127.0.0.1:" + port;
    }

    Realm realm(String name) {
        return new Realm(this, name);
    }

    /** A token of the master realm. */
    String adminToken() {
        return realm("master")
                .grant(Map.of(
                        "grant_type", "password",
                        "client_id", "admin-cli",
                        "username", "admin",
                        "password", adminPassword))
                .accessToken();
    }

    RestClient adminApi(String realm) {
        return Http.CLIENT
                .mutate()
                .baseUrl(url() + "/admin/realms/" + realm)
                .defaultHeader("Authorization", "Bearer " + adminToken())
                .build();
    }

    /** Its database is in memory, so there is nothing to shut down with care. */
    @Override
    public void close() {
        List<ProcessHandle> ours = Stream.concat(process.descendants(), Stream.of(process.toHandle()))
                .toList();
        ours.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }
}
