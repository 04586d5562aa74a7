package dev.gatehouse.spring.internal.config;

import dev.gatehouse.core.internal.VerifierSettings;
import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.spring.internal.testsupport.ConfiguredIssuer;
import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.core.io.ResourceLoader;

/** Turns the properties into the core's settings. The core checks them. */
public final class VerifierSettingsReader {
    private final Config config;
    private final KeyLocations locations;
    private final @Nullable SslBundles bundles;
    private final @Nullable IssuerOverride standIn;
    private final Map<String, AtomicReference<SSLContext>> trustByBundle = new HashMap<>();

    public VerifierSettingsReader(
            Config config, ResourceLoader resources, @Nullable SslBundles bundles, @Nullable IssuerOverride standIn) {
        this.config = config;
        this.locations = new KeyLocations(resources);
        this.bundles = bundles;
        this.standIn = standIn;
    }

    public VerifierSettings read() {
        GatehouseProperties properties = config.properties();
        VerifierSettings settings = new VerifierSettings();
        settings.issuers = properties.issuers().isEmpty()
                ? BootKeys.read(config.environment(), locations)
                : properties.issuers().entrySet().stream()
                        .map(entry -> issuer(entry.getKey(), entry.getValue()))
                        .toList();
        if (standIn != null) {
            settings.issuers.forEach(issuer -> standIn(issuer, standIn));
        }
        GatehouseProperties.Keys keys = properties.keys();
        settings.timing = new Timing(keys.refreshInterval(), keys.cooldown(), keys.maxStale(), keys.timeout());
        settings.maxTokenBytes = properties.maxTokenSize().toBytes();
        settings.cacheBytes = properties.cache().maxSize().toBytes();
        GatehouseProperties.RevocationProperties revocation = properties.revocation();
        boolean revokes = revocation.maxTokenLifetime() != null
                || revocation.store() == GatehouseProperties.StoreKind.REDIS
                || settings.issuers.stream().anyMatch(issuer -> !issuer.logoutAudiences.isEmpty());
        settings.revocation = new RevocationList.Limits(
                Objects.requireNonNullElse(
                        revocation.maxTokenLifetime(), RevocationList.Limits.DEFAULT.maxTokenLifetime()),
                revokes,
                revocation.maxEntries());
        return settings;
    }

    private IssuerSettings issuer(String name, IssuerProperties given) {
        IssuerSettings issuer = new IssuerSettings(name);
        issuer.issuerUri = given.issuerUri();
        issuer.provider = given.provider();
        issuer.audiences = given.audiences();
        issuer.ignoreAudience = given.ignoreAudience();
        issuer.discoveryUri = given.discoveryUri();
        issuer.jwkSetUri = given.jwkSetUri();
        issuer.publicKey = locations.reader(given.publicKeyLocation());
        issuer.secret = given.secret();
        issuer.secretIsBase64 = given.secretEncoding() == IssuerProperties.SecretEncoding.BASE64;
        issuer.decryptionKey = locations.reader(given.decryptionKeyLocation());
        issuer.allowPlainHttp = given.allowPlainHttp();
        issuer.algorithms = given.algorithms();
        issuer.requireAtJwt = given.requireAtJwt();
        issuer.clockSkew = given.clockSkew();
        issuer.nameClaims = given.nameClaims();
        issuer.requiredClaims = given.requiredClaims();
        issuer.tenants = given.tenants();
        issuer.logoutAudiences = given.logoutAudiences();
        issuer.dpop = given.dpop();
        if (given.authorities() != null) {
            issuer.authorities = given.authorities().stream()
                    .map(one -> new IssuerSettings.Authority(one.claim(), one.prefix(), one.letterCase()))
                    .toList();
        }
        if (given.introspection() != null) {
            issuer.introspection = introspection(given.introspection());
        }
        String bundle = given.sslBundle();
        if (bundle != null && standIn == null) {
            issuer.trust = trustByBundle.computeIfAbsent(bundle, unused -> trust(issuer, bundle))::get;
        }
        return issuer;
    }

    private static IssuerSettings.Introspection introspection(IssuerProperties.IntrospectionProperties given) {
        IssuerSettings.Introspection introspection = new IssuerSettings.Introspection();
        introspection.clientId = given.clientId();
        introspection.clientSecret = given.clientSecret();
        introspection.uri = given.uri();
        introspection.tokenPrefix = given.tokenPrefix();
        introspection.cacheTtl = given.cacheTtl();
        introspection.jwts = given.jwts();
        return introspection;
    }

    private AtomicReference<SSLContext> trust(IssuerSettings issuer, String bundle) {
        if (bundles == null || !bundles.getBundleNames().contains(bundle)) {
            throw new SettingException(
                    issuer.key("ssl-bundle"), "There is no such bundle. Define it under spring.ssl.bundle.");
        }
        AtomicReference<SSLContext> trust =
                new AtomicReference<>(bundles.getBundle(bundle).createSslContext());
        bundles.addBundleUpdateHandler(bundle, reloaded -> trust.set(reloaded.createSslContext()));
        return trust;
    }

    private static void standIn(IssuerSettings issuer, IssuerOverride standIn) {
        List<IssuerSettings.Authority> authorities = Objects.requireNonNullElse(issuer.authorities, List.of());
        List<String> roleClaim = IntStream.range(0, authorities.size())
                .filter(index -> authorities.get(index).prefix().equals(AuthorityMapping.ROLE_PREFIX))
                .mapToObj(index -> issuer.claimPath(
                                "authorities[" + index + "].claim",
                                authorities.get(index).claim())
                        .names())
                .findFirst()
                .orElse(List.of());
        Map<List<String>, List<String>> required = new LinkedHashMap<>();
        issuer.requiredClaims.forEach((path, values) -> required.put(
                issuer.claimPath("required-claims[" + path + "]", path).names(), values));
        IssuerSettings.Introspection introspection = issuer.introspection;
        String provider = issuer.preset().id();
        IssuerOverride.Sources sources = standIn.standInFor(new ConfiguredIssuer(
                issuer.name,
                issuer.effectiveIssuerUri(),
                issuer.provider == null ? null : provider,
                issuer.audiences,
                issuer.tenants,
                issuer.algorithms,
                roleClaim,
                required,
                issuer.secret != null,
                introspection != null,
                introspection == null ? null : introspection.tokenPrefix,
                issuer.decryptionKey != null,
                issuer.requireAtJwt,
                issuer.dpop == IssuerSettings.Dpop.REQUIRED,
                issuer.logoutAudiences));
        issuer.standIn = new IssuerSettings.StandIn(
                sources.jwkSetUri(), sources.secret(), sources.introspectionUri(), sources.decryptionKey());
    }
}
