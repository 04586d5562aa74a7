package dev.gatehouse.issuer.internal.grant;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.token.ClientSession;
import dev.gatehouse.issuer.internal.token.RefreshTokenStore;
import dev.gatehouse.issuer.internal.token.TokenShape;
import dev.gatehouse.issuer.internal.token.TokenStore;
import java.util.List;

/**
 * The refresh token grant. A token is good once, and using one twice ends its session, as RFC 9700 advises. A realm
 * says for itself whether its tokens can be used again.
 */
public final class RefreshTokenGrant implements GrantHandler {
    private final IssuerConfig config;
    private final TokenShape shape;
    private final RefreshTokenStore refreshTokens;
    private final TokenStore tokenStore;

    public RefreshTokenGrant(
            IssuerConfig config, TokenShape shape, RefreshTokenStore refreshTokens, TokenStore tokenStore) {
        this.config = config;
        this.shape = shape;
        this.refreshTokens = refreshTokens;
        this.tokenStore = tokenStore;
    }

    @Override
    public Grant redeem(TokenRequest request) {
        RegisteredClient client = request.client();

        RefreshTokenStore.Entry entry = refreshTokens.find(request.parameters().requiredToken("refresh_token"));
        if (entry == null || refreshTokens.isOver(entry)) {
            throw OAuthException.invalidGrant("The refresh token is unknown, expired or revoked");
        }
        ClientSession session = entry.session();
        if (!session.clientId().equals(client.id())) {
            throw OAuthException.invalidGrant("The refresh token was issued to another client");
        }
        if (entry.confidential() && client.listed() && client.isPublic()) {
            throw OAuthException.invalidClient("The client must authenticate, as it did to get this refresh token");
        }
        if (!request.http().servesTenant(session.tenant())) {
            throw OAuthException.invalidGrant("The refresh token was issued by another tenant");
        }
        if (entry.dpopKey() != null && !entry.dpopKey().equals(request.dpopKey())) {
            throw OAuthException.invalidGrant("The refresh token needs a DPoP proof by the key that it is bound to");
        }
        Caller caller = withScopesAskedFor(request, session);
        boolean worksOnce = config.realm() == null || config.realm().sessions().refreshTokensWorkOnce();
        if (worksOnce && entry.used().getAndSet(true)) {
            tokenStore.endSession(session.id());
            throw OAuthException.invalidGrant("The refresh token was already used, so its session has been ended");
        }
        return new Grant(caller, session.refreshed());
    }

    /** Only this access token is changed. The next refresh token keeps all the scopes (RFC 6749, section 6). */
    private Caller withScopesAskedFor(TokenRequest request, ClientSession session) {
        List<String> scopes = Texts.words(request.parameters().optional("scope"));
        CallerParts held = CallerParts.of(session.caller());
        if (config.provider().isMicrosoft() && MicrosoftScopes.resourceOf(scopes) != null) {
            // Microsoft's refresh token is good for every API that the client and the user may call.
            List<String> ownLimit = CallerParts.of(config.user(held.name())).scopes();
            return AccessRequest.of(request).grantedTo(session.caller().scopes(Texts.array(ownLimit)));
        }
        List<String> granted = shape.grantedScopes(held);
        if (!scopes.stream().allMatch(scope -> held.scopes().contains(scope) || granted.contains(scope))) {
            throw OAuthException.invalidScope("A refresh cannot add scopes");
        }
        return scopes.isEmpty() ? session.caller() : session.caller().scopes(Texts.array(scopes));
    }
}
