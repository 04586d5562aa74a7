package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import dev.gatehouse.issuer.internal.realm.RealmFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.util.ResourceUtils;

/** The Keycloak realm files that a test names, and the stubs that they apply to. */
final class RealmFiles {
    static final String PROPERTY = "gatehouse.test.realm";

    private final List<KeycloakRealm> realms;
    private final Set<KeycloakRealm> applied = ConcurrentHashMap.newKeySet();

    RealmFiles(List<String> locations, ApplicationContext context) {
        realms = locations.stream().map(location -> read(location, context)).toList();
    }

    /** An issuer with a URI gets the realm that it names. The stub for Boot's own keys has no URI, and gets the first. */
    void applyTo(TestIssuer.Builder builder) {
        KeycloakRealm.Receiver issuer = (KeycloakRealm.Receiver) builder;
        String uri = issuer.givenIssuerUri();
        for (KeycloakRealm realm : realms) {
            if (uri == null || uri.endsWith(realm.path())) {
                issuer.useRealm(realm);
                if (uri != null) {
                    applied.add(realm);
                }
                return;
            }
        }
    }

    /** A file that applies to no issuer would leave the test with tokens that prove nothing about the realm. */
    void requireAllApplied() {
        for (KeycloakRealm realm : realms) {
            if (!applied.contains(realm)) {
                throw new IllegalStateException(PROPERTY + " holds the realm " + realm.name()
                        + ", but no issuer-uri under gatehouse.issuers ends in " + realm.path());
            }
        }
    }

    private static KeycloakRealm read(String location, ApplicationContext context) {
        Resource resource =
                ResourceUtils.isUrl(location) ? context.getResource(location) : new FileSystemResource(location);
        Function<String, @Nullable String> variables = context.getEnvironment()::getProperty;
        try {
            KeycloakRealm realm = read(resource, variables);
            realm.warnings()
                    .forEach(warning -> LogFactory.getLog(RealmFiles.class).warn(location + ": " + warning));
            return realm;
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "Cannot read " + location + ", which " + PROPERTY + " names: " + e.getMessage(), e);
        }
    }

    private static KeycloakRealm read(Resource resource, Function<String, @Nullable String> variables)
            throws IOException {
        if (resource.isFile()) {
            return RealmFile.read(resource.getFile().toPath(), variables);
        }
        try (InputStream in = resource.getInputStream()) {
            return RealmFile.read(in, resource.getDescription(), variables);
        }
    }
}
