package dev.gatehouse.issuer.internal.grant;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import dev.gatehouse.issuer.internal.token.Claims;
import dev.gatehouse.issuer.internal.token.IssuerDirectory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Token exchange (RFC 8693), for access tokens from any issuer on this server. */
public final class TokenExchangeGrant implements GrantHandler {
    public static final String ACCESS_TOKEN = "urn:ietf:params:oauth:token-type:access_token";
    private static final List<String> ACCEPTED = List.of(ACCESS_TOKEN, "urn:ietf:params:oauth:token-type:jwt");

    private final IssuerConfig config;
    private final IssuerDirectory issuers;

    public TokenExchangeGrant(IssuerConfig config, IssuerDirectory issuers) {
        this.config = config;
        this.issuers = issuers;
    }

    @Override
    public Grant redeem(TokenRequest request) {
        Parameters parameters = request.parameters();
        String wanted = parameters.optional("requested_token_type");
        if (wanted != null && !wanted.equals(ACCESS_TOKEN)) {
            throw OAuthException.invalidRequest("The requested_token_type must be " + ACCESS_TOKEN);
        }
        AccessRequest access = AccessRequest.of(request);
        Map<String, @Nullable Object> subject = read(parameters, "subject_token");
        List<String> held = Claims.scopes(subject);
        if (!held.containsAll(Texts.words(parameters.optional("scope")))) {
            throw OAuthException.invalidScope("An exchange cannot add scopes to those of the subject_token");
        }
        List<String> kept = access.scopes().isEmpty()
                ? held
                : access.scopes().stream().filter(held::contains).toList();
        Caller caller = access.grantedTo(Claims.caller(subject)).scopes(Texts.array(kept));

        if (parameters.token("actor_token") != null || parameters.optional("actor_token_type") != null) {
            Map<String, @Nullable Object> actor = new LinkedHashMap<>();
            actor.put("sub", read(parameters, "actor_token").get("sub"));
            if (subject.get("act") != null) {
                actor.put("act", subject.get("act"));
            }
            caller = caller.claim("act", actor);
        }
        if (config.realm() != null) {
            requireMappedAudience(config.realm(), CallerParts.of(caller));
        }
        return Grant.once(caller);
    }

    /** In Keycloak an exchange only narrows the audience, so it cannot make up for a missing mapper. */
    private static void requireMappedAudience(KeycloakRealm realm, CallerParts caller) {
        List<String> mapped =
                JsonValues.strings(realm.accessClaims(caller, null).get("aud"));
        if (!mapped.containsAll(caller.audience())) {
            throw new OAuthException(
                    400, "invalid_target", "The realm's mappers give this client only the audience " + mapped);
        }
    }

    private Map<String, @Nullable Object> read(Parameters parameters, String name) {
        if (!ACCEPTED.contains(parameters.required(name + "_type"))) {
            throw OAuthException.invalidRequest("The " + name + "_type must be " + String.join(" or ", ACCEPTED));
        }
        Map<String, @Nullable Object> claims = issuers.activeClaimsOf(parameters.requiredToken(name));
        if (claims == null || !(claims.get("sub") instanceof String)) {
            throw OAuthException.invalidRequest(
                    "The " + name + " is not an active access token, with a subject, from this server");
        }
        if (claims.containsKey("cnf")) {
            throw OAuthException.invalidRequest("The " + name + " is bound to a key, which an exchange would undo");
        }
        return claims;
    }
}
