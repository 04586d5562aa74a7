package dev.gatehouse.spring.internal.config;

import java.lang.reflect.Type;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Finds keys under {@code gatehouse.} that nothing reads. Left alone, a misspelt {@code scopes} would open a route. */
final class UnknownKeys {
    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("gatehouse");
    private static final ConfigurationPropertyName TEST_KIT = ROOT.append("test");
    // Kubernetes sets these for any service whose name starts with "gatehouse".
    private static final Pattern SERVICE_LINK =
            Pattern.compile("(?!issuers\\.|routes\\.).*\\b(service\\.(host|port.*)|port(\\.\\d+\\.(tcp|udp|sctp).*)?)");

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
        forEachWritten((property, variable) -> {
            String key = joined(property.getName(), variable ? "" : ".");
            if (!(variable ? knownVariable : known).matcher(key).matches()) {
                boolean listed = known.matcher(key.replaceFirst("\\.\\d+$", "")).matches();
                throw mistake(
                        property,
                        listed
                                ? "This key takes one value, not a list."
                                : "Gatehouse has no such key. Did you mean gatehouse." + nearest(property.getName())
                                        + "?");
            }
            // The binder would put the default in its place, and defaults demand less.
            if (needsValue.matcher(key).matches()
                    && environment
                            .resolvePlaceholders(property.getValue().toString())
                            .isBlank()) {
                throw mistake(property, "The value is empty. Give one, or remove the key.");
            }
        });
    }

    /** A variable's name can look right and still not bind, so each must be among the keys that did. */
    void refuseUnusedVariables(Collection<ConfigurationPropertyName> bound) {
        Set<String> used = bound.stream().map(name -> joined(name, "")).collect(Collectors.toSet());
        forEachWritten((property, variable) -> {
            if (variable && !used.contains(joined(property.getName(), ""))) {
                throw mistake(
                        property,
                        "Nothing reads this variable. It may be empty, or name no issuer. Write a key's dashes as nothing, as in GATEHOUSE_ISSUERS_NAME_REQUIREDCLAIMS_HD.");
            }
        });
    }

    private void forEachWritten(BiConsumer<ConfigurationProperty, Boolean> check) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource names) {
                boolean variables = source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource;
                names.stream()
                        .filter(name -> ROOT.isAncestorOf(name) && !TEST_KIT.isAncestorOf(name))
                        .filter(name -> !(variables
                                && SERVICE_LINK.matcher(joined(name, ".")).matches()))
                        .flatMap(name -> Stream.ofNullable(source.getConfigurationProperty(name)))
                        .forEach(property -> check.accept(property, variables));
            }
        }
    }

    private static ConfigurationMistake mistake(ConfigurationProperty property, String advice) {
        return new ConfigurationMistake(property.getName().toString(), null, "from " + property.getOrigin(), advice);
    }

    private static String joined(ConfigurationPropertyName name, String separator) {
        return steps(name).stream().map(UnknownKeys::uniform).collect(Collectors.joining(separator));
    }

    private static List<String> steps(ConfigurationPropertyName name) {
        return IntStream.range(1, name.getNumberOfElements())
                .mapToObj(index -> name.getElement(index, ConfigurationPropertyName.Form.ORIGINAL))
                .toList();
    }

    private String nearest(ConfigurationPropertyName name) {
        List<String> steps = steps(name);
        String issuer = steps.size() > 2 ? steps.get(1) : "NAME";
        String index =
                steps.stream().filter(step -> step.matches("\\d+")).findFirst().orElse("0");
        String written = uniform(String.join("", steps));
        return keys.keySet().stream()
                .map(key -> key.replace(KeySchema.ANY_NAME, issuer).replace(KeySchema.ANY_INDEX, "[" + index + "]"))
                .min(Comparator.comparingInt(key -> editDistance(uniform(key), written)))
                .orElseThrow();
    }

    private static String uniform(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }

    private static int editDistance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 2);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
