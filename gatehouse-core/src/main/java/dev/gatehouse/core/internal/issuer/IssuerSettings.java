package dev.gatehouse.core.internal.issuer;

import dev.gatehouse.core.internal.claims.ClaimPath;
import dev.gatehouse.core.internal.provider.Preset;
import dev.gatehouse.core.internal.provider.Presets;
import dev.gatehouse.core.internal.support.SettingException;
import java.net.URI;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Everything that one {@link Issuer} is made from.
 *
 * @param files reads what a {@code -location} key points to, or throws {@link IllegalArgumentException}
 * @param trust gives the current TLS context for calls to the issuer; null for the JVM's
 * @param takesEveryToken for Boot's opaque-token keys, which name no issuer: every token is introspected, and a reply's
 *     {@code iss} is not compared
 * @param overrides replaces the sources of keys and introspection replies in tests
 */
public record IssuerSettings(
        String name,
        IssuerOptions options,
        Function<String, byte[]> files,
        Supplier<@Nullable SSLContext> trust,
        boolean takesEveryToken,
        @Nullable SourceOverrides overrides) {

    public IssuerSettings withOverrides(SourceOverrides replacements) {
        return new IssuerSettings(name, options, files, trust, takesEveryToken, replacements);
    }

    /** Returns the full key of one of this issuer's settings. */
    public String key(String setting) {
        return "issuers." + name + "." + setting;
    }

    SettingException mistake(String setting, String problem) {
        return new SettingException(key(setting), problem);
    }

    /** Spring leaves a placeholder that it cannot resolve in the value, where it would pass for a secret. */
    String resolved(String setting, String value) {
        if (isUnresolved(value)) {
            throw mistake(
                    setting,
                    "The value holds a ${placeholder} that nothing resolves. Set that property or environment variable.");
        }
        if (value.isBlank()) {
            throw mistake(setting, "The value is empty. Give one, or remove the key.");
        }
        return value;
    }

    List<String> resolved(String setting, List<String> values) {
        return values.stream().map(value -> resolved(setting, value)).distinct().toList();
    }

    public static boolean isUnresolved(String value) {
        int start = value.indexOf("${");
        return start >= 0 && value.indexOf('}', start) > 0;
    }

    public Preset preset() {
        return SettingException.blaming(key("provider"), () -> Presets.named(options.provider()));
    }

    /** Returns {@code issuer-uri} as given or as the preset knows it. An issuer that needs none goes by its name. */
    public String effectiveIssuerUri() {
        String uri =
                options.issuerUri() != null ? options.issuerUri() : preset().issuerFromAudiences(options.audiences());
        if (uri == null && options.allowMissingIssuer()) {
            return name;
        }
        if (uri == null) {
            throw mistake("issuer-uri", "It is missing. Set it to the exact iss claim of this issuer's tokens.");
        }
        if (!uri.equals(uri.strip())) {
            throw mistake("issuer-uri", "It starts or ends with white space. Remove that.");
        }
        return resolved("issuer-uri", uri);
    }

    public ClaimPath claimPath(String setting, String path) {
        return SettingException.blaming(key(setting), () -> ClaimPath.parse(resolved(setting, path)));
    }

    public enum Dpop {
        OFF,
        ALLOWED,
        REQUIRED
    }

    public record SourceOverrides(
            URI jwkSetUri,
            @Nullable String secret,
            URI introspectionUri,
            @Nullable String decryptionKey) {
        @Override
        public String toString() {
            return "SourceOverrides";
        }
    }
}
