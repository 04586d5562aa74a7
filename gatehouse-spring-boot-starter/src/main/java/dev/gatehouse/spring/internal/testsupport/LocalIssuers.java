package dev.gatehouse.spring.internal.testsupport;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.FallbackIssuers;
import dev.gatehouse.core.internal.issuer.IssuerContext;
import dev.gatehouse.core.internal.issuer.IssuerOptions;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.core.internal.issuer.Issuers;
import dev.gatehouse.core.internal.support.SettingException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an app's own tokens working in its tests. A token for which the test's key sources do not vouch is judged by the
 * issuers as they are configured, as far as that needs no network: a secret, a key file, or a server on loopback.
 */
public final class LocalIssuers implements FallbackIssuers {
    /** The refusals that depend on where keys and introspection replies come from. */
    private static final Set<RefusalCode> OF_THE_SOURCE = Set.of(
            RefusalCode.KEY_UNKNOWN,
            RefusalCode.SIGNATURE_INVALID,
            RefusalCode.ALGORITHM_NOT_ALLOWED,
            RefusalCode.DECRYPTION_FAILED,
            RefusalCode.TOKEN_INACTIVE,
            RefusalCode.ISSUER_UNAVAILABLE);

    private final List<IssuerSettings> configured;
    private final List<IssuerSettings> overridden;
    private final IssuerOverride override;
    private final Map<String, Boolean> readable = new HashMap<>();
    private List<IssuerSettings> latest = List.of();
    private @Nullable Issuers issuers;

    /** Both lists hold the same issuers in the same order. */
    public LocalIssuers(List<IssuerSettings> configured, List<IssuerSettings> overridden, IssuerOverride override) {
        this.configured = configured;
        this.overridden = overridden;
        this.override = override;
    }

    @Override
    public synchronized @Nullable Issuers after(RefusalCode refusal, String token, IssuerContext context) {
        if (!OF_THE_SOURCE.contains(refusal) || !override.mayBeTheAppsOwn(token)) {
            return null;
        }
        // Asked each time, since a test may start its server after the app.
        List<IssuerSettings> chosen = new ArrayList<>(overridden);
        for (int index = 0; index < configured.size(); index++) {
            IssuerSettings issuer = configured.get(index);
            if (isReadable(issuer, context) && addresses(issuer).allMatch(override::mayCall)) {
                chosen.set(index, issuer);
            }
        }
        if (!chosen.equals(latest)) {
            latest = chosen;
            issuers = chosen.equals(overridden) ? null : new Issuers(chosen, context);
        }
        return issuers;
    }

    /** A secret or a key file may exist in production only. Making an issuer reads them, and calls nobody. */
    private boolean isReadable(IssuerSettings issuer, IssuerContext context) {
        return readable.computeIfAbsent(issuer.name(), unused -> {
            try {
                return !new Issuers(List.of(issuer), context).all().isEmpty();
            } catch (SettingException onlyInProduction) {
                return false;
            }
        });
    }

    /** Returns each address at which a call to this issuer would start. */
    private static Stream<String> addresses(IssuerSettings issuer) {
        IssuerOptions options = issuer.options();
        String uri = issuer.effectiveIssuerUri();
        String discovery = firstOf(options.discoveryUri(), issuer.preset().discoveryUri(uri), uri);
        List<String> addresses = new ArrayList<>();
        if (options.secret() == null && options.publicKeyLocation() == null && !issuer.takesEveryToken()) {
            String keys = firstOf(
                    options.jwkSetUri(), options.discoveryUri(), issuer.preset().jwkSetUri(uri), discovery);
            // An issuer that only introspects may have a name that is no address.
            if (keys.contains("://")) {
                addresses.add(keys);
            }
        }
        IssuerOptions.Introspection introspection = options.introspection();
        if (introspection != null) {
            addresses.add(firstOf(introspection.uri(), discovery));
        }
        return addresses.stream().map(address -> address.replace("{tenant}", "tenant"));
    }

    private static String firstOf(@Nullable String... candidates) {
        return Stream.of(candidates).filter(Objects::nonNull).findFirst().orElseThrow();
    }
}
