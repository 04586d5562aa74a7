package dev.gatehouse.spring.internal.testsupport;

import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.issuer.IssuerOptions;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a test must know to mint tokens for one configured issuer: a view of its settings that shows no secret. */
public final class ConfiguredIssuer {
    private final IssuerSettings settings;
    private final IssuerOptions options;

    public ConfiguredIssuer(IssuerSettings settings) {
        this.settings = settings;
        this.options = settings.options();
    }

    public String name() {
        return settings.name();
    }

    /** Returns the address as configured or as the preset knows it. It may hold {@code {tenant}}. */
    public String issuerUri() {
        return settings.effectiveIssuerUri();
    }

    public @Nullable String provider() {
        return options.provider() == null ? null : settings.preset().id();
    }

    /** Returns none when the audience is ignored. */
    public List<String> audiences() {
        return options.audiences();
    }

    /** Returns none when there is no {@code {tenant}}, or when a policy bean decides. */
    public List<String> tenants() {
        return options.tenants();
    }

    /** Returns none unless they are narrowed. */
    public List<String> algorithms() {
        return options.algorithms();
    }

    /**
     * Returns the path of the first claim that {@code authorities} maps to {@code ROLE_}, one name per step, where
     * {@code *} is any member. It is empty when there is no such claim.
     */
    public List<String> roleClaim() {
        return claimsWith(AuthorityMapping.ROLE_PREFIX::equals).stream()
                .findFirst()
                .orElse(List.of());
    }

    /** Returns the paths of the claims that {@code authorities} maps with a prefix of this kind. */
    public List<List<String>> claimsWith(Predicate<String> prefix) {
        List<List<String>> paths = new ArrayList<>();
        List<? extends IssuerOptions.Authority> authorities = options.authorities();
        for (int index = 0; authorities != null && index < authorities.size(); index++) {
            IssuerOptions.Authority authority = authorities.get(index);
            if (prefix.test(authority.prefix())) {
                paths.add(settings.claimPath("authorities[" + index + "].claim", authority.claim())
                        .names());
            }
        }
        return paths;
    }

    /** Returns the paths of {@code name-claims}; none if the app sets none. */
    public List<List<String>> nameClaims() {
        return options.nameClaims().stream()
                .map(path -> settings.claimPath("name-claims", path).names())
                .toList();
    }

    /** Returns whether the issuer's tokens have no {@code iss}. */
    public boolean omitsIssuer() {
        return options.allowMissingIssuer() && options.issuerUri() == null;
    }

    /** Returns the accepted values by claim path, one name per step. */
    public Map<List<String>, List<String>> requiredClaims() {
        Map<List<String>, List<String>> required = new LinkedHashMap<>();
        options.requiredClaims()
                .forEach((path, values) -> required.put(
                        settings.claimPath("required-claims[" + path + "]", path)
                                .names(),
                        values));
        return required;
    }

    public boolean usesSecret() {
        return options.secret() != null;
    }

    public boolean introspects() {
        return options.introspection() != null;
    }

    public @Nullable String tokenPrefix() {
        IssuerOptions.Introspection introspection = options.introspection();
        return introspection == null ? null : introspection.tokenPrefix();
    }

    public boolean decrypts() {
        return options.decryptionKeyLocation() != null;
    }

    public boolean requiresAtJwt() {
        return options.requireAtJwt();
    }

    public boolean requiresDpop() {
        return options.dpop() == IssuerSettings.Dpop.REQUIRED;
    }

    public List<String> logoutAudiences() {
        return options.logoutAudiences();
    }
}
