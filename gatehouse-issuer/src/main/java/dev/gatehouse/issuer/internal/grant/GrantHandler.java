package dev.gatehouse.issuer.internal.grant;

/** One grant type. */
public interface GrantHandler {
    /** Finds who the token is for, or throws the OAuth error. */
    Grant redeem(TokenRequest request);
}
