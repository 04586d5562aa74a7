package dev.gatehouse.spring.internal.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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
    // Kubernetes sets these for any service whose name starts with "gatehouse".
    private static final Pattern SERVICE_LINK =
            Pattern.compile(".*(servicehost|serviceport.*|port(\\d+(tcp|udp|sctp).*)?)");

    private final List<String> keys = KeySchema.keys();
    private final Pattern known;
    private final Pattern knownVariable;

    /** The issuers' names are null while they are not known yet. */
    UnknownKeys(@Nullable Collection<String> issuerNames) {
        String names = issuerNames == null
                ? ".+"
                : issuerNames.stream().map(UnknownKeys::uniform).collect(Collectors.joining("|", "(?:", ")"));
        known = pattern("\\.", "[^.]+");
        // In a variable's name, an underscore may stand for a dot or for a dash.
        knownVariable = pattern("", names);
    }

    private Pattern pattern(String separator, String name) {
        Set<String> alternatives = new LinkedHashSet<>(List.of("test" + separator + ".+"));
        for (String key : keys) {
            StringJoiner path = new StringJoiner(separator);
            for (String step :
                    key.replace(KeySchema.ANY_INDEX, "." + KeySchema.ANY_INDEX).split("\\.", -1)) {
                path.add(
                        switch (step) {
                            case KeySchema.ANY_NAME -> name;
                            case KeySchema.ANY_INDEX -> "\\d+";
                            case KeySchema.ANY_PATH -> ".+";
                            default -> uniform(step);
                        });
                // A group may be written with nothing in it.
                alternatives.add(path.toString());
            }
            alternatives.add(path + separator + "\\d+");
        }
        return Pattern.compile(String.join("|", alternatives));
    }

    void refuseAnyIn(Environment environment) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource names) {
                boolean variables = source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource;
                names.stream()
                        .filter(ROOT::isAncestorOf)
                        .filter(name -> !isKnown(name, variables))
                        .findFirst()
                        .ifPresent(name -> {
                            ConfigurationProperty property = source.getConfigurationProperty(name);
                            throw new ConfigurationMistake(
                                    name.toString(),
                                    null,
                                    property == null ? null : "from " + property.getOrigin(),
                                    "Gatehouse has no such key. Did you mean gatehouse." + nearest(name) + "?");
                        });
            }
        }
    }

    private boolean isKnown(ConfigurationPropertyName name, boolean variable) {
        List<String> steps = steps(name).stream().map(UnknownKeys::uniform).toList();
        String joined = String.join(variable ? "" : ".", steps);
        return variable
                ? knownVariable.matcher(joined).matches()
                        || SERVICE_LINK.matcher(joined).matches()
                : known.matcher(joined).matches();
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
        return keys.stream()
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
