package dev.gatehouse.core.internal.issuer;

import dev.gatehouse.core.internal.introspection.Introspector;
import dev.gatehouse.core.internal.keys.KeySet;
import dev.gatehouse.core.internal.keys.KeySource;
import dev.gatehouse.core.internal.keys.RemoteKeys;
import dev.gatehouse.core.internal.keys.VerificationKey;
import dev.gatehouse.core.internal.provider.Preset;
import dev.gatehouse.core.internal.remote.AddressPolicy;
import dev.gatehouse.core.internal.remote.BearerTokenFile;
import dev.gatehouse.core.internal.remote.Discovery;
import dev.gatehouse.core.internal.remote.IssuerClient;
import dev.gatehouse.core.internal.remote.IssuerEndpoint;
import dev.gatehouse.core.internal.support.RateLimiter;
import dev.gatehouse.core.internal.support.SettingException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks where one issuer's keys and introspection replies come from, and opens those sources. */
final class IssuerSources {
    private final IssuerSettings settings;
    private final IssuerContext context;
    private final String issuerUri;
    private final IssuerClient client;
    private final @Nullable String jwkSetUri;
    private final @Nullable String discoveryUri;
    private final @Nullable List<VerificationKey> fixedKeys;
    /** True where the issuer may never sign a JWT, so that missing keys are no fault. */
    private final boolean keysOnDemand;

    private final boolean hasKeys;

    IssuerSources(IssuerSettings settings, String issuerUri, IssuerContext context) {
        this.settings = settings;
        this.context = context;
        this.issuerUri = issuerUri;
        boolean named = requireAtMostOneSource();
        IssuerOptions.Introspection introspection = settings.options().introspection();
        Preset preset = settings.preset();
        this.discoveryUri = settings.options().discoveryUri() != null
                ? address("discovery-uri", settings.options().discoveryUri())
                : preset.discoveryUri(issuerUri);
        this.jwkSetUri = settings.options().jwkSetUri() != null
                ? address("jwk-set-uri", settings.options().jwkSetUri())
                : named ? null : preset.jwkSetUri(issuerUri);
        this.fixedKeys = ConfiguredKeys.read(settings);
        this.keysOnDemand = introspection != null && (!named || introspection.jwts());
        this.hasKeys =
                introspection == null || named || (AddressPolicy.isHttp(issuerUri) && !settings.takesEveryToken());
        if (settings.options().allowMissingIssuer()) {
            requireFixedKeySource();
        }
        String mistake = preset.mistakeIn(issuerUri, !named);
        if (mistake != null) {
            throw settings.mistake("issuer-uri", mistake);
        }
        if (hasKeys && !named && jwkSetUri == null) {
            requireDiscoverable("Give jwk-set-uri, discovery-uri, public-key-location or secret.");
        }
        this.client = new IssuerClient(
                settings.name(),
                context.transport(),
                new IssuerClient.Access(settings.trust(), settings.options().allowPlainHttp(), bearerToken()),
                context.timing().timeout(),
                context.listener());
    }

    /** With no iss, the key alone says whose token it is, so the key must not depend on an iss. */
    private void requireFixedKeySource() {
        IssuerOptions options = settings.options();
        boolean fixed = options.secret() != null || options.publicKeyLocation() != null || options.jwkSetUri() != null;
        if (!fixed || issuerUri.contains(TenantTemplate.PLACEHOLDER)) {
            throw settings.mistake(
                    "allow-missing-issuer",
                    "With no iss, only its key shows whose a token is. Set secret, public-key-location or jwk-set-uri, with no {tenant}.");
        }
        if (options.introspection() != null && options.introspection().jwts()) {
            throw settings.mistake(
                    "allow-missing-issuer",
                    "With introspection.jwts, anyone's token with no iss would be sent to this issuer. Remove one of the two.");
        }
    }

    private @Nullable BearerTokenFile bearerToken() {
        String setting = "bearer-token-location";
        String location = settings.options().bearerTokenLocation();
        if (location == null || settings.overrides() != null) {
            return null;
        }
        settings.resolved(setting, location);
        if (fixedKeys != null || !hasKeys) {
            throw settings.mistake(
                    setting, "This issuer's keys are not fetched, so no call needs the token. Remove this key.");
        }
        if (TenantTemplate.isInHost(keyAddress())) {
            throw settings.mistake(
                    setting,
                    "The token would go to every tenant's host. Put {tenant} in the path, or remove this key.");
        }
        return new BearerTokenFile(
                URI.create(TenantTemplate.sample(keyAddress())),
                () -> settings.files().apply(location));
    }

    /** Returns the configured address at which the search for keys starts. */
    private String keyAddress() {
        return jwkSetUri != null ? jwkSetUri : Objects.requireNonNullElse(discoveryUri, issuerUri);
    }

    private boolean requireAtMostOneSource() {
        Map<String, @Nullable Object> sources = new LinkedHashMap<>();
        sources.put("discovery-uri", settings.options().discoveryUri());
        sources.put("jwk-set-uri", settings.options().jwkSetUri());
        sources.put("public-key-location", settings.options().publicKeyLocation());
        sources.put("secret", settings.options().secret());
        sources.values().removeIf(Objects::isNull);
        List<String> given = List.copyOf(sources.keySet());
        if (given.size() > 1) {
            throw settings.mistake(
                    given.get(1),
                    "Keys can come from one source only, and " + given.get(0) + " is set too. Remove one.");
        }
        return !given.isEmpty();
    }

    private void requireDiscoverable(String otherwise) {
        if (discoveryUri != null) {
            return;
        }
        if (!AddressPolicy.isHttp(issuerUri) || issuerUri.contains("?") || issuerUri.contains("#")) {
            throw settings.mistake("issuer-uri", "This is not an address at which discovery can start. " + otherwise);
        }
        address("issuer-uri", issuerUri);
    }

    private String address(String setting, String text) {
        // A test need not know an address that is overridden.
        if (settings.overrides() != null && IssuerSettings.isUnresolved(text)) {
            return text;
        }
        if (settings.resolved(setting, text).contains(TenantTemplate.PLACEHOLDER)
                && !issuerUri.contains(TenantTemplate.PLACEHOLDER)) {
            throw settings.mistake(
                    setting, "It holds {tenant}, and issuer-uri does not. Put it in both or in neither.");
        }
        SettingException.blaming(
                settings.key(setting),
                () -> AddressPolicy.check(
                        TenantTemplate.sample(text), settings.options().allowPlainHttp()));
        return text;
    }

    Set<String> algorithms() {
        return ConfiguredKeys.algorithms(settings, fixedKeys);
    }

    /** Returns every address that a tenant is written into. */
    List<String> addresses() {
        return Stream.of(issuerUri, jwkSetUri, discoveryUri)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Returns whether each tenant has keys of its own. */
    boolean arePerTenant() {
        return fixedKeys == null && settings.overrides() == null && keyAddress().contains(TenantTemplate.PLACEHOLDER);
    }

    @Nullable
    KeySource keys(@Nullable String tenant, boolean preload) {
        if (fixedKeys != null) {
            return new KeySet(settings.name(), fixedKeys);
        }
        if (!hasKeys) {
            return null;
        }
        IssuerSettings.SourceOverrides overrides = settings.overrides();
        IssuerEndpoint endpoint;
        if (overrides != null) {
            endpoint = IssuerEndpoint.at(overrides.jwkSetUri());
        } else if (jwkSetUri != null) {
            endpoint = IssuerEndpoint.at(URI.create(TenantTemplate.fill(jwkSetUri, tenant)));
        } else {
            endpoint = discovery("jwks_uri", tenant);
        }
        return new RemoteKeys(
                settings.name(),
                endpoint,
                client,
                context.timing(),
                context.clock(),
                context.log(),
                preload && !keysOnDemand);
    }

    private Discovery discovery(String member, @Nullable String tenant) {
        List<String> names = new ArrayList<>(settings.preset().spellings(TenantTemplate.fill(issuerUri, tenant)));
        names.addAll(settings.preset().namesInMetadata(names.get(0)));
        // How Entra ID's document for all tenants writes it.
        names.add(TenantTemplate.fill(issuerUri, "{tenantid}"));
        URI document = discoveryUri == null ? null : URI.create(TenantTemplate.fill(discoveryUri, tenant));
        return new Discovery(
                client,
                new Discovery.Target(names, document, settings.options().allowPlainHttp()),
                member,
                new RateLimiter(1, context.timing().cooldown(), context.clock()));
    }

    @Nullable
    Introspector introspector() {
        IssuerOptions.Introspection introspection = settings.options().introspection();
        if (introspection == null) {
            return null;
        }
        if (issuerUri.contains(TenantTemplate.PLACEHOLDER)) {
            throw settings.mistake(
                    "introspection.client-id",
                    "An opaque token does not show its tenant. Configure one issuer per tenant, each with a token-prefix.");
        }
        if (introspection.cacheTtl().isNegative() || introspection.cacheTtl().compareTo(Duration.ofDays(1)) > 0) {
            throw settings.mistake("introspection.cache-ttl", "Give a time from 0s to 24h.");
        }
        if (introspection.tokenPrefix() != null) {
            settings.resolved("introspection.token-prefix", introspection.tokenPrefix());
        }
        String clientId = credential("introspection.client-id", introspection.clientId());
        String clientSecret = credential("introspection.client-secret", introspection.clientSecret());
        String uri = introspection.uri() == null ? null : address("introspection.uri", introspection.uri());
        if (uri == null) {
            requireDiscoverable("Give introspection.uri.");
        }
        IssuerSettings.SourceOverrides overrides = settings.overrides();
        IssuerEndpoint endpoint = overrides != null
                ? IssuerEndpoint.at(overrides.introspectionUri())
                : uri != null ? IssuerEndpoint.at(URI.create(uri)) : discovery("introspection_endpoint", null);
        return new Introspector(
                settings.name(),
                endpoint,
                client,
                clientId,
                clientSecret,
                context.clock(),
                context.timing().cooldown());
    }

    private String credential(String setting, @Nullable String value) {
        if (value == null) {
            throw settings.mistake(
                    setting,
                    "It is missing. Introspection needs this API's own client-id and client-secret at the issuer.");
        }
        return settings.overrides() != null ? "overridden" : settings.resolved(setting, value);
    }

    /** Says where keys come from, with no secret in it. */
    String describe() {
        if (settings.options().secret() != null || settings.options().publicKeyLocation() != null || !hasKeys) {
            return settings.options().secret() != null ? "secret" : hasKeys ? "public-key-location" : "none";
        }
        return (jwkSetUri != null ? "jwk-set-uri " : "discovery ")
                + keyAddress().replaceFirst("\\?.*", "?******");
    }
}
