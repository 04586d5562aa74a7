package dev.gatehouse.issuer.internal.grant;

/** The client credentials grant: a machine asks for a token of its own. */
public final class ClientCredentialsGrant implements GrantHandler {
    @Override
    public Grant redeem(TokenRequest request) {
        return Grant.once(AccessRequest.of(request).grantedTo(request.client().asCaller()));
    }
}
