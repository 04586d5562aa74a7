package dev.gatehouse.issuer.internal.server;

import dev.gatehouse.issuer.internal.endpoint.Pages;
import dev.gatehouse.issuer.internal.http.EndpointPaths;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.OAuthException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The paths under an issuer's address.  */
enum IssuerRoute {
    DISCOVERY(EndpointPaths.DISCOVERY, Audience.CLIENT, "GET, HEAD", IssuerRoute.OAUTH_DISCOVERY),
    // Auth0's clients look at these other paths without asking discovery.
    JWKS(EndpointPaths.JWKS, Audience.CLIENT, "GET, HEAD", "/.well-known/jwks.json"),
    TOKEN(EndpointPaths.TOKEN, Audience.CLIENT, "POST", "/oauth/token"),
    LOGOUT(EndpointPaths.LOGOUT, Audience.USER, "GET, POST", "/v2/logout"),
    INTROSPECTION(EndpointPaths.INTROSPECTION, Audience.CLIENT, "POST"),
    REVOCATION(EndpointPaths.REVOCATION, Audience.CLIENT, "POST"),
    USERINFO(EndpointPaths.USERINFO, Audience.CLIENT, "GET, POST"),
    DEVICE_AUTHORIZATION(EndpointPaths.DEVICE_AUTHORIZATION, Audience.CLIENT, "POST"),
    AUTHORIZATION(EndpointPaths.AUTHORIZATION, Audience.USER, "GET, POST"),
    SIGN_IN(EndpointPaths.SIGN_IN, Audience.USER, "POST", EndpointPaths.KEYCLOAK + EndpointPaths.SIGN_IN),
    DEVICE_PAGE(EndpointPaths.DEVICE_PAGE, Audience.USER, "GET"),
    STATUS_FRAME(EndpointPaths.STATUS_FRAME, Audience.OWN_PAGE, "GET, HEAD"),
    SESSION_STATUS(EndpointPaths.KEYCLOAK + "/login-status", Audience.OWN_PAGE, "GET"),
    COOKIE_FRAME(EndpointPaths.KEYCLOAK + "/3p-cookies/step1.html", Audience.OWN_PAGE, "GET, HEAD"),
    CONSOLE("/", Audience.OWN_PAGE, "GET, HEAD"),
    STYLE("/assets/style.css", Audience.OWN_PAGE, "GET, HEAD"),
    ICON("/assets/icon.svg", Audience.OWN_PAGE, "GET, HEAD"),
    CONSOLE_SCRIPT("/assets/console.js", Audience.OWN_PAGE, "GET, HEAD"),
    FORM_POST_SCRIPT("/assets/form-post.js", Audience.OWN_PAGE, "GET, HEAD"),
    FRAMES_SCRIPT("/assets/frames.js", Audience.OWN_PAGE, "GET, HEAD"),
    STATE("/console/state", Audience.OWN_PAGE, "GET"),
    MINT("/console/mint", Audience.OWN_PAGE, "POST"),
    KEYS("/console/keys", Audience.OWN_PAGE, "POST"),
    OUTAGE("/console/outage", Audience.OWN_PAGE, "POST");

    static final String OAUTH_DISCOVERY = "/.well-known/oauth-authorization-server";

    /** Other paths come first, or the "oauth" of /oauth/token could be read as a tenant. */
    static final Map<String, IssuerRoute> BY_PATH = byPath();

    /** Who a route answers. */
    enum Audience {
        /** Programs: errors are JSON, and any origin may call. */
        CLIENT,
        /** People in a browser: errors are pages. */
        USER,
        /** The console, the frames and what they load: never counted, never faulty. */
        OWN_PAGE
    }

    final String path;

    final Audience audience;
    final String methods;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    private final List<String> otherPaths;

    IssuerRoute(String path, Audience audience, String methods, String... otherPaths) {
        this.path = path;
        this.audience = audience;
        this.methods = methods;
        this.otherPaths = List.of(otherPaths);
    }

    private static Map<String, IssuerRoute> byPath() {
        Map<String, IssuerRoute> routes = new LinkedHashMap<>();
        for (IssuerRoute route : values()) {
            List<String> others = new ArrayList<>(route.otherPaths);
            others.add(EndpointPaths.OF_KEYCLOAK.of(route.path));
            if (route.path.startsWith("/assets/")) {
                // Pages name their assets relative to their own folder.
                others.addAll(List.of(EndpointPaths.KEYCLOAK + route.path, "/v2" + route.path));
            }
            others.remove(route.path);
            for (String other : others) {
                routes.put(other, route);
            }
        }
        for (IssuerRoute route : values()) {
            routes.put(route.path, route);
        }
        return Collections.unmodifiableMap(routes);
    }

    /** The path of the endpoint that counts this route's requests. */
    String countedAs() {
        return this == SIGN_IN || this == DEVICE_PAGE ? AUTHORIZATION.path : path;
    }

    boolean allows(String method) {
        return List.of(methods.split(", ", -1)).contains(method);
    }

    EndpointResponse refuse(OAuthException refusal) {
        if (audience != Audience.USER) {
            return refusal.reply();
        }
        // A 401 would promise a way to authenticate, and the browser is not the client.
        return Pages.message(
                        refusal.status == 401 ? 400 : refusal.status, "Refused: " + refusal.error, refusal.description)
                .noting(refusal.note());
    }
}
