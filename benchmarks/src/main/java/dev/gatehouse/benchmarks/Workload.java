package dev.gatehouse.benchmarks;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** Keycloak-shaped tokens of about 1 KB in files, and the issuer whose keys verify them. */
final class Workload implements AutoCloseable {
    static final String REALMS = "https://sso.example.com/realms/";
    static final String AUDIENCE = "posts-api";
    static final int CALLERS = 1000;
    static final IntFunction<String> ONE_REALM = number -> "r0";

    private final TestIssuer issuer;
    private final Path folder;

    Workload(String algorithm) throws IOException {
        issuer = builder().algorithm(algorithm).start();
        folder = Files.createTempDirectory("gatehouse-benchmark");
    }

    static TestIssuer.Builder builder() {
        return TestIssuer.builder()
                .provider("keycloak")
                .issuerUri(REALMS + "{tenant}")
                .audience(AUDIENCE)
                .lifetime(Duration.ofHours(3));
    }

    static Caller caller(int number, String realm) {
        return Caller.user(new UUID(number, number).toString())
                .tenant(realm)
                .scopes("openid", "profile", "read:posts")
                .roles("author", "offline_access")
                .claim("email", "user" + number + "@example.com");
    }

    String keys() {
        return issuer.jwkSetUri().toString();
    }

    /** Writes this many tokens, one to a line, each from the realm that goes with its number. */
    Path tokens(int count, IntFunction<String> realm) throws IOException {
        List<String> tokens = IntStream.range(0, count)
                .parallel()
                .mapToObj(number -> issuer.issue(caller(number, realm.apply(number))))
                .toList();
        Table.progress("Signed " + count + " tokens of " + tokens.get(0).length() + " bytes");
        return Files.write(Files.createTempFile(folder, "tokens", ""), tokens);
    }

    /** Returns Gatehouse's properties for the realm r0 or, with {@code many}, for issuers r0 to r999 and tenants t0 to t999. */
    static List<String> properties(boolean many, String keys) {
        List<String> properties = new ArrayList<>();
        IntStream.range(0, many ? CALLERS : 1)
                .forEach(number -> properties.addAll(issuer("r" + number, "r" + number, keys)));
        if (many) {
            properties.addAll(issuer("tenants", "{tenant}", keys + "?realm={tenant}"));
            properties.add(IntStream.range(0, CALLERS)
                    .mapToObj(number -> "t" + number)
                    .collect(Collectors.joining(",", "gatehouse.issuers.tenants.tenants=", "")));
        }
        return properties;
    }

    private static List<String> issuer(String name, String realm, String keys) {
        return Stream.of(
                        "provider=keycloak",
                        "audiences=" + AUDIENCE,
                        "issuer-uri=" + REALMS + realm,
                        "jwk-set-uri=" + keys)
                .map(setting -> "gatehouse.issuers." + name + "." + setting)
                .toList();
    }

    @Override
    public void close() throws IOException {
        issuer.close();
        FileSystemUtils.deleteRecursively(folder);
    }
}
