package dev.gatehouse.core.internal;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.internal.authorities.AuthorityMapping;
import dev.gatehouse.core.internal.claims.CallerNames;
import dev.gatehouse.core.internal.claims.Validity;
import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.issuer.ResolvedIssuer;
import dev.gatehouse.core.internal.keys.VerificationKey;
import dev.gatehouse.core.internal.provider.Preset;
import dev.gatehouse.core.internal.revocation.RevocationList;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A token that has passed every check. Only {@link TokenVerifier} makes one, and nothing in it can be changed. */
public final class VerifiedToken {
    final ResolvedIssuer resolved;
    final Validity validity;
    final RevocationList.Handles handles;
    /** Those of the token itself, if it was introspected. */
    final RevocationList.@Nullable Handles ownHandles;
    /** The key that signed it; null if the issuer vouched for it by introspection. */
    final @Nullable VerificationKey key;

    final Instant verifiedAt;

    private final String text;
    private final Map<String, Object> header;
    private final Map<String, Object> claims;
    private final List<String> authorities;
    private volatile @Nullable Object view;

    /**
     * Applies the rules that do not change with time, to claims that the issuer has vouched for.
     *
     * @param jwtClaims what the token says of itself, which counts only against it; empty for an opaque token
     */
    VerifiedToken(
            String text,
            Map<String, Object> header,
            Map<String, Object> vouched,
            Map<String, Object> jwtClaims,
            ResolvedIssuer resolved,
            @Nullable VerificationKey key,
            Instant now) {
        Map<String, Object> claims = CallerNames.withDistinctSubject(vouched);
        Issuer issuer = resolved.issuer();
        Preset preset = issuer.preset();
        preset.check(
                new Preset.Token(issuer.name(), resolved.uri(), resolved.tenant(), claims, !jwtClaims.isEmpty(), key));
        String name = issuer.claimRules().check(claims, jwtClaims);
        Validity times = Validity.of(claims, issuer.name());
        // RFC 7662 lets a reply leave exp out; the issuer is asked again instead.
        this.validity = key == null ? times : times.requireExpiry(issuer.name());
        this.handles = handles(resolved, claims, name);
        // A reply may give a JWT other ids than it has itself, and a revocation by either must hold.
        this.ownHandles = key == null ? handles(resolved, overlaid(claims, jwtClaims), name) : null;
        this.authorities = AuthorityMapping.apply(issuer.authorities(), claims);
        this.text = text;
        this.header = header;
        this.claims = claims;
        this.resolved = resolved;
        this.key = key;
        this.verifiedAt = now;
    }

    private static RevocationList.Handles handles(ResolvedIssuer resolved, Map<String, Object> claims, String name) {
        Preset preset = resolved.issuer().preset();
        return new RevocationList.Handles(
                resolved.uri(),
                id(claims, preset.tokenIdClaim(), "jti"),
                id(claims, preset.sessionClaim(), "sid"),
                id(claims, "sub", "sub"),
                name);
    }

    private static Map<String, Object> overlaid(Map<String, Object> claims, Map<String, Object> winners) {
        Map<String, Object> both = new HashMap<>(claims);
        both.putAll(winners);
        return both;
    }

    private static @Nullable String id(Map<String, Object> claims, String claim, String standardClaim) {
        Object value = claims.containsKey(claim) ? claims.get(claim) : claims.get(standardClaim);
        return value == null ? null : value.toString();
    }

    public String text() {
        return text;
    }

    public Issuer issuer() {
        return resolved.issuer();
    }

    public boolean wasIntrospected() {
        return key == null;
    }

    public Map<String, Object> header() {
        return header;
    }

    public Map<String, Object> claims() {
        return claims;
    }

    public Validity validity() {
        return validity;
    }

    public String name() {
        return handles.name();
    }

    public List<String> authorities() {
        return authorities;
    }

    /** Returns a framework's form of this token, made once. Requests share it, so it must be immutable too. */
    public <T> T view(Class<T> type, Function<VerifiedToken, T> maker) {
        Object made = view;
        if (made == null) {
            made = maker.apply(this);
            view = made;
        }
        return type.cast(made);
    }

    @Override
    public String toString() {
        return "VerifiedToken[" + quote(name()) + " from " + issuer().name() + "]";
    }
}
