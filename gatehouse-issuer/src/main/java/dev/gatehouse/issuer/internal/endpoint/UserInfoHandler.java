package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.grant.AccessRequest;
import dev.gatehouse.issuer.internal.grant.ClientDpopVerifier;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.token.Claims;
import dev.gatehouse.issuer.internal.token.TokenFactory;
import dev.gatehouse.issuer.internal.token.TokenShape;
import dev.gatehouse.issuer.internal.token.TokenStore;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** OpenID's userinfo endpoint. It refuses as an API does (RFC 6750). */
public final class UserInfoHandler {
    private final IssuerConfig config;
    private final TokenShape shape;
    private final TokenStore tokenStore;
    private final ClientDpopVerifier proofs;

    public UserInfoHandler(IssuerConfig config, TokenShape shape, TokenStore tokenStore, ClientDpopVerifier proofs) {
        this.config = config;
        this.shape = shape;
        this.tokenStore = tokenStore;
        this.proofs = proofs;
    }

    public EndpointResponse answer(EndpointRequest request) {
        String bound = request.authorization("DPoP");
        String scheme = bound != null ? "DPoP" : "Bearer";
        String token = bound != null ? bound : request.authorization("Bearer");
        if (token == null && request.method().equals("POST") && request.hasType(EndpointRequest.FORM)) {
            token = request.form().token("access_token");
        }
        if (token == null) {
            return EndpointResponse.empty(401).with("WWW-Authenticate", scheme).noting("No token");
        }
        try {
            return EndpointResponse.json(profile(request, token, bound != null));
        } catch (OAuthException refusal) {
            String challenge =
                    scheme + " error=\"" + refusal.error + "\", error_description=\"" + refusal.description + "\"";
            return EndpointResponse.json(refusal.status == 403 ? 403 : 401, refusal.fields())
                    .with("WWW-Authenticate", challenge)
                    .noting(refusal.note());
        }
    }

    private Map<String, @Nullable Object> profile(EndpointRequest request, String token, boolean dpop) {
        Map<String, @Nullable Object> claims = tokenStore.activeClaimsOf(token);
        if (claims == null || !request.servesToken(claims) || TokenFactory.WRONG_ISSUER.equals(claims.get("iss"))) {

            throw new OAuthException(401, "invalid_token", "The access token is unknown, expired or revoked");
        }
        String proven = dpop ? proofs.thumbprint(request, token) : null;
        if ((dpop || claims.containsKey("cnf"))
                && (proven == null || !Objects.equals(proven, Claims.dpopKey(claims)))) {
            throw new OAuthException(
                    401, "invalid_token", "A bound token needs a proof by its key, and only a bound token takes one");
        }
        // Google's and Firebase's tokens do not say what was granted.
        List<String> scopes =
                config.provider().scopeClaim == null ? AccessRequest.OPENID_SCOPES : Claims.scopes(claims);
        if (!scopes.contains("openid")) {
            throw new OAuthException(403, "insufficient_scope", "The access token lacks the scope openid");
        }
        Map<String, @Nullable Object> profile = shape.userInfo(claims, scopes);
        if (profile == null) {
            throw new OAuthException(401, "invalid_token", "The access token's user is not known");
        }
        profile.keySet().removeAll(List.of("sid", "auth_time", "acr"));
        return profile;
    }
}
