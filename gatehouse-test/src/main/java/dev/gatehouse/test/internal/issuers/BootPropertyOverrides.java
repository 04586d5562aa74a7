package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.internal.support.Libraries;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.function.SingletonSupplier;

/**
 * Points Boot's resource server and client keys at the test issuer, unless they lead to a test's own server or to a
 * file. Each key is decided when it is first read. By then the test's dynamic properties are in place, and a
 * context which reads none never waits for the issuer.
 */
public final class BootPropertyOverrides extends EnumerablePropertySource<Map<String, Supplier<Optional<String>>>> {
    private static final String RESOURCE_SERVER = "spring.security.oauth2.resourceserver.";
    private static final String CLIENT = "spring.security.oauth2.client.";
    private static final List<String> TOKEN_SOURCES =
            List.of(Redirects.ISSUER_URI, Redirects.JWK_SET_URI, Redirects.PUBLIC_KEY, Redirects.INTROSPECTION_URI);
    private static final Map<String, String> CLIENT_PATHS = Map.of(
            "authorization-uri", "/authorize",
            "token-uri", "/token",
            "user-info-uri", "/userinfo",
            "jwk-set-uri", "/jwks");

    private final ConfigurableApplicationContext context;
    private final IssuerStubs stubs;
    private final OriginalProperties originals;

    private BootPropertyOverrides(ConfigurableApplicationContext context, IssuerStubs stubs) {
        super("gatehouse-test", new ConcurrentHashMap<>());
        this.context = context;
        this.stubs = stubs;
        this.originals = new OriginalProperties(context.getEnvironment(), BootPropertyOverrides.class::isInstance);
    }

    public static void redirect(ConfigurableApplicationContext context, IssuerStubs stubs) {
        BootPropertyOverrides keys = new BootPropertyOverrides(context, stubs);
        keys.redirectResourceServer();
        keys.redirectClients();
        context.getEnvironment().getPropertySources().addFirst(keys);
        if (Libraries.STARTER) {
            // Whether the starter is in this context is known only once its conditions have been evaluated.
            context.addBeanFactoryPostProcessor(beans -> {
                if (StarterIssuers.isDefinedIn(beans)) {
                    keys.withdrawResourceServer();
                }
            });
        }
    }

    @Override
    public String[] getPropertyNames() {
        return source.keySet().toArray(String[]::new);
    }

    @Override
    public @Nullable Object getProperty(String name) {
        Supplier<Optional<String>> value = source.get(name);
        return value == null ? null : value.get().orElse(null);
    }

    @Override
    public boolean containsProperty(String name) {
        return getProperty(name) != null;
    }

    private void redirectResourceServer() {
        replace(Redirects.ISSUER_URI, this::isTheTestsServer, TestIssuer::issuerUri);
        replace(Redirects.JWK_SET_URI, this::isTheTestsServer, TestIssuer::jwkSetUri);
        replace(Redirects.PUBLIC_KEY, this::isLocalFile, BootPropertyOverrides::writePublicKey);
        if (replace(Redirects.INTROSPECTION_URI, this::isTheTestsServer, TestIssuer::introspectionUri)) {
            fillInCredential(Redirects.OPAQUE + "client-id", "test-client");
            fillInCredential(Redirects.OPAQUE + "client-secret", "test-secret");
        }
        if (source.isEmpty() && !Libraries.STARTER) {
            // An app may get its issuer from the environment alone, which a test does not have.
            put(
                    Redirects.ISSUER_URI,
                    () -> TOKEN_SOURCES.stream().allMatch(key -> originals.get(key) == null),
                    TestIssuer::issuerUri);
        }
    }

    /** A server on loopback gets the app's own credentials, also if it starts after the app. */
    private void fillInCredential(String key, String value) {
        put(
                key,
                () -> {
                    String own = originals.get(key);
                    return own == null
                            || own.contains("${")
                            || LocalServers.parse(originals.get(Redirects.INTROSPECTION_URI)) == null;
                },
                unused -> value);
    }

    private void redirectClients() {
        Binder binder = Binder.get(context.getEnvironment());
        for (String provider : members(binder, CLIENT + "provider")) {
            String prefix = CLIENT + "provider." + provider + ".";
            replace(prefix + "issuer-uri", this::isTheTestsServer, TestIssuer::issuerUri);
            CLIENT_PATHS.forEach(
                    (key, path) -> replace(prefix + key, this::isTheTestsServer, test -> test.url() + path));
        }
        for (String registration : members(binder, CLIENT + "registration")) {
            String provider = context.getEnvironment()
                    .getProperty(CLIENT + "registration." + registration + ".provider", registration);
            String prefix = CLIENT + "provider." + provider + ".";
            if (isBuiltIn(provider) && !source.containsKey(prefix + "issuer-uri")) {
                CLIENT_PATHS.forEach((key, path) -> put(
                        prefix + key, () -> replaces(prefix + key, this::isTheTestsServer), test -> test.url() + path));
            }
        }
    }

    private void withdrawResourceServer() {
        BootPropertyOverrides rest = new BootPropertyOverrides(context, stubs);
        rest.source.putAll(source);
        stubs.redirects().forget(RESOURCE_SERVER);
        // A new source, since Boot remembers the names of one that it has seen.
        if (rest.source.keySet().removeIf(key -> key.startsWith(RESOURCE_SERVER))) {
            context.getEnvironment().getPropertySources().replace(getName(), rest);
        }
    }

    private boolean replace(String key, BiPredicate<String, String> isLocal, Function<TestIssuer, Object> value) {
        boolean present = context.getEnvironment().containsProperty(key);
        if (present) {
            put(key, () -> replaces(key, isLocal), value);
        }
        return present;
    }

    private boolean replaces(String key, BiPredicate<String, String> isLocal) {
        String own = originals.get(key);
        if (own != null && stubs.keepsLocalIssuers() && isLocal.test(key, own)) {
            stubs.redirects().keep(key);
            return false;
        }
        stubs.redirects().replace(key, Objects.requireNonNullElse(own, ""));
        return true;
    }

    private void put(String key, BooleanSupplier applies, Function<TestIssuer, Object> value) {
        Supplier<Optional<String>> decision = () -> applies.getAsBoolean()
                ? Optional.of(value.apply(stubs.stock().issuer()).toString())
                : Optional.empty();
        source.put(key, SingletonSupplier.of(decision)::obtain);
    }

    /**
     * A server that the app's own file names, such as a developer's Keycloak, is running on some machines only. It is
     * replaced on all of them, so that tests end alike, and the tokens that it signs still get its keys.
     */
    private boolean isTheTestsServer(String key, String address) {
        return (originals.isSetByATest(key) || context.getEnvironment().containsProperty(Redirects.KEEP_LOCAL))
                && LocalServers.isRunning(address);
    }

    private boolean isLocalFile(String key, String location) {
        try {
            return location.regionMatches(true, 0, "http", 0, 4)
                    ? isTheTestsServer(key, location)
                    : !location.matches("(?!classpath:|file:)\\w{2,}:.*")
                            && new DefaultResourceLoader(context.getClassLoader())
                                    .getResource(location)
                                    .isReadable();
        } catch (IllegalArgumentException notALocation) {
            return false;
        }
    }

    /** Spring Security knows the real addresses of these providers by itself. */
    private static boolean isBuiltIn(String provider) {
        return Set.of("google", "github", "facebook", "okta", "x").contains(provider.toLowerCase(Locale.ROOT));
    }

    private static Set<String> members(Binder binder, String prefix) {
        return binder.bind(prefix, Bindable.mapOf(String.class, Object.class))
                .map(Map::keySet)
                .orElseGet(Set::of);
    }

    private static URI writePublicKey(TestIssuer issuer) {
        try {
            Path file = Files.createTempFile("gatehouse-test-", ".pem");
            file.toFile().deleteOnExit();
            return Files.writeString(file, issuer.publicKeyPem()).toUri();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write the test issuer's public key to a temporary file", e);
        }
    }
}
