package dev.gatehouse.core.internal.issuer;

import dev.gatehouse.core.internal.introspection.Introspector;
import dev.gatehouse.core.internal.keys.KeySet;
import dev.gatehouse.core.internal.keys.KeySource;
import dev.gatehouse.core.internal.keys.RemoteKeys;
import dev.gatehouse.core.internal.keys.VerificationKey;
import dev.gatehouse.core.internal.provider.Preset;
import dev.gatehouse.core.internal.remote.Addresses;
import dev.gatehouse.core.internal.remote.Discovery;
import dev.gatehouse.core.internal.remote.Endpoint;
import dev.gatehouse.core.internal.remote.IssuerClient;
import dev.gatehouse.core.internal.support.Allowance;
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
final class Sources {
    private final IssuerSettings settings;
    private final Surroundings around;
    private final String issuerUri;
    private final IssuerClient client;
    private final @Nullable String jwkSetUri;
    private final @Nullable String discoveryUri;
    private final @Nullable List<VerificationKey> fixedKeys;
    /** True where the issuer may never sign a JWT, so that missing keys are no fault. */
    private final boolean keysOnDemand;

    private final boolean hasKeys;

    Sources(IssuerSettings settings, String issuerUri, Surroundings around) {
        this.settings = settings;
        this.around = around;
        this.issuerUri = issuerUri;
        this.client = new IssuerClient(
                settings.name,
                around.transport(),
                settings.trust,
                around.timing().timeout(),
                around.listener());
        boolean named = requireAtMostOneSource();
        IssuerSettings.Introspection introspection = settings.introspection;
        Preset preset = settings.preset();
        this.discoveryUri = settings.discoveryUri != null
                ? address("discovery-uri", settings.discoveryUri)
                : preset.discoveryUri(issuerUri);
        this.jwkSetUri = settings.jwkSetUri != null
                ? address("jwk-set-uri", settings.jwkSetUri)
                : named ? null : preset.jwkSetUri(issuerUri);
        this.fixedKeys = ConfiguredKeys.read(settings);
        this.keysOnDemand = introspection != null && (!named || introspection.jwts);
        this.hasKeys = introspection == null || named || (Addresses.isHttp(issuerUri) && !introspection.everyToken);
        String mistake = preset.mistakeIn(issuerUri, !named);
        if (mistake != null) {
            throw settings.mistake("issuer-uri", mistake);
        }
        if (hasKeys && !named && jwkSetUri == null) {
            requireDiscoverable("Give jwk-set-uri, discovery-uri, public-key-location or secret.");
        }
    }

    private boolean requireAtMostOneSource() {
        Map<String, @Nullable Object> sources = new LinkedHashMap<>();
        sources.put("discovery-uri", settings.discoveryUri);
        sources.put("jwk-set-uri", settings.jwkSetUri);
        sources.put("public-key-location", settings.publicKey);
        sources.put("secret", settings.secret);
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
        if (!Addresses.isHttp(issuerUri) || issuerUri.contains("?") || issuerUri.contains("#")) {
            throw settings.mistake("issuer-uri", "This is not an address at which discovery can start. " + otherwise);
        }
        address("issuer-uri", issuerUri);
    }

    private String address(String setting, String text) {
        // A test need not know an address that its stand-in replaces.
        if (settings.standIn != null && IssuerSettings.isUnresolved(text)) {
            return text;
        }
        if (settings.resolved(setting, text).contains(TenantTemplate.PLACEHOLDER)
                && !issuerUri.contains(TenantTemplate.PLACEHOLDER)) {
            throw settings.mistake(
                    setting, "It holds {tenant}, and issuer-uri does not. Put it in both or in neither.");
        }
        SettingException.blaming(
                settings.key(setting), () -> Addresses.check(TenantTemplate.sample(text), settings.allowPlainHttp));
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
        String address = jwkSetUri != null ? jwkSetUri : Objects.requireNonNullElse(discoveryUri, issuerUri);
        return fixedKeys == null && settings.standIn == null && address.contains(TenantTemplate.PLACEHOLDER);
    }

    @Nullable
    KeySource keys(@Nullable String tenant, boolean preload) {
        if (fixedKeys != null) {
            return new KeySet(settings.name, fixedKeys);
        }
        if (!hasKeys) {
            return null;
        }
        IssuerSettings.StandIn standIn = settings.standIn;
        Endpoint endpoint;
        if (standIn != null) {
            endpoint = Endpoint.at(standIn.jwkSetUri());
        } else if (jwkSetUri != null) {
            endpoint = Endpoint.at(URI.create(TenantTemplate.fill(jwkSetUri, tenant)));
        } else {
            endpoint = discovery("jwks_uri", tenant);
        }
        return new RemoteKeys(
                settings.name,
                endpoint,
                client,
                around.timing(),
                around.clock(),
                around.log(),
                preload && !keysOnDemand);
    }

    private Discovery discovery(String member, @Nullable String tenant) {
        List<String> names = new ArrayList<>(settings.preset().spellings(TenantTemplate.fill(issuerUri, tenant)));
        // How Entra ID's document for all tenants writes it.
        names.add(TenantTemplate.fill(issuerUri, "{tenantid}"));
        URI document = discoveryUri == null ? null : URI.create(TenantTemplate.fill(discoveryUri, tenant));
        return new Discovery(
                client,
                new Discovery.Target(names, document, settings.allowPlainHttp),
                member,
                new Allowance(1, around.timing().cooldown(), around.clock()));
    }

    @Nullable
    Introspector introspector() {
        IssuerSettings.Introspection introspection = settings.introspection;
        if (introspection == null) {
            return null;
        }
        if (issuerUri.contains(TenantTemplate.PLACEHOLDER)) {
            throw settings.mistake(
                    "introspection.client-id",
                    "An opaque token does not show its tenant. Configure one issuer per tenant, each with a token-prefix.");
        }
        if (introspection.cacheTtl.isNegative() || introspection.cacheTtl.compareTo(Duration.ofDays(1)) > 0) {
            throw settings.mistake("introspection.cache-ttl", "Give a time from 0s to 24h.");
        }
        String clientId = credential("introspection.client-id", introspection.clientId);
        String clientSecret = credential("introspection.client-secret", introspection.clientSecret);
        String uri = introspection.uri == null ? null : address("introspection.uri", introspection.uri);
        if (uri == null) {
            requireDiscoverable("Give introspection.uri.");
        }
        IssuerSettings.StandIn standIn = settings.standIn;
        Endpoint endpoint = standIn != null
                ? Endpoint.at(standIn.introspectionUri())
                : uri != null ? Endpoint.at(URI.create(uri)) : discovery("introspection_endpoint", null);
        return new Introspector(
                settings.name,
                endpoint,
                client,
                clientId,
                clientSecret,
                around.clock(),
                around.timing().cooldown());
    }

    private String credential(String setting, @Nullable String value) {
        if (value == null) {
            throw settings.mistake(
                    setting,
                    "It is missing. Introspection needs this API's own client-id and client-secret at the issuer.");
        }
        return settings.standIn != null ? "stand-in" : settings.resolved(setting, value);
    }

    /** Says where keys come from, with no secret in it. */
    String describe() {
        if (settings.secret != null || settings.publicKey != null || !hasKeys) {
            return settings.secret != null ? "secret" : hasKeys ? "public-key-location" : "none";
        }
        String address = jwkSetUri != null ? jwkSetUri : Objects.requireNonNullElse(discoveryUri, issuerUri);
        return (jwkSetUri != null ? "jwk-set-uri " : "discovery ") + address.replaceFirst("\\?.*", "?******");
    }
}
