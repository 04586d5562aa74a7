package dev.gatehouse.core.internal.issuer;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.claims.ClaimRules;
import dev.gatehouse.core.internal.introspection.Introspector;
import dev.gatehouse.core.internal.keys.KeySource;
import dev.gatehouse.core.internal.provider.Preset;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.core.internal.token.Decrypter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One configured issuer. Making it checks every setting, and calls nobody. */
public final class Issuer {
    private final String name;
    private final String uri;
    private final Preset preset;
    private final Duration clockSkew;
    private final ClaimRules claimRules;
    private final List<AuthorityMapping> authorities;
    private final Set<String> algorithms;
    private final Set<String> headerTypes;
    private final Set<String> logoutAudiences;
    private final IssuerSettings.Dpop dpop;
    private final Sources sources;
    private final @Nullable Decrypter decrypter;
    private final @Nullable Opaque opaque;
    private final @Nullable KeySource sharedKeys;
    private final @Nullable TenantTemplate template;
    private final @Nullable Tenants policyTenants;
    private final List<Site> listedSites;

    /** How an issuer's tokens are introspected; see {@link IssuerSettings.Introspection}. */
    public record Opaque(
            Introspector introspector, @Nullable String prefix, Duration cacheTtl, boolean jwts, boolean everyToken) {}

    Issuer(IssuerSettings settings, Surroundings around) {
        name = settings.name;
        preset = settings.preset();
        uri = settings.effectiveIssuerUri();
        SettingException.blaming(settings.key("issuer-uri"), () -> TenantTemplate.sample(uri));
        clockSkew = Rules.clockSkew(settings);
        claimRules = Rules.claims(settings, preset);
        authorities = Rules.authorities(settings, preset);
        logoutAudiences = new LinkedHashSet<>(settings.resolved("logout-audiences", settings.logoutAudiences));
        dpop = settings.dpop;
        headerTypes = settings.requireAtJwt ? Set.of("at+jwt") : preset.headerTypes();
        sources = new Sources(settings, uri, around);
        algorithms = sources.algorithms();
        decrypter = ConfiguredKeys.decrypter(settings);
        opaque = opaque(settings, sources.introspector());
        sharedKeys = sources.arePerTenant() ? null : sources.keys(null, true);
        template = uri.contains(TenantTemplate.PLACEHOLDER)
                ? new TenantTemplate(preset.spellings(uri), sources.addresses())
                : null;
        policyTenants = template != null && settings.tenants.isEmpty() ? policyTenants(settings, around) : null;
        listedSites = listedSites(settings);
    }

    private static @Nullable Opaque opaque(IssuerSettings settings, @Nullable Introspector introspector) {
        IssuerSettings.Introspection given = settings.introspection;
        if (introspector == null || given == null) {
            return null;
        }
        String prefix =
                given.tokenPrefix == null ? null : settings.resolved("introspection.token-prefix", given.tokenPrefix);
        return new Opaque(introspector, prefix, given.cacheTtl, given.jwts, given.everyToken);
    }

    private Tenants policyTenants(IssuerSettings settings, Surroundings around) {
        TenantPolicy policy = around.tenantPolicy();
        if (policy == null) {
            throw settings.mistake(
                    "tenants",
                    "It is missing, so anyone who can make a tenant would be trusted. List the tenants, or add a TenantPolicy bean.");
        }
        return new Tenants(name, policy, tenant -> site(tenant, false), sources.arePerTenant(), around.clock());
    }

    private List<Site> listedSites(IssuerSettings settings) {
        if (template == null) {
            if (!settings.tenants.isEmpty()) {
                throw settings.mistake("tenants", "issuer-uri holds no {tenant}. Add it there, or remove this key.");
            }
            return List.of(site(null, true));
        }
        List<Site> sites = new ArrayList<>();
        for (String tenant : settings.resolved("tenants", settings.tenants)) {
            if (!template.isSafe(tenant)) {
                throw settings.mistake(
                        "tenants",
                        quote(tenant) + " is not one path segment or lower-case host label of at most 63 characters.");
            }
            sites.add(site(tenant, true));
        }
        return sites;
    }

    private Site site(@Nullable String tenant, boolean preload) {
        return new Site(
                this,
                TenantTemplate.fill(uri, tenant),
                tenant,
                sources.arePerTenant() ? sources.keys(tenant, preload) : sharedKeys);
    }

    /** Returns the site as it stands now. A policy is asked again, and may refuse it. */
    public Site current(Site site) {
        String tenant = site.tenant();
        return policyTenants == null || tenant == null ? site : policyTenants.site(tenant);
    }

    /** For a tenant that fits the template and is not listed. */
    Site unlistedSite(String tenant) {
        if (policyTenants == null) {
            List<String> listed = listedSites.stream()
                    .map(site -> String.valueOf(site.tenant()))
                    .toList();
            throw new BadTokenException(
                    RefusalCode.TENANT_NOT_ALLOWED, name, "tenant: " + Text.mismatch(listed, List.of(tenant)));
        }
        return policyTenants.site(tenant);
    }

    @Nullable
    String tenantOf(String iss) {
        return template == null ? null : template.tenantOf(iss);
    }

    List<Site> listedSites() {
        return listedSites;
    }

    public boolean hasTenants() {
        return template != null;
    }

    /** Returns each source of keys that is in use, once. */
    public Stream<KeySource> keySources() {
        if (!sources.arePerTenant()) {
            return Stream.ofNullable(sharedKeys);
        }
        return (policyTenants == null ? listedSites : policyTenants.sites())
                .stream().flatMap(site -> Stream.ofNullable(site.keys()));
    }

    public String describeKeySource() {
        return sources.describe();
    }

    public String name() {
        return name;
    }

    /** May hold {@code {tenant}}. */
    public String uri() {
        return uri;
    }

    /** Returns each {@code iss} that is known ahead of its tokens. */
    public List<String> listedUris() {
        return listedSites.stream().map(Site::uri).toList();
    }

    public Preset preset() {
        return preset;
    }

    public Duration clockSkew() {
        return clockSkew;
    }

    public ClaimRules claimRules() {
        return claimRules;
    }

    public List<AuthorityMapping> authorities() {
        return authorities;
    }

    public Set<String> headerTypes() {
        return headerTypes;
    }

    public Set<String> algorithms() {
        return algorithms;
    }

    public Set<String> logoutAudiences() {
        return logoutAudiences;
    }

    public IssuerSettings.Dpop dpop() {
        return dpop;
    }

    public @Nullable Decrypter decrypter() {
        return decrypter;
    }

    public @Nullable Opaque opaque() {
        return opaque;
    }
}
