package dev.gatehouse.issuer.internal.token;

import dev.gatehouse.issuer.internal.BoundedStore;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.RandomValues;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.realm.ClaimTarget;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tokens as Keycloak would write them from a realm file. What the caller or the issuer sets itself is written last. */
public final class RealmShape implements TokenShape {
    public static final int MAX_CALLERS = 10_000;

    private static final String AUTH_TIME = "auth_time";

    /** By token id, since a realm's access token need not say who its user is. */
    private final BoundedStore<CallerParts> callers = new BoundedStore<>(MAX_CALLERS);

    private final IssuerConfig config;
    private final KeycloakRealm realm;

    public RealmShape(IssuerConfig config, KeycloakRealm realm) {
        this.config = config;
        this.realm = realm;
    }

    @Override
    public void writeAccessClaims(Map<String, @Nullable Object> claims, CallerParts caller, long issuedAt) {
        // A user who came through no grant is given the token of a sign-in in a browser.
        boolean newSession = !caller.isMachine() && !caller.claims().containsKey("sid");
        claims.remove("sub");
        claims.put("typ", caller.isDpopBound() ? "DPoP" : "Bearer");
        if (newSession) {
            claims.put("sid", RandomValues.token());
        }
        claims.putAll(
                realm.accessClaims(caller, caller.claims().getOrDefault(AUTH_TIME, newSession ? issuedAt : null)));
        Provider.KEYCLOAK.writeAudience(claims, config.audience());
        writeOwnClaims(claims, caller);
        Provider.KEYCLOAK.writeAudience(claims, caller.audience());
        if (caller.scopes().contains("openid")) {
            callers.put(String.valueOf(claims.get("jti")), caller);
        }
    }

    @Override
    public Map<String, @Nullable Object> idClaims(CallerParts caller) {
        Map<String, @Nullable Object> claims = profile(caller, ClaimTarget.ID_TOKEN);
        claims.put("azp", realm.clientOf(caller).id());
        return claims;
    }

    @Override
    public @Nullable Map<String, @Nullable Object> userInfo(
            Map<String, @Nullable Object> accessClaims, List<String> scopes) {
        CallerParts caller = callers.get(String.valueOf(accessClaims.get("jti")));
        return caller == null ? null : profile(caller, ClaimTarget.USERINFO);
    }

    @Override
    public String subject(CallerParts caller) {
        return realm.subjectOf(caller);
    }

    @Override
    public Duration lifetime(CallerParts caller) {
        return config.givenLifetime() != null ? config.lifetime() : realm.lifetimeOf(caller);
    }

    @Override
    public String headerType(CallerParts caller) {
        return realm.clientOf(caller).headerType();
    }

    @Override
    public List<String> grantedScopes(CallerParts caller) {
        return realm.grantedScopes(caller);
    }

    private Map<String, @Nullable Object> profile(CallerParts caller, ClaimTarget target) {
        Map<String, @Nullable Object> claims = new LinkedHashMap<>(Map.of("sub", subject(caller)));
        claims.putAll(realm.claims(caller, target, caller.claims().get(AUTH_TIME)));
        writeOwnClaims(claims, caller);
        return claims;
    }

    /** Whether auth_time is written is left to the realm's mappers. */
    private void writeOwnClaims(Map<String, @Nullable Object> claims, CallerParts caller) {
        claims.putAll(config.claims());
        caller.claims().forEach((name, value) -> {
            if (!name.equals(AUTH_TIME)) {
                claims.put(name, value);
            }
        });
    }
}
