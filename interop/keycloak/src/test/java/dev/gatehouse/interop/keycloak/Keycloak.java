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
import org.springframework.util.FileSystemUtils;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;

/**
 * The real Keycloak as a child process on loopback. It imports realm.json as "north" and as "south", and the realm files
 * of the issuer's own tests. Keycloak exports only as it starts, so it is started twice: to import, and to export.
 */
final class Keycloak implements AutoCloseable {
    static final Path REALM_FILES = Path.of("../../gatehouse-issuer/src/test/resources/realms");

    /** The variables for the placeholders in those files. */
    static final Map<String, String> VARIABLES = Map.of("KIOSK_SECRET", "kiosk-secret");

    private final Path home = Path.of(System.getProperty("keycloak.home"));
    private final Path log = home.resolveSibling("keycloak.log");
    private final int port = Http.freePort();
    private final String adminPassword = UUID.randomUUID().toString();
    private Process process;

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
        // Also covers a failed start, and a build that is interrupted.
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        try {
            FileSystemUtils.deleteRecursively(home.resolve("data"));
            Files.deleteIfExists(export());
            writeRealms();
            start("");
            close();
            start(" -Dkeycloak.migration.action=export -Dkeycloak.migration.provider=singleFile"
                    + " -Dkeycloak.migration.realmName=shop -Dkeycloak.migration.file=" + export().getFileName());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Keycloak's full export of the realm shop, with its users and secrets. */
    Path export() {
        return home.resolve("shop-export.json");
    }

    private void start(String javaOptions) throws IOException {
        process = launch(javaOptions);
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
        FileSystemUtils.copyRecursively(REALM_FILES, folder);
        for (String name : List.of("north", "south")) {
            Files.writeString(folder.resolve(name + "-realm.json"), template.replace("REALM", name));
        }
    }

    private Process launch(String javaOptions) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                home.resolve("bin/kc.sh").toString(),
                "start-dev",
                "--import-realm",
                "--http-host=127.0.0.1",
                "--http-port=" + port,
                "--cache=local",
                "--db=dev-file");
        Map<String, String> environment = command.environment();
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("JAVA_OPTS_KC_HEAP", "-Xms256m -Xmx512m");
        environment.put("JAVA_OPTS_APPEND", "-XX:TieredStopAtLevel=1" + javaOptions);
        environment.putAll(VARIABLES);
        environment.put("KC_BOOTSTRAP_ADMIN_USERNAME", "admin");
        environment.put("KC_BOOTSTRAP_ADMIN_PASSWORD", adminPassword);
        return command.directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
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

    /** It is asked to stop, and not killed, so that it writes its database out. */
    @Override
    public void close() {
        if (process == null) {
            return;
        }
        List<ProcessHandle> ours = Stream.concat(process.descendants(), Stream.of(process.toHandle()))
                .toList();
        ours.forEach(ProcessHandle::destroy);
        ours.forEach(each -> each.onExit().join());
    }
}
