package dev.gatehouse.issuer.internal.grant;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.ClientSession;
import dev.gatehouse.issuer.internal.token.RefreshTokenStore;
import dev.gatehouse.issuer.internal.token.TokenStore;
import java.util.List;

/** The refresh token grant. A token is good once; using one twice ends its session, as RFC 9700 advises. */
public final class RefreshTokenGrant implements GrantHandler {
    private final RefreshTokenStore refreshTokens;
    private final TokenStore tokenStore;

    public RefreshTokenGrant(RefreshTokenStore refreshTokens, TokenStore tokenStore) {
        this.refreshTokens = refreshTokens;
        this.tokenStore = tokenStore;
    }

    @Override
    public Grant redeem(TokenRequest request) {
        RegisteredClient client = request.client();
        Parameters parameters = request.parameters();
        RefreshTokenStore.Entry entry = refreshTokens.find(parameters.required("refresh_token"));
        if (entry == null || refreshTokens.isOver(entry)) {
            throw OAuthException.invalidGrant("The refresh token is unknown, expired or revoked");
        }
        ClientSession session = entry.session();
        if (!session.clientId().equals(client.id())) {
            throw OAuthException.invalidGrant("The refresh token was issued to another client");
        }
        if (!request.http().servesTenant(session.tenant())) {
            throw OAuthException.invalidGrant("The refresh token was issued by another tenant");
        }
        if (entry.dpopKey() != null && !entry.dpopKey().equals(request.dpopKey())) {
            throw OAuthException.invalidGrant("The refresh token needs a DPoP proof by the key that it is bound to");
        }
        List<String> scopes = Texts.words(parameters.optional("scope"));
        if (!CallerParts.of(session.caller()).scopes().containsAll(scopes)) {
            throw OAuthException.invalidScope("A refresh cannot add scopes");
        }
        if (entry.used().getAndSet(true)) {
            tokenStore.endSession(session.id());
            throw OAuthException.invalidGrant("The refresh token was already used, so its session has been ended");
        }
        // Only this access token is narrowed. The next refresh token keeps all the scopes (RFC 6749, section 6).
        Caller caller = scopes.isEmpty() ? session.caller() : session.caller().scopes(Texts.array(scopes));
        return new Grant(caller, new ClientSession(session.id(), session.clientId(), session.caller(), null));
    }
}
