package dev.gatehouse.core.internal.issuer;

import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.claims.ClaimPath;
import dev.gatehouse.core.internal.claims.ClaimRules;
import dev.gatehouse.core.internal.provider.Preset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/** Checks one issuer's settings for claims and authorities, and turns them into rules. */
final class IssuerRules {
    private static final Duration MAX_SKEW = Duration.ofMinutes(10);
    private static final System.Logger LOG = System.getLogger("dev.gatehouse.issuers");

    private IssuerRules() {}

    static Duration clockSkew(IssuerSettings settings) {
        if (settings.options().clockSkew().isNegative()
                || settings.options().clockSkew().compareTo(MAX_SKEW) > 0) {
            throw settings.mistake(
                    "clock-skew", "Give a time from 0s to 10m. Expired tokens are accepted for this long.");
        }
        return settings.options().clockSkew();
    }

    static ClaimRules claims(IssuerSettings settings, Preset preset) {
        if (settings.options().audiences().isEmpty() && !settings.options().ignoreAudience()) {
            throw settings.mistake(
                    "audiences",
                    "It is missing, so tokens meant for any other API of this issuer would be accepted. Set it to this API's"
                            + " name in the aud claim, or set ignore-audience: true.");
        }
        if (!settings.options().audiences().isEmpty() && settings.options().ignoreAudience()) {
            throw settings.mistake("ignore-audience", "It contradicts audiences. Remove one of the two.");
        }
        Map<ClaimPath, Set<String>> required = new LinkedHashMap<>();
        settings.options().requiredClaims().forEach((path, values) -> {
            String setting = "required-claims[" + path + "]";
            if (values.isEmpty()) {
                throw settings.mistake(setting, "No value is accepted. List at least one.");
            }
            required.put(
                    trustedPath(settings, preset, setting, path),
                    new LinkedHashSet<>(settings.resolved(setting, values)));
        });
        List<ClaimPath> names = settings.options().nameClaims().isEmpty()
                ? preset.nameClaims().stream().map(ClaimPath::of).toList()
                : settings.options().nameClaims().stream()
                        .map(path -> trustedPath(settings, preset, "name-claims", path))
                        .toList();
        Set<String> audiences = new LinkedHashSet<>(
                settings.resolved("audiences", settings.options().audiences()));
        return new ClaimRules(settings.name(), preset.audienceClaims(), audiences, required, names);
    }

    static List<AuthorityMapping> authorities(IssuerSettings settings, Preset preset) {
        List<AuthorityMapping> mappings = new ArrayList<>(AuthorityMapping.SCOPES);
        mappings.addAll(preset.permissions());
        List<? extends IssuerOptions.Authority> configured = settings.options().authorities();
        if (configured == null) {
            mappings.addAll(preset.roles(settings.options().audiences()));
            return List.copyOf(mappings);
        }
        for (int index = 0; index < configured.size(); index++) {
            mappings.add(mapping(settings, preset, "authorities[" + index + "]", configured.get(index)));
        }
        return List.copyOf(mappings);
    }

    private static AuthorityMapping mapping(
            IssuerSettings settings, Preset preset, String setting, IssuerOptions.Authority given) {
        ClaimPath claim = trustedPath(settings, preset, setting + ".claim", given.claim());
        String delimiter = given.delimiter();
        if (delimiter != null) {
            if (delimiter.isEmpty() || IssuerSettings.isUnresolved(delimiter)) {
                throw settings.mistake(
                        setting + ".delimiter",
                        "Give the text between two names in quotes, such as \",\" or \" \", or none to keep a string whole.");
            }
            return new AuthorityMapping(
                    claim, given.prefix(), given.letterCase(), delimiter.equalsIgnoreCase("none") ? null : delimiter);
        }
        if (mapsClaim(preset.roles(settings.options().audiences()), claim) || mapsClaim(preset.permissions(), claim)) {
            return new AuthorityMapping(claim, given.prefix(), given.letterCase(), null);
        }
        AtomicBoolean needsWarning = new AtomicBoolean(!mapsClaim(AuthorityMapping.SCOPES, claim));
        return new AuthorityMapping(claim, given.prefix(), given.letterCase(), AuthorityMapping.SPACE, () -> {
            if (needsWarning.getAndSet(false)) {
                LOG.log(
                        System.Logger.Level.WARNING,
                        "A token's " + claim + " claim is one string, and was split at its spaces."
                                + " A group called \"printer admin\" would grant admin. Set gatehouse."
                                + settings.key(setting)
                                + ".delimiter to none to keep such a string whole, or to \" \" if it is a list.");
            }
        });
    }

    private static boolean mapsClaim(List<AuthorityMapping> mappings, ClaimPath claim) {
        return mappings.stream().anyMatch(mapping -> mapping.claim().names().equals(claim.names()));
    }

    private static ClaimPath trustedPath(IssuerSettings settings, Preset preset, String setting, String text) {
        ClaimPath path = settings.claimPath(setting, text);
        if (preset.isUserEditable(path)) {
            throw settings.mistake(
                    setting, "Users of " + preset.id() + " can edit this claim themselves. Use one that they cannot.");
        }
        return path;
    }
}
