package dev.gatehouse.core.internal.issuer;

import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.claims.ClaimPath;
import dev.gatehouse.core.internal.provider.Preset;
import dev.gatehouse.core.internal.provider.Presets;
import dev.gatehouse.core.internal.support.SettingException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** One issuer as configured, not yet checked. The fields mirror the keys under {@code gatehouse.issuers.NAME}. */
public final class IssuerSettings {
    public final String name;
    public @Nullable String issuerUri;
    public @Nullable String provider;
    public List<String> audiences = List.of();
    public boolean ignoreAudience;
    public @Nullable String discoveryUri;
    public @Nullable String jwkSetUri;
    public @Nullable Supplier<byte[]> publicKey;
    public @Nullable String secret;
    public boolean secretIsBase64;
    public @Nullable Supplier<byte[]> decryptionKey;
    public boolean allowPlainHttp;
    public boolean requireAtJwt;
    public List<String> algorithms = List.of();
    public Duration clockSkew = Duration.ofSeconds(60);
    public List<String> nameClaims = List.of();
    /** Null keeps the preset's roles. */
    public @Nullable List<Authority> authorities;

    public Map<String, List<String>> requiredClaims = Map.of();
    public List<String> tenants = List.of();
    public @Nullable Introspection introspection;
    public List<String> logoutAudiences = List.of();
    public Dpop dpop = Dpop.OFF;
    public Supplier<@Nullable SSLContext> trust = () -> null;
    /** Replaces the sources of keys and introspection replies in tests. */
    public @Nullable StandIn standIn;

    public IssuerSettings(String name) {
        this.name = name;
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
        return SettingException.blaming(key("provider"), () -> Presets.named(provider));
    }

    /** Returns {@code issuer-uri} as given or as the preset knows it. */
    public String effectiveIssuerUri() {
        String uri = issuerUri != null ? issuerUri : preset().issuerFromAudiences(audiences);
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

    public record Authority(String claim, String prefix, AuthorityMapping.LetterCase letterCase) {}

    public static final class Introspection {
        public @Nullable String clientId;
        public @Nullable String clientSecret;
        public @Nullable String uri;
        public @Nullable String tokenPrefix;
        public Duration cacheTtl = Duration.ZERO;
        /** Whether the issuer's JWTs are introspected in place of being verified here. */
        public boolean jwts;
        /** For Boot's opaque-token keys, which name no issuer: every token is sent, and a reply's iss is not compared. */
        public boolean everyToken;
    }

    public enum Dpop {
        OFF,
        ALLOWED,
        REQUIRED
    }

    public record StandIn(
            URI jwkSetUri,
            @Nullable String secret,
            URI introspectionUri,
            @Nullable String decryptionKey) {
        @Override
        public String toString() {
            return "StandIn";
        }
    }
}
