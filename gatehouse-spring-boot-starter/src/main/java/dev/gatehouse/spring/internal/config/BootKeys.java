package dev.gatehouse.spring.internal.config;

import dev.gatehouse.core.internal.issuer.IssuerSettings;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.core.env.Environment;

/** Reads Boot's own resource-server keys as one issuer. Boot turns its keys for authorities into a converter bean. */
final class BootKeys {
    private static final String NAME = "default";
    private static final String PREFIX = "spring.security.oauth2.resourceserver.";
    private static final Map<String, String> RENAMED = Map.of(
            "algorithms", "jwt.jws-algorithms",
            "introspection.uri", "opaquetoken.introspection-uri",
            "introspection.client-id", "opaquetoken.client-id",
            "introspection.client-secret", "opaquetoken.client-secret");

    private BootKeys() {}

    static List<IssuerSettings> read(Environment environment, KeyLocations locations) {
        Binder binder = Binder.get(environment);
        MapConfigurationPropertySource keys = new MapConfigurationPropertySource();
        BiConsumer<String, Bindable<?>> copy =
                (setting, type) -> binder.bind(bootKey(setting), type).ifBound(value -> keys.put(setting, value));
        Bindable<String> text = Bindable.of(String.class);
        List.of("issuer-uri", "jwk-set-uri", "public-key-location").forEach(setting -> copy.accept(setting, text));
        boolean takesJwts = keys.iterator().hasNext();
        if (binder.bind(bootKey("introspection.uri"), text).isBound()) {
            List.of("introspection.uri", "introspection.client-id", "introspection.client-secret")
                    .forEach(setting -> copy.accept(setting, text));
        } else if (!takesJwts) {
            return List.of();
        }
        if (!takesJwts) {
            keys.put("issuer-uri", NAME);
        }
        List.of("audiences", "algorithms").forEach(setting -> copy.accept(setting, Bindable.listOf(String.class)));
        IssuerProperties options = new Binder(keys).bindOrCreate("", IssuerProperties.class);
        return List.of(new IssuerSettings(NAME, options, locations::read, () -> null, !takesJwts, null));
    }

    /** Returns the key that the user wrote, for one of the issuer's keys. */
    static String keyFor(String key) {
        return bootKey(key.substring(("issuers." + NAME + ".").length()));
    }

    private static String bootKey(String setting) {
        return PREFIX + RENAMED.getOrDefault(setting, "jwt." + setting);
    }
}
