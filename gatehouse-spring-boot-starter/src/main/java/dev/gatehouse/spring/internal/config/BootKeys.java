package dev.gatehouse.spring.internal.config;

import dev.gatehouse.core.internal.issuer.IssuerSettings;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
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
        Function<String, @Nullable String> text =
                key -> binder.bind(PREFIX + key, String.class).orElse(null);
        Function<String, List<String>> list =
                key -> binder.bind(PREFIX + key, Bindable.listOf(String.class)).orElseGet(List::of);
        IssuerSettings issuer = new IssuerSettings(NAME);
        issuer.issuerUri = text.apply("jwt.issuer-uri");
        issuer.jwkSetUri = text.apply("jwt.jwk-set-uri");
        issuer.publicKey = locations.reader(text.apply("jwt.public-key-location"));
        issuer.audiences = list.apply("jwt.audiences");
        issuer.algorithms = list.apply("jwt.jws-algorithms");
        boolean takesJwts = issuer.issuerUri != null || issuer.jwkSetUri != null || issuer.publicKey != null;
        String introspectionUri = text.apply("opaquetoken.introspection-uri");
        if (introspectionUri != null) {
            IssuerSettings.Introspection introspection = new IssuerSettings.Introspection();
            introspection.uri = introspectionUri;
            introspection.clientId = text.apply("opaquetoken.client-id");
            introspection.clientSecret = text.apply("opaquetoken.client-secret");
            introspection.everyToken = !takesJwts;
            issuer.introspection = introspection;
            issuer.issuerUri = takesJwts ? issuer.issuerUri : NAME;
        }
        return takesJwts || introspectionUri != null ? List.of(issuer) : List.of();
    }

    /** Returns the key that the user wrote, for one of the issuer's keys. */
    static String keyFor(String key) {
        String setting = key.substring(("issuers." + NAME + ".").length());
        return PREFIX + RENAMED.getOrDefault(setting, "jwt." + setting);
    }
}
