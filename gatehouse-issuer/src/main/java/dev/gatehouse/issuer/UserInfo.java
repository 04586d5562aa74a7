package dev.gatehouse.issuer;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** OpenID's userinfo endpoint. It refuses as an API does (RFC 6750). */
final class UserInfo {
    private UserInfo() {}

    static Reply answer(Request request) {
        String bound = request.authorization("DPoP");
        String scheme = bound != null ? "DPoP" : "Bearer";
        String token = bound != null ? bound : request.authorization("Bearer");
        if (token == null && request.method().equals("POST") && request.hasType(Request.FORM)) {
            token = request.form().token("access_token");
        }
        if (token == null) {
            return Reply.empty(401).with("WWW-Authenticate", scheme).noting("No token");
        }
        try {
            return Reply.json(profile(request, token, bound != null));
        } catch (Refusal refusal) {
            String challenge =
                    scheme + " error=\"" + refusal.error + "\", error_description=\"" + refusal.description + "\"";
            return Reply.json(refusal.status == 403 ? 403 : 401, refusal.fields())
                    .with("WWW-Authenticate", challenge)
                    .noting(refusal.note());
        }
    }

    private static Map<String, @Nullable Object> profile(Request request, String token, boolean dpop) {
        Realm realm = request.realm();
        Map<String, @Nullable Object> claims = realm.ledger.activeClaimsOf(token);
        if (claims == null
                || !request.servesToken(claims)
                || claims.get("sub") == null
                || Minter.WRONG_ISSUER.equals(claims.get("iss"))) {
            throw new Refusal(401, "invalid_token", "The access token is unknown, expired or revoked");
        }
        String proven = dpop ? DpopProofs.thumbprint(request, token) : null;
        if ((dpop || claims.containsKey("cnf"))
                && (proven == null || !Objects.equals(proven, Claims.dpopKey(claims)))) {
            throw new Refusal(
                    401, "invalid_token", "A bound token needs a proof by its key, and only a bound token takes one");
        }
        // Google's and Firebase's tokens do not say what was granted.
        List<String> scopes =
                realm.settings.provider.scopeClaim == null ? AccessRequest.OPENID_SCOPES : Claims.scopes(claims);
        if (!scopes.contains("openid")) {
            throw new Refusal(403, "insufficient_scope", "The access token lacks the scope openid");
        }
        Map<String, @Nullable Object> profile = Claims.profile(claims, scopes);
        profile.keySet().removeAll(List.of("sid", "auth_time", "acr"));
        return profile;
    }
}
