package dev.gatehouse.issuer.internal.token;

import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.Provider;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tokens that say what the caller says, in the claims where the provider would put it. */
public final class ProviderShape implements TokenShape {
    private final IssuerConfig config;
    private final Provider provider;

    public ProviderShape(IssuerConfig config) {
        this.config = config;
        provider = config.provider();
    }

    @Override
    public void writeAccessClaims(Map<String, @Nullable Object> claims, CallerParts caller, long issuedAt) {
        List<String> audience = config.audienceOf(caller);
        provider.writeIdentity(claims, caller, String.valueOf(claims.get("iss")), issuedAt);
        provider.writeAudience(claims, audience);
        claims.putAll(config.claims());
        claims.putAll(caller.claims());
        provider.writeAudience(claims, caller.audience());
        provider.writeScopes(claims, caller);
        provider.writeRoles(claims, caller.roles(), config.rolesClaim(), audience);
    }

    @Override
    public Map<String, @Nullable Object> idClaims(CallerParts caller) {
        Map<String, @Nullable Object> known = new LinkedHashMap<>(Map.of("sub", caller.name()));
        known.putAll(config.claims());
        known.putAll(caller.claims());
        provider.writeRoles(known, caller.roles(), config.rolesClaim(), config.audienceOf(caller));
        return profile(known, caller.scopes());
    }

    @Override
    public @Nullable Map<String, @Nullable Object> userInfo(
            Map<String, @Nullable Object> accessClaims, List<String> scopes) {
        return accessClaims.get("sub") == null ? null : profile(accessClaims, scopes);
    }

    @Override
    public String subject(CallerParts caller) {
        return caller.name();
    }

    @Override
    public Duration lifetime(CallerParts caller) {
        return config.lifetime();
    }

    @Override
    public @Nullable String headerType(CallerParts caller) {
        return provider.headerType;
    }

    @Override
    public List<String> grantedScopes(CallerParts caller) {
        return caller.scopes();
    }

    /** Keycloak's clients have profile and email as default scopes, so its SDK asks for neither. */
    private Map<String, @Nullable Object> profile(Map<String, @Nullable Object> claims, List<String> asked) {
        List<String> scopes = new ArrayList<>(asked);
        if (provider == Provider.KEYCLOAK) {
            scopes.addAll(List.of("profile", "email"));
        }
        return Claims.profile(claims, scopes);
    }
}
