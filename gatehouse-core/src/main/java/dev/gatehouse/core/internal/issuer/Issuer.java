package dev.gatehouse.core.internal.issuer;

import static dev.gatehouse.core.internal.support.Text.quote;
import static java.util.Objects.requireNonNull;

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
    private final IssuerSettings settings;
    private final String uri;
    private final Preset preset;
    private final Duration clockSkew;
    private final ClaimRules claimRules;
    private final List<AuthorityMapping> authorities;
    private final Set<String> algorithms;
    private final Set<String> headerTypes;
    private final Set<String> logoutAudiences;

    private final IssuerSources sources;
    private final @Nullable Decrypter decrypter;
    private final @Nullable Introspector introspector;
    private final @Nullable KeySource sharedKeys;
    private final @Nullable TenantTemplate template;
    private final @Nullable PolicyTenants policyTenants;
    private final List<ResolvedIssuer> listedIssuers;

    Issuer(IssuerSettings settings, IssuerContext context) {
        this.settings = settings;
        preset = settings.preset();
        uri = settings.effectiveIssuerUri();
        SettingException.blaming(settings.key("issuer-uri"), () -> TenantTemplate.sample(uri));
        clockSkew = IssuerRules.clockSkew(settings);
        claimRules = IssuerRules.claims(settings, preset);
        authorities = IssuerRules.authorities(settings, preset);
        logoutAudiences = new LinkedHashSet<>(
                settings.resolved("logout-audiences", settings.options().logoutAudiences()));

        headerTypes = settings.options().requireAtJwt() ? Set.of("at+jwt") : preset.headerTypes();
        sources = new IssuerSources(settings, uri, context);
        algorithms = sources.algorithms();
        decrypter = ConfiguredKeys.decrypter(settings);
        introspector = sources.introspector();
        sharedKeys = sources.arePerTenant() ? null : sources.keys(null, true);
        template = uri.contains(TenantTemplate.PLACEHOLDER)
                ? new TenantTemplate(preset.spellings(uri), sources.addresses())
                : null;
        policyTenants = template != null && settings.options().tenants().isEmpty() ? policyTenants(context) : null;
        listedIssuers = resolveListed();
    }

    private PolicyTenants policyTenants(IssuerContext context) {
        TenantPolicy policy = context.tenantPolicy();
        if (policy == null) {
            throw settings.mistake(
                    "tenants",
                    "It is missing, so anyone who can make a tenant would be trusted. List the tenants, or add a TenantPolicy bean.");
        }
        return new PolicyTenants(
                name(), policy, tenant -> resolve(tenant, false), sources.arePerTenant(), context.clock());
    }

    private List<ResolvedIssuer> resolveListed() {
        if (template == null) {
            if (!settings.options().tenants().isEmpty()) {
                throw settings.mistake("tenants", "issuer-uri holds no {tenant}. Add it there, or remove this key.");
            }
            return List.of(resolve(null, true));
        }
        List<ResolvedIssuer> resolved = new ArrayList<>();
        for (String tenant : settings.resolved("tenants", settings.options().tenants())) {
            if (!template.isSafe(tenant)) {
                throw settings.mistake(
                        "tenants",
                        quote(tenant) + " is not one path segment or lower-case host label of at most 63 characters.");
            }
            resolved.add(resolve(tenant, true));
        }
        return resolved;
    }

    private ResolvedIssuer resolve(@Nullable String tenant, boolean preload) {
        return new ResolvedIssuer(
                this,
                TenantTemplate.fill(uri, tenant),
                tenant,
                sources.arePerTenant() ? sources.keys(tenant, preload) : sharedKeys);
    }

    /** Returns the resolved issuer as it stands now. A policy is asked again, and may refuse it. */
    public ResolvedIssuer current(ResolvedIssuer resolved) {
        String tenant = resolved.tenant();
        return policyTenants == null || tenant == null ? resolved : policyTenants.resolve(tenant);
    }

    /** For a tenant that fits the template and is not listed. */
    ResolvedIssuer resolveUnlisted(String tenant) {
        if (policyTenants == null) {
            List<String> listed = listedIssuers.stream()
                    .map(resolved -> String.valueOf(resolved.tenant()))
                    .toList();
            throw new BadTokenException(
                    RefusalCode.TENANT_NOT_ALLOWED, name(), "tenant: " + Text.mismatch(listed, List.of(tenant)));
        }
        return policyTenants.resolve(tenant);
    }

    @Nullable
    String tenantOf(String iss) {
        return template == null ? null : template.tenantOf(iss);
    }

    List<ResolvedIssuer> listedIssuers() {
        return listedIssuers;
    }

    public boolean hasTenants() {
        return template != null;
    }

    /** Returns each source of keys that is in use, once. */
    public Stream<KeySource> keySources() {
        if (!sources.arePerTenant()) {
            return Stream.ofNullable(sharedKeys);
        }
        return (policyTenants == null ? listedIssuers : policyTenants.held())
                .stream().flatMap(resolved -> Stream.ofNullable(resolved.keys()));
    }

    public String describeKeySource() {
        return sources.describe();
    }

    public String name() {
        return settings.name();
    }

    /** May hold {@code {tenant}}. */
    public String uri() {
        return uri;
    }

    /** Returns each {@code iss} that is known ahead of its tokens. */
    public List<String> listedUris() {
        return listedIssuers.stream().map(ResolvedIssuer::uri).toList();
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
        return settings.options().dpop();
    }

    public @Nullable Decrypter decrypter() {
        return decrypter;
    }

    /** Returns null if the issuer's tokens are never introspected. */
    public @Nullable Introspector introspector() {
        return introspector;
    }

    /** Only for an issuer that has an {@link #introspector}. */
    public IssuerOptions.Introspection introspection() {
        return requireNonNull(settings.options().introspection());
    }

    boolean allowsMissingIss() {
        return settings.options().allowMissingIssuer();
    }

    public boolean takesEveryToken() {
        return settings.takesEveryToken();
    }
}
