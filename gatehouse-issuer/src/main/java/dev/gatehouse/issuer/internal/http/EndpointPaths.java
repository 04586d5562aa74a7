package dev.gatehouse.issuer.internal.http;

import java.util.Map;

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

    /** The folder of Keycloak's endpoints. */
    public static final String KEYCLOAK = "/protocol/openid-connect";

    public static final String STATUS_FRAME = KEYCLOAK + "/login-status-iframe.html";

    public static final EndpointPaths PLAIN = new EndpointPaths(Map.of());

    /** Every issuer answers at these too. One with a realm file also publishes them. */
    public static final EndpointPaths OF_KEYCLOAK = new EndpointPaths(Map.of(
            JWKS, KEYCLOAK + "/certs",
            TOKEN, KEYCLOAK + "/token",
            INTROSPECTION, KEYCLOAK + "/token/introspect",
            AUTHORIZATION, KEYCLOAK + "/auth",
            DEVICE_AUTHORIZATION, KEYCLOAK + "/auth/device",
            USERINFO, KEYCLOAK + "/userinfo",
            REVOCATION, KEYCLOAK + "/revoke",
            LOGOUT, KEYCLOAK + "/logout"));

    private final Map<String, String> moved;

    private EndpointPaths(Map<String, String> moved) {
        this.moved = moved;
    }

    /** Where this layout has the endpoint whose plain path is given. */
    public String of(String path) {
        return moved.getOrDefault(path, path);
    }
}
