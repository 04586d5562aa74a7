package dev.gatehouse.spring.internal.config;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.internal.support.SettingException;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.cors.CorsConfiguration;

/** Checks {@code gatehouse.cors}. */
final class CorsRules {
    private static final Pattern ORIGIN = Pattern.compile("\\*|[a-z][a-z0-9+.-]*://[^/?#*\\s${}]+/?");
    private static final Pattern ANY_HOST = Pattern.compile("([^/]*://)?[*.]+(:.*)?");

    private CorsRules() {}

    /** Returns null when CORS is off. */
    static @Nullable CorsConfiguration read(GatehouseProperties.Cors cors, boolean tokensComeUnasked) {
        if (cors.allowedOrigins().isEmpty() && cors.allowedOriginPatterns().isEmpty()) {
            return null;
        }
        for (String origin : cors.allowedOrigins()) {
            if (!ORIGIN.matcher(origin).matches()) {
                throw new SettingException(
                        "cors.allowed-origins",
                        quote(origin)
                                + " is not an origin. Write it like https://app.example.com, or use allowed-origin-patterns.");
            }
        }
        boolean anyOrigin = cors.allowedOrigins().contains("*")
                || cors.allowedOriginPatterns().stream().anyMatch(ANY_HOST.asMatchPredicate());
        if (anyOrigin && cors.allowCredentials()) {
            throw new SettingException(
                    "cors.allow-credentials",
                    "With any origin allowed, every site could call as the signed-in user. List the origins, or remove this key:"
                            + " bearer tokens do not need it.");
        }
        CorsConfiguration rules = new CorsConfiguration();
        rules.setAllowedOrigins(cors.allowedOrigins());
        rules.setAllowedOriginPatterns(cors.allowedOriginPatterns());
        rules.setAllowedMethods(cors.allowedMethods().stream()
                .map(method -> method.toUpperCase(Locale.ROOT))
                .toList());
        rules.setAllowedHeaders(cors.allowedHeaders());
        rules.setExposedHeaders(cors.exposedHeaders());
        // A script needs these to tell why it was refused.
        rules.addExposedHeader(HttpHeaders.WWW_AUTHENTICATE);
        rules.addExposedHeader(HttpHeaders.RETRY_AFTER);
        rules.setAllowCredentials(cors.allowCredentials());
        rules.setMaxAge(cors.maxAge());
        if (tokensComeUnasked
                && cors.allowCredentials()
                && Stream.of("https://any.invalid", "http://any.invalid")
                        .anyMatch(origin -> rules.checkOrigin(origin) != null)) {
            throw new SettingException(
                    "cors.allowed-origin-patterns",
                    "A pattern matches any site, and every site could then call with the user's token. Name your own hosts.");
        }
        return rules;
    }
}
