package dev.gatehouse.issuer.internal.grant;

import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.token.ClientSession;

/** The password grant.  */
public final class PasswordGrant implements GrantHandler {
    private final IssuerConfig config;

    public PasswordGrant(IssuerConfig config) {
        this.config = config;
    }

    @Override
    public Grant redeem(TokenRequest request) {
        AccessRequest access = AccessRequest.of(request);
        String name = request.parameters().required("username");
        if (!config.acceptsPassword(name, request.parameters().required("password"))) {
            throw OAuthException.invalidGrant("The user name or password is wrong");
        }
        ClientSession session = access.beginSession(config.user(name), config.now());
        // Keycloak notes the time of a sign-in only in a browser.
        return Grant.of(
                config.realm() == null ? session : session.with(session.caller().withoutClaim("auth_time")));
    }
}
