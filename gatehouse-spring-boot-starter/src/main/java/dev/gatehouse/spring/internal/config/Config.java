package dev.gatehouse.spring.internal.config;

import dev.gatehouse.core.internal.support.SettingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.BoundPropertiesTrackingBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.web.cors.CorsConfiguration;

/** The bound properties, and the way from a mistake in them back to where it was written. */
public final class Config {
    private static final Pattern NEVER_SHOWN = Pattern.compile(".*(secret|key-location|token-location)");

    private final Environment environment;
    private final GatehouseProperties properties;
    private final @Nullable CorsConfiguration cors;

    public Config(Environment environment) {
        this.environment = environment;
        UnknownKeys unknown = new UnknownKeys(environment);
        unknown.refuseUnknown();
        List<ConfigurationPropertyName> bound = new ArrayList<>();
        this.properties = Binder.get(environment)
                .bindOrCreate(
                        "gatehouse",
                        Bindable.of(GatehouseProperties.class),
                        new BoundPropertiesTrackingBindHandler(property -> bound.add(property.getName())));
        unknown.refuseUnusedVariables(bound);
        this.cors = build(given -> Optional.ofNullable(CorsRules.read(
                        given.cors(), given.tokenSources().stream().anyMatch(source -> source.query() == null))))
                .orElse(null);
    }

    /** Returns null when CORS is off. */
    public @Nullable CorsConfiguration cors() {
        return cors;
    }

    public GatehouseProperties properties() {
        return properties;
    }

    Environment environment() {
        return environment;
    }

    /** Builds something from the properties, and explains a {@link SettingException} that it throws. */
    public <T> T build(Function<GatehouseProperties, T> builder) {
        try {
            return builder.apply(properties);
        } catch (SettingException e) {
            boolean fromBoot = properties.issuers().isEmpty() && e.key().startsWith("issuers.");
            throw fromBoot
                    ? explain(
                            BootKeys.keyFor(e.key()),
                            e.getMessage() + " For a key that Boot lacks, move to gatehouse.issuers.")
                    : explain("gatehouse." + e.key(), String.valueOf(e.getMessage()));
        }
    }

    private ConfigurationMistake explain(String key, String advice) {
        ConfigurationPropertyName name = ConfigurationPropertyName.adapt(key, '.');
        for (ConfigurationPropertyName around = name; around.getNumberOfElements() > 1; around = around.getParent()) {
            ConfigurationProperty property = firstAtOrBelow(around);
            if (property != null) {
                boolean shown = property.getName().equals(name)
                        && !NEVER_SHOWN.matcher(key).matches();
                // An address may hold a password, or a key in its query.
                String value = property.getValue()
                        .toString()
                        .replaceFirst("//[^/]*@", "//******@")
                        .replaceFirst("(://[^?]*\\?).*", "$1******");
                return new ConfigurationMistake(
                        key,
                        shown ? value : null,
                        (around.equals(name) ? "from " : "near ") + property.getOrigin(),
                        advice);
            }
        }
        return new ConfigurationMistake(key, null, null, advice);
    }

    @Nullable
    ConfigurationProperty firstAtOrBelow(ConfigurationPropertyName name) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            ConfigurationProperty property = firstAtOrBelow(name, source);
            if (property != null) {
                return property;
            }
        }
        return null;
    }

    static @Nullable ConfigurationProperty firstAtOrBelow(
            ConfigurationPropertyName name, ConfigurationPropertySource source) {
        return source.getConfigurationProperty(
                source instanceof IterableConfigurationPropertySource names
                        ? names.stream().filter(name::isAncestorOf).findFirst().orElse(name)
                        : name);
    }
}
