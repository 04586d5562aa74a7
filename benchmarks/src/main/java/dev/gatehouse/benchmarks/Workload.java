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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.util.FileSystemUtils;

/** Keycloak-shaped tokens of about 1 KB in files, and the issuer whose keys verify them. */
final class Workload implements AutoCloseable {
    static final String REALMS = "https://sso.example.com/realms/";
    static final String AUDIENCE = "posts-api";
    static final int CALLERS = 1000;
    static final int NEW_TOKENS = 10_000;
    /** Holds about one in a hundred of the new tokens, so each is verified, stored and evicted. */
    static final String SMALL_CACHE = "gatehouse.cache.max-size=512KB";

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

    static Caller caller(int number, int realms) {
        return Caller.user(new UUID(number, number).toString())
                .tenant("r" + number % realms)
                .scopes("openid", "profile", "read:posts")
                .roles("author", "offline_access")
                .claim("email", "user" + number + "@example.com");
    }

    String keys() {
        return issuer.jwkSetUri().toString();
    }

    /** Writes this many tokens, one to a line, spread over this many realms. */
    Path tokens(int count, int realms) throws IOException {
        List<String> tokens = IntStream.range(0, count)
                .parallel()
                .mapToObj(number -> issuer.issue(caller(number, realms)))
                .toList();
        Table.progress("Signed " + count + " tokens of " + tokens.get(0).length() + " bytes");
        return Files.write(folder.resolve(count + "-" + realms), tokens);
    }

    /** Returns Gatehouse's properties for the shape: {@code one}, {@code issuers} or {@code tenants}. */
    static List<String> properties(String shape, String keys) {
        List<String> properties = new ArrayList<>();
        boolean tenants = shape.equals("tenants");
        for (int number = 0; number < (shape.equals("issuers") ? CALLERS : 1); number++) {
            String issuer = "gatehouse.issuers.r" + number + ".";
            properties.add(issuer + "provider=keycloak");
            properties.add(issuer + "audiences=" + AUDIENCE);
            properties.add(issuer + "issuer-uri=" + REALMS + (tenants ? "{tenant}" : "r" + number));
            properties.add(issuer + "jwk-set-uri=" + keys + (tenants ? "?realm={tenant}" : ""));
        }
        if (tenants) {
            properties.add(IntStream.range(0, CALLERS)
                    .mapToObj(number -> "r" + number)
                    .collect(Collectors.joining(",", "gatehouse.issuers.r0.tenants=", "")));
        }
        return properties;
    }

    @Override
    public void close() throws IOException {
        issuer.close();
        FileSystemUtils.deleteRecursively(folder);
    }
}
