package dev.gatehouse.spring.internal.config;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;

/** Finds Boot's own resource-server keys where {@code gatehouse.issuers} is set too, and the two do not combine. */
public final class UnusedBootKeys {
    private static final String PREFIX = "spring.security.oauth2.resourceserver.";
    private static final String ISSUER = "gatehouse.issuers.<name>.";

    /** Boot's key, and the issuer's key that takes its place. */
    private static final Map<String, String> IGNORED = new TreeMap<>(Map.of(
            "jwt.issuer-uri", "issuer-uri",
            "jwt.jwk-set-uri", "jwk-set-uri",
            "jwt.public-key-location", "public-key-location",
            "jwt.audiences", "audiences",
            "jwt.jws-algorithms", "algorithms",
            "opaquetoken.introspection-uri", "introspection.uri",
            "opaquetoken.client-id", "introspection.client-id",
            "opaquetoken.client-secret", "introspection.client-secret"));

    /** Any one of these makes Boot publish a converter. */
    private static final Map<String, String> OF_CONVERTER = new TreeMap<>(Map.of(
            "jwt.principal-claim-name", "name-claims",
            "jwt.authority-prefix", "authorities[].prefix",
            "jwt.authorities-claim-name", "authorities[].claim",
            "jwt.authorities-claim-expressions", "authorities[].claim",
            "jwt.authorities-claim-delimiter", "authorities[].delimiter"));

    private UnusedBootKeys() {}

    /** Returns one warning for each key. */
    public static List<String> warningsFor(Config config, boolean bootMadeConverter) {
        if (config.properties().issuers().isEmpty()) {
            return List.of();
        }
        String converterEffect = bootMadeConverter
                ? "makes Spring Boot publish a JwtAuthenticationConverter. That converter replaces every issuer's"
                        + " authorities, name-claims and preset roles"
                : "has no effect";
        return Stream.concat(
                        warnings(
                                config,
                                IGNORED,
                                "is ignored, because gatehouse.issuers is set",
                                key -> !isReferredTo(config, key)),
                        warnings(config, OF_CONVERTER, converterEffect, key -> true))
                .toList();
    }

    private static Stream<String> warnings(
            Config config, Map<String, String> keys, String effect, Predicate<String> matters) {
        return keys.keySet().stream()
                .flatMap(key -> Stream.ofNullable(config.firstAtOrBelow(ConfigurationPropertyName.of(PREFIX + key)))
                        .filter(written -> matters.test(PREFIX + key))
                        .map(written -> PREFIX + key + " (from " + written.getOrigin() + ") " + effect
                                + ". Remove it, and write " + ISSUER + keys.get(key) + " instead."));
    }

    /** A key that an issuer takes in through a placeholder is in use. */
    private static boolean isReferredTo(Config config, String key) {
        ConfigurationPropertyName issuers = ConfigurationPropertyName.of("gatehouse.issuers");
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(config.environment())) {
            if (source instanceof IterableConfigurationPropertySource names
                    && names.stream()
                            .filter(issuers::isAncestorOf)
                            .flatMap(name -> Stream.ofNullable(source.getConfigurationProperty(name)))
                            .anyMatch(property -> property.getValue().toString().contains("${" + key))) {
                return true;
            }
        }
        return false;
    }
}
