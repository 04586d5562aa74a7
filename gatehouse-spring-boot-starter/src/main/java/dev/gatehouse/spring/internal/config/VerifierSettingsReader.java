package dev.gatehouse.spring.internal.config;

import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.core.internal.VerifierSettings;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.core.internal.remote.CallListener;
import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.spring.internal.testsupport.ConfiguredIssuer;
import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import dev.gatehouse.spring.internal.testsupport.LocalIssuers;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.core.io.ResourceLoader;

/** Turns the properties into the core's settings. The core checks them. */
public final class VerifierSettingsReader {
    private final Config config;
    private final KeyLocations locations;
    private final @Nullable SslBundles bundles;
    private final @Nullable IssuerOverride override;
    private final Map<String, AtomicReference<SSLContext>> trustByBundle = new HashMap<>();

    public VerifierSettingsReader(
            Config config, ResourceLoader resources, @Nullable SslBundles bundles, @Nullable IssuerOverride override) {
        this.config = config;
        this.locations = new KeyLocations(resources);
        this.bundles = bundles;
        this.override = override;
    }

    public VerifierSettings read(Clock clock, @Nullable TenantPolicy tenantPolicy, CallListener listener) {
        GatehouseProperties properties = config.properties();
        List<IssuerSettings> configured = issuers();
        List<IssuerSettings> issuers = configured.stream().map(this::overridden).toList();
        GatehouseProperties.Keys keys = properties.keys();
        return new VerifierSettings(
                issuers,
                new Timing(keys.refreshInterval(), keys.cooldown(), keys.maxStale(), keys.timeout()),
                properties.maxTokenSize().toBytes(),
                properties.cache().maxSize().toBytes(),
                revocationLimits(issuers),
                clock,
                tenantPolicy,
                listener,
                override == null ? null : new LocalIssuers(configured, issuers, override));
    }

    private RevocationList.Limits revocationLimits(List<IssuerSettings> issuers) {
        GatehouseProperties.RevocationProperties revocation =
                config.properties().revocation();
        boolean revokes = revocation.maxTokenLifetime() != null
                || revocation.store() == GatehouseProperties.StoreKind.REDIS
                || issuers.stream()
                        .anyMatch(issuer -> !issuer.options().logoutAudiences().isEmpty());
        return new RevocationList.Limits(
                Objects.requireNonNullElse(
                        revocation.maxTokenLifetime(), RevocationList.Limits.DEFAULT.maxTokenLifetime()),
                revokes,
                revocation.maxEntries());
    }

    private List<IssuerSettings> issuers() {
        Map<String, IssuerProperties> issuers = config.properties().issuers();
        return issuers.isEmpty()
                ? BootKeys.read(config.environment(), locations)
                : issuers.entrySet().stream()
                        .map(entry -> issuer(entry.getKey(), entry.getValue()))
                        .toList();
    }

    private IssuerSettings issuer(String name, IssuerProperties options) {
        String bundle = options.sslBundle();
        Supplier<@Nullable SSLContext> trust = bundle == null || override != null
                ? () -> null
                : trustByBundle.computeIfAbsent(bundle, unused -> trust(name, bundle))::get;
        return new IssuerSettings(name, options, locations::read, trust, false, null);
    }

    private AtomicReference<SSLContext> trust(String issuer, String bundle) {
        if (bundles == null || !bundles.getBundleNames().contains(bundle)) {
            throw new SettingException(
                    "issuers." + issuer + ".ssl-bundle", "There is no such bundle. Define it under spring.ssl.bundle.");
        }
        AtomicReference<SSLContext> trust =
                new AtomicReference<>(bundles.getBundle(bundle).createSslContext());
        bundles.addBundleUpdateHandler(bundle, reloaded -> trust.set(reloaded.createSslContext()));
        return trust;
    }

    private IssuerSettings overridden(IssuerSettings issuer) {
        if (override == null) {
            return issuer;
        }
        IssuerOverride.Sources sources = override.standInFor(new ConfiguredIssuer(issuer));
        return issuer.withOverrides(new IssuerSettings.SourceOverrides(
                sources.jwkSetUri(), sources.secret(), sources.introspectionUri(), sources.decryptionKey()));
    }
}
