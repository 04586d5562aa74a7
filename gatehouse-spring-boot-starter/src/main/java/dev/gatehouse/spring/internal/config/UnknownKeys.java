package dev.gatehouse.spring.internal.config;

import static dev.gatehouse.spring.internal.config.KeySuggestions.uniform;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Finds keys under {@code gatehouse.} that nothing reads. Left alone, a misspelt {@code scopes} would open a route.
 *
 * <p>System properties and environment variables are shared with build tools and platforms, which set names such as
 * {@code gatehouse.version}. There a key is a mistake only if it is close to a real one, or inside an issuer or a list.
 */
final class UnknownKeys {
    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("gatehouse");
    private static final ConfigurationPropertyName TEST_KIT = ROOT.append("test");

    private final Environment environment;
    private final Map<String, Type> keys = KeySchema.keys();
    private final Pattern known = pattern("\\.", "[^.]+", type -> true, true);
    // In a variable's name, an underscore may stand for a dot or for a dash.
    private final Pattern knownVariable = pattern("", ".+", type -> true, true);
    private final Pattern needsValue =
            pattern("\\.", "[^.]+", type -> !type.equals(String.class) && !type.equals(List.class), false);

    UnknownKeys(Environment environment) {
        this.environment = environment;
    }

    /** With {@code groups} on it also matches what leads to a key, since a group may be written with nothing in it. */
    private Pattern pattern(String separator, String name, Predicate<Type> wanted, boolean groups) {
        Set<String> alternatives = new LinkedHashSet<>();
        keys.forEach((key, type) -> {
            StringJoiner path = new StringJoiner(separator);
            for (String step :
                    key.replace(KeySchema.ANY_INDEX, "." + KeySchema.ANY_INDEX).split("\\.", -1)) {
                if (groups) {
                    alternatives.add(path.toString());
                }
                path.add(
                        switch (step) {
                            case KeySchema.ANY_NAME -> name;
                            case KeySchema.ANY_INDEX -> "\\d+";
                            case KeySchema.ANY_PATH -> ".+";
                            default -> uniform(step);
                        });
            }
            if (wanted.test(type)) {
                alternatives.add(path + (type.equals(List.class) ? "(?:" + separator + "\\d+)?" : ""));
            }
        });
        return Pattern.compile(String.join("|", alternatives));
    }

    /** Comes before binding, whose own complaint about a stray key in a list would suggest nothing. */
    void refuseUnknown() {
        written().forEach(written -> {
            ConfigurationProperty property = written.property();
            if (!isKnown(written)) {
                refuseUnlessForeign(written);
            } else if (needsValue.matcher(written.key()).matches()
                    && environment
                            .resolvePlaceholders(property.getValue().toString())
                            .isBlank()) {
                // The binder would put the default in its place, and defaults demand less.
                throw mistake(property, "The value is empty. Give one, or remove the key.");
            }
        });
    }

    private boolean isKnown(Written written) {
        if (!written.isVariable()) {
            return known.matcher(written.key()).matches();
        }
        // Run together, GATEHOUSE_ISSUER_SECRET would read as an issuer called "ecret".
        Set<String> starts = starts(steps(written.property().getName()));
        return knownVariable.matcher(written.key()).matches()
                && keys.keySet().stream().anyMatch(key -> starts.contains(uniform(key.split("[.\\[]", 2)[0])));
    }

    private void refuseUnlessForeign(Written written) {
        ConfigurationProperty property = written.property();
        if (known.matcher(written.key().replaceFirst("\\.\\d+$", "")).matches()) {
            throw mistake(property, "This key takes one value, not a list.");
        }
        List<String> steps = steps(property.getName());
        Optional<String> meant = KeySuggestions.closest(keys.keySet(), steps);
        if (meant.isPresent()) {
            throw mistake(property, "Gatehouse has no such key. Did you mean gatehouse." + meant.get() + "?");
        }
        if (!written.isShared() || isInsideAnEntry(steps)) {
            throw mistake(property, "Gatehouse has no such key. Remove it, or move it out from under gatehouse.");
        }
    }

    /** Returns whether the steps lead into an issuer, a route or any other entry of a map or list. */
    private boolean isInsideAnEntry(List<String> steps) {
        Set<String> starts = starts(steps.subList(0, steps.size() - 1));
        return keys.keySet().stream()
                .map(key -> key.split("[<\\[]", 2))
                .anyMatch(halves -> halves.length == 2 && starts.contains(uniform(halves[0])));
    }

    /** Returns the first step, the first two run together, and so on. */
    private static Set<String> starts(List<String> steps) {
        return IntStream.rangeClosed(1, steps.size())
                .mapToObj(count -> uniform(String.join("", steps.subList(0, count))))
                .collect(Collectors.toSet());
    }

    /** A variable's name can look right and still not bind, so each must be among the keys that did. */
    void refuseUnusedVariables(Collection<ConfigurationPropertyName> bound) {
        Set<String> used = bound.stream().map(name -> joined(name, "")).collect(Collectors.toSet());
        for (Written written : written()) {
            if (written.isVariable() && isKnown(written) && !used.contains(written.key())) {
                throw mistake(
                        written.property(),
                        "Nothing reads this variable. It may be empty, or name no issuer. Write a key's dashes as nothing, as in GATEHOUSE_ISSUERS_NAME_REQUIREDCLAIMS_HD.");
            }
        }
    }

    private List<Written> written() {
        List<Written> written = new ArrayList<>();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource names) {
                names.stream()
                        .filter(name -> ROOT.isAncestorOf(name) && !TEST_KIT.isAncestorOf(name))
                        .flatMap(name -> Stream.ofNullable(source.getConfigurationProperty(name)))
                        .forEach(property -> written.add(new Written(property, source.getUnderlyingSource())));
            }
        }
        return written;
    }

    private record Written(
            ConfigurationProperty property, @Nullable Object source) {
        boolean isVariable() {
            return source instanceof SystemEnvironmentPropertySource;
        }

        boolean isShared() {
            return isVariable()
                    || (source instanceof PropertySource<?> named
                            && named.getName().equals(StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME));
        }

        String key() {
            return joined(property.getName(), isVariable() ? "" : ".");
        }
    }

    private static ConfigurationMistake mistake(ConfigurationProperty property, String advice) {
        return new ConfigurationMistake(property.getName().toString(), null, "from " + property.getOrigin(), advice);
    }

    private static String joined(ConfigurationPropertyName name, String separator) {
        return steps(name).stream().map(KeySuggestions::uniform).collect(Collectors.joining(separator));
    }

    private static List<String> steps(ConfigurationPropertyName name) {
        return IntStream.range(1, name.getNumberOfElements())
                .mapToObj(index -> name.getElement(index, ConfigurationPropertyName.Form.ORIGINAL))
                .toList();
    }
}
