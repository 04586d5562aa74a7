package dev.gatehouse.issuer.internal.grant;

import dev.gatehouse.issuer.internal.Digests;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.http.OAuthException;

/** The password grant. Any password will do, until a caller is listed with one. */
public final class PasswordGrant implements GrantHandler {
    private final IssuerConfig config;

    public PasswordGrant(IssuerConfig config) {
        this.config = config;
    }

    @Override
    public Grant redeem(TokenRequest request) {
        AccessRequest access = AccessRequest.of(request);
        String name = request.parameters().required("username");
        String password = request.parameters().required("password");
        String expected = config.passwords().get(name);
        if (!config.passwords().isEmpty() && (expected == null || !Digests.sameSecret(expected, password))) {
            throw OAuthException.invalidGrant("The user name or password is wrong");
        }
        return Grant.of(access.beginSession(config.user(name), null, config.now()));
    }
}
