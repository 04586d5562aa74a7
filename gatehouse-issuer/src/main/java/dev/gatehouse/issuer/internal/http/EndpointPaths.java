package dev.gatehouse.issuer.internal.http;

/** Where the endpoints are, under an issuer's address. */
public final class EndpointPaths {
    public static final String DISCOVERY = "/.well-known/openid-configuration";
    public static final String JWKS = "/jwks";
    public static final String TOKEN = "/token";
    public static final String INTROSPECTION = "/introspect";
    public static final String AUTHORIZATION = "/authorize";
    public static final String DEVICE_AUTHORIZATION = "/device_authorization";
    public static final String USERINFO = "/userinfo";
    public static final String REVOCATION = "/revoke";
    public static final String LOGOUT = "/logout";
    public static final String SIGN_IN = "/sign-in";
    public static final String DEVICE_PAGE = "/device";

    private EndpointPaths() {}
}
