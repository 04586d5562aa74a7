package dev.gatehouse.core.internal.issuer;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.core.internal.token.Decrypter;
import dev.gatehouse.core.internal.token.Jose;
import dev.gatehouse.core.internal.token.Json;
import dev.gatehouse.core.internal.token.SignedToken;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Picks the one issuer that a token belongs to. It never calls the network, so an unknown token costs nothing. */
public final class Issuers {
    private final List<Issuer> all;
    private final Map<String, ResolvedIssuer> byIss = new HashMap<>();
    private final List<Issuer> withTenants;
    private final List<Issuer> takingOpaqueTokens;
    private final List<Decrypter> decrypters;
    private final @Nullable ResolvedIssuer takingEveryToken;
    private final @Nullable ResolvedIssuer takingMissingIss;

    public Issuers(List<IssuerSettings> settings, IssuerContext context) {
        if (settings.isEmpty()) {
            throw new SettingException(
                    "issuers",
                    "No issuer is configured. Set gatehouse.issuers.NAME.issuer-uri and gatehouse.issuers.NAME.audiences.");
        }
        all = settings.stream().map(one -> new Issuer(one, context)).toList();
        Map<String, Issuer> owners = new HashMap<>();
        for (Issuer issuer : all) {
            claim(owners, issuer.uri(), issuer);
            for (ResolvedIssuer resolved : issuer.listedIssuers()) {
                for (String iss : issuer.preset().spellings(resolved.uri())) {
                    claim(owners, iss, issuer);
                    byIss.put(iss, resolved);
                }
            }
        }
        withTenants = all.stream().filter(Issuer::hasTenants).toList();
        takingOpaqueTokens = all.stream()
                .filter(issuer -> issuer.introspector() != null)
                .filter(issuer -> issuer.introspection().tokenPrefix() != null
                        || !issuer.introspection().jwts())
                .toList();
        requireDistinctPrefixes();
        takingEveryToken = all.stream()
                .filter(Issuer::takesEveryToken)
                .map(Issuers::resolvedOf)
                .findFirst()
                .orElse(null);
        takingMissingIss = takingMissingIss();
        decrypters = all.stream()
                .flatMap(issuer -> Stream.ofNullable(issuer.decrypter()))
                .distinct()
                .toList();
    }

    /** A token is never tried against several issuers, so only one can have those that name none. */
    private @Nullable ResolvedIssuer takingMissingIss() {
        List<Issuer> takers = all.stream().filter(Issuer::allowsMissingIss).toList();
        if (takers.size() > 1) {
            throw new SettingException(
                    "issuers." + takers.get(1).name() + ".allow-missing-issuer",
                    "Issuer " + takers.get(0).name()
                            + " already takes the tokens that have no iss. Have one of the two write an iss.");
        }
        return takers.isEmpty() ? null : resolvedOf(takers.get(0));
    }

    private static void claim(Map<String, Issuer> owners, String iss, Issuer issuer) {
        Issuer owner = owners.putIfAbsent(iss, issuer);
        if (owner != null && !owner.name().equals(issuer.name())) {
            throw new SettingException(
                    "issuers." + issuer.name() + ".issuer-uri",
                    "Issuer " + owner.name() + " already takes the tokens of " + iss
                            + ". Merge the two; an issuer can have many audiences.");
        }
    }

    /** A token sent to the wrong issuer is a token given away. */
    private void requireDistinctPrefixes() {
        for (Issuer issuer : takingOpaqueTokens) {
            for (Issuer other : takingOpaqueTokens) {
                if (!issuer.name().equals(other.name()) && prefixOf(other).startsWith(prefixOf(issuer))) {
                    throw new SettingException(
                            "issuers." + issuer.name() + ".introspection.token-prefix",
                            "An opaque token of issuer " + other.name()
                                    + " could be sent here. Give each introspecting issuer"
                                    + " a token-prefix that no other one starts with.");
                }
            }
        }
    }

    private static String prefixOf(Issuer issuer) {
        return Objects.requireNonNullElse(issuer.introspection().tokenPrefix(), "");
    }

    private static ResolvedIssuer resolvedOf(Issuer issuer) {
        return issuer.listedIssuers().get(0);
    }

    public List<Issuer> all() {
        return all;
    }

    public @Nullable ResolvedIssuer takingEveryToken() {
        return takingEveryToken;
    }

    /** Decrypts the token if it is encrypted, and picks its issuer. Returns null if no key opens it. */
    public @Nullable IssuedJwt open(Jose jose) {
        if (!jose.isEncrypted()) {
            return withIssuer(jose.signed());
        }
        for (Decrypter decrypter : decrypters) {
            SignedToken token = decrypter.open(jose);
            if (token != null) {
                IssuedJwt jwt = withIssuer(token);
                if (!decrypter.equals(jwt.issuer().decrypter())) {
                    throw new BadTokenException(
                            RefusalCode.DECRYPTION_FAILED,
                            jwt.issuer().name(),
                            "the token is encrypted to another issuer's key");
                }
                return jwt;
            }
        }
        return null;
    }

    public static BadTokenException undecryptable() {
        return new BadTokenException(
                RefusalCode.DECRYPTION_FAILED,
                "the token is encrypted, and no decryption-key-location opens it by RSA-OAEP or ECDH-ES without compression"
                        + " (Auth0 sends such a token when the client asks for no audience; Zitadel's needs introspection)");
    }

    private IssuedJwt withIssuer(SignedToken token) {
        return new IssuedJwt(token, forJwt(token));
    }

    private ResolvedIssuer forJwt(SignedToken token) {
        if (takingMissingIss != null && !token.claims().containsKey("iss")) {
            return takingMissingIss;
        }
        String iss = Objects.requireNonNullElse(Json.string(token.claims(), "iss"), "");
        ResolvedIssuer resolved = byIss.get(iss);
        if (resolved != null) {
            return resolved;
        }
        for (Issuer issuer : withTenants) {
            String tenant = issuer.tenantOf(iss);
            if (tenant != null) {
                return issuer.resolveUnlisted(tenant);
            }
        }
        List<String> expected = all.stream().map(Issuer::uri).toList();
        throw new BadTokenException(
                RefusalCode.ISSUER_UNKNOWN,
                "iss: " + Text.mismatch(expected, iss.isEmpty() ? List.of() : List.of(iss)));
    }

    public ResolvedIssuer forOpaque(String token, boolean encrypted) {
        for (Issuer issuer : takingOpaqueTokens) {
            if (token.startsWith(prefixOf(issuer))) {
                return resolvedOf(issuer);
            }
        }
        if (encrypted) {
            throw undecryptable();
        }
        throw takingOpaqueTokens.isEmpty()
                ? new BadTokenException(
                        RefusalCode.TOKEN_MALFORMED, "the token is not a JWT, and no issuer takes opaque tokens")
                : new BadTokenException(
                        RefusalCode.ISSUER_UNKNOWN, "the token is not a JWT, and starts with no issuer's token-prefix");
    }

    /** Returns the issuer whose {@code issuer-uri} fits, without asking whether a tenant is allowed. */
    public Optional<Issuer> fitting(String iss) {
        return Optional.ofNullable(byIss.get(iss))
                .map(ResolvedIssuer::issuer)
                .or(() -> withTenants.stream()
                        .filter(issuer -> issuer.tenantOf(iss) != null)
                        .findFirst());
    }

    /** Returns the {@code iss}, in its configured spelling, that an {@code iss} or an issuer's name stands for. */
    public String resolve(String issOrName) {
        ResolvedIssuer resolved = byIss.get(issOrName);
        if (resolved != null) {
            return resolved.uri();
        }
        for (Issuer issuer : all) {
            String tenant = issuer.tenantOf(issOrName);
            if (tenant != null || (issuer.name().equals(issOrName) && !issuer.hasTenants())) {
                return TenantTemplate.fill(issuer.uri(), tenant);
            }
        }
        throw new IllegalArgumentException(
                quote(issOrName) + " is neither a trusted iss nor the name of an issuer without tenants");
    }
}
