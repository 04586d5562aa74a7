package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.config.GrantType;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.grant.Grant;
import dev.gatehouse.issuer.internal.grant.MicrosoftScopes;
import dev.gatehouse.issuer.internal.grant.TokenRequest;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.token.ClientSession;
import dev.gatehouse.issuer.internal.token.RefreshTokenStore;
import dev.gatehouse.issuer.internal.token.TokenFactory;
import dev.gatehouse.issuer.internal.token.TokenShape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Mints what a grant has earned, and writes the token endpoint's answer as the provider does. */
public final class TokenResponses {
    private static final String OFFLINE = "offline_access";

    private final IssuerConfig config;
    private final TokenShape shape;
    private final TokenFactory tokenFactory;
    private final RefreshTokenStore refreshTokens;

    public TokenResponses(
            IssuerConfig config, TokenShape shape, TokenFactory tokenFactory, RefreshTokenStore refreshTokens) {
        this.config = config;
        this.shape = shape;
        this.tokenFactory = tokenFactory;
        this.refreshTokens = refreshTokens;
    }

    public Map<String, Object> of(TokenRequest request, Grant grant) {
        CallerParts asked = CallerParts.of(grant.caller());
        List<String> scopes = shape.grantedScopes(asked);
        if (grant.session() != null && asked.scopes().contains(OFFLINE) && !scopes.contains(OFFLINE)) {
            throw new OAuthException(400, "not_allowed", "The realm does not give the user the role " + OFFLINE);
        }
        String dpopKey = request.dpopKey();
        Caller caller = config.provider().isMicrosoft()
                ? MicrosoftScopes.forAccessToken(grant.caller(), config.audienceOf(asked))
                : grant.caller();
        CallerParts bound = CallerParts.of(dpopKey == null ? caller : caller.claim("cnf", Map.of("jkt", dpopKey)));
        TokenFactory.MintedToken access = tokenFactory.mint(bound);
        Map<String, Object> response = new LinkedHashMap<>();
        response.put("access_token", access.token());
        response.put("token_type", dpopKey == null ? "Bearer" : "DPoP");
        response.put("expires_in", Math.max(0, tokenFactory.lifetime(bound).toSeconds()));
        if (!scopes.isEmpty() || config.realm() != null) {
            response.put("scope", String.join(" ", scopes));
        }
        ClientSession session = grant.session();
        if (session == null) {
            return response;
        }
        if (request.client().mayUse(GrantType.REFRESH_TOKEN)) {
            response.put("refresh_token", refreshTokens.issue(session, request.client(), dpopKey));
        }
        if (session.isOpenId()) {
            response.put("id_token", tokenFactory.idToken(session, access.token()));
        }
        if (config.provider() == Provider.KEYCLOAK) {
            response.put("session_state", session.id());
            response.put("refresh_expires_in", refreshTokens.expiryFor(session) - config.now());
        } else if (config.provider().isMicrosoft()) {
            // Microsoft's SDK files the account under these two ids.
            Map<String, @Nullable Object> account = new LinkedHashMap<>();
            account.put("uid", access.claims().get("oid"));
            account.put(
                    "utid", Provider.entraTenant(String.valueOf(access.claims().get("iss"))));
            response.put("client_info", JsonValues.encode(account));
        }
        return response;
    }
}
