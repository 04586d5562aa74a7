package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.internal.support.Libraries;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/**
 * Points Boot's resource server and client keys at the test issuer. Values are worked out when they are read, so that a
 * context which reads none never waits for the issuer.
 */
public final class BootPropertyOverrides extends EnumerablePropertySource<Map<String, Supplier<Object>>> {
    private static final String RESOURCE_SERVER = "spring.security.oauth2.resourceserver.";
    private static final String OPAQUE = RESOURCE_SERVER + "opaquetoken.";
    private static final String CLIENT = "spring.security.oauth2.client.";
    private static final Map<String, String> CLIENT_PATHS = Map.of(
            "authorization-uri", "/authorize",
            "token-uri", "/token",
            "user-info-uri", "/userinfo",
            "jwk-set-uri", "/jwks");

    private final Environment environment;
    private final Supplier<TestIssuer> issuer;

    private BootPropertyOverrides(Environment environment, Supplier<TestIssuer> issuer) {
        super("gatehouse-test", new ConcurrentHashMap<>());
        this.environment = environment;
        this.issuer = issuer;
    }

    public static void redirect(ConfigurableApplicationContext context, IssuerStubs stubs) {
        BootPropertyOverrides keys = new BootPropertyOverrides(
                context.getEnvironment(), () -> stubs.stock().issuer());
        keys.redirectResourceServer();
        keys.redirectClients();
        context.getEnvironment().getPropertySources().addFirst(keys);
        if (Libraries.STARTER) {
            // Whether the starter is in this context is known only once its conditions have been evaluated.
            context.addBeanFactoryPostProcessor(beans -> {
                if (StarterIssuers.isDefinedIn(beans)) {
                    keys.withdrawResourceServer(context.getEnvironment());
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
        Supplier<Object> value = source.get(name);
        return value == null ? null : value.get();
    }

    private void redirectResourceServer() {
        replace(StockIssuer.JWT + "issuer-uri", TestIssuer::issuerUri);
        replace(StockIssuer.JWT + "jwk-set-uri", TestIssuer::jwkSetUri);
        replace(StockIssuer.JWT + "public-key-location", BootPropertyOverrides::writePublicKey);
        if (replace(OPAQUE + "introspection-uri", TestIssuer::introspectionUri)) {
            source.put(OPAQUE + "client-id", () -> "test-client");
            source.put(OPAQUE + "client-secret", () -> "test-secret");
        }
        if (source.isEmpty() && !Libraries.STARTER) {
            // An app may get its issuer from the environment alone, which a test does not have.
            put(StockIssuer.JWT + "issuer-uri", TestIssuer::issuerUri);
        }
    }

    private void redirectClients() {
        Binder binder = Binder.get(environment);
        Set<String> declared = members(binder, CLIENT + "provider");
        for (String provider : declared) {
            String prefix = CLIENT + "provider." + provider + ".";
            replace(prefix + "issuer-uri", TestIssuer::issuerUri);
            CLIENT_PATHS.forEach((key, path) -> replace(prefix + key, test -> test.url() + path));
        }
        for (String registration : members(binder, CLIENT + "registration")) {
            String provider =
                    environment.getProperty(CLIENT + "registration." + registration + ".provider", registration);
            String prefix = CLIENT + "provider." + provider + ".";
            if (isBuiltIn(provider) && !source.containsKey(prefix + "issuer-uri")) {
                CLIENT_PATHS.forEach((key, path) -> put(prefix + key, test -> test.url() + path));
            }
        }
    }

    private void withdrawResourceServer(ConfigurableEnvironment configurable) {
        BootPropertyOverrides rest = new BootPropertyOverrides(environment, issuer);
        rest.source.putAll(source);
        // A new source, since Boot remembers the names of one that it has seen.
        if (rest.source.keySet().removeIf(key -> key.startsWith(RESOURCE_SERVER))) {
            configurable.getPropertySources().replace(getName(), rest);
        }
    }

    private boolean replace(String key, Function<TestIssuer, Object> value) {
        boolean present = environment.containsProperty(key);
        if (present) {
            put(key, value);
        }
        return present;
    }

    private void put(String key, Function<TestIssuer, Object> value) {
        source.put(key, SingletonSupplier.of(() -> value.apply(issuer.get()).toString())::obtain);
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
