package dev.gatehouse.issuer;

import dev.gatehouse.issuer.internal.CallerParts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The token endpoint: authenticates the client, lets the grant type name the caller, and mints. */
final class TokenEndpoint {
    private TokenEndpoint() {}

    static Reply answer(Request request) {
        Parameters parameters = request.formOrJson();
        GrantType type = GrantType.requested(parameters.required("grant_type"));
        Client client = type == GrantType.JWT_BEARER
                ? JwtBearerGrant.client(request, parameters)
                : ClientAuthentication.authenticate(request, parameters);
        client.require(type);
        String dpopKey = DpopProofs.thumbprint(request, null);

        // Checked first, so that a wrong one does not use up a code or a refresh token.
        List<String> audience = AccessRequest.audienceAskedFor(client, parameters);
        Realm realm = request.realm();
        Grant grant = switch (type) {
            case AUTHORIZATION_CODE -> realm.codes.redeem(request, client, parameters);
            case CLIENT_CREDENTIALS ->
                Grant.once(AccessRequest.of(request, client, parameters).grantedTo(client.asCaller()));
            case REFRESH_TOKEN -> realm.refreshTokens.redeem(request, client, parameters, dpopKey);
            case PASSWORD -> password(request, client, parameters);
            case DEVICE_CODE -> realm.devices.redeem(request, client, parameters);
            case TOKEN_EXCHANGE -> TokenExchange.redeem(request, client, parameters);
            case JWT_BEARER -> JwtBearerGrant.redeem(request, client, parameters);
        };

        Map<String, Object> tokens = mint(realm, client, grant.forAudience(audience), dpopKey);
        if (type == GrantType.TOKEN_EXCHANGE) {
            tokens.put("issued_token_type", TokenExchange.ACCESS_TOKEN);
        }
        return Reply.json(tokens).noting(type.id() + " for " + grant.caller());
    }

    private static Grant password(Request request, Client client, Parameters parameters) {
        Realm realm = request.realm();
        AccessRequest access = AccessRequest.of(request, client, parameters);
        String name = parameters.required("username");
        String password = parameters.required("password");
        Map<String, String> passwords = realm.settings.passwords;
        String expected = passwords.get(name);
        if (!passwords.isEmpty() && (expected == null || !Texts.sameSecret(expected, password))) {
            throw Refusal.invalidGrant("The user name or password is wrong");
        }
        return Grant.of(Session.begin(realm, access, realm.settings.user(name), null));
    }

    private static Map<String, Object> mint(Realm realm, Client client, Grant grant, @Nullable String dpopKey) {
        CallerParts caller =
                CallerParts.of(dpopKey == null ? grant.caller() : grant.caller().claim("cnf", Map.of("jkt", dpopKey)));
        String accessToken = realm.minter.accessToken(caller);
        Map<String, Object> tokens = new LinkedHashMap<>();
        tokens.put("access_token", accessToken);
        tokens.put("token_type", dpopKey == null ? "Bearer" : "DPoP");
        tokens.put("expires_in", Math.max(0, realm.minter.lifetime(caller).toSeconds()));
        if (!caller.scopes().isEmpty()) {
            tokens.put("scope", String.join(" ", caller.scopes()));
        }
        Session session = grant.session();
        if (session != null && client.mayUse(GrantType.REFRESH_TOKEN)) {
            // A confidential client's refresh token is tied to its secret already (RFC 9449, section 5).
            tokens.put("refresh_token", realm.refreshTokens.issue(session, client.isPublic() ? dpopKey : null));
        }
        if (session != null && session.isOpenId()) {
            tokens.put("id_token", realm.minter.idToken(session, accessToken));
        }
        return tokens;
    }
}
