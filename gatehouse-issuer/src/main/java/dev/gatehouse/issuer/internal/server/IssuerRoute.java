package dev.gatehouse.issuer.internal.server;

import dev.gatehouse.issuer.internal.endpoint.Pages;
import dev.gatehouse.issuer.internal.http.EndpointPaths;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.OAuthException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The paths under an issuer's address.  */
enum IssuerRoute {
    DISCOVERY(EndpointPaths.DISCOVERY, Audience.CLIENT, "GET, HEAD"),
    OAUTH_DISCOVERY("/.well-known/oauth-authorization-server", EndpointPaths.DISCOVERY, Audience.CLIENT, "GET, HEAD"),
    // Where Auth0's clients look without asking discovery. Before TOKEN, or "oauth" could be read as a tenant.
    AUTH0_TOKEN("/oauth/token", EndpointPaths.TOKEN, Audience.CLIENT, "POST"),
    AUTH0_JWKS("/.well-known/jwks.json", EndpointPaths.JWKS, Audience.CLIENT, "GET, HEAD"),
    JWKS(EndpointPaths.JWKS, Audience.CLIENT, "GET, HEAD"),
    TOKEN(EndpointPaths.TOKEN, Audience.CLIENT, "POST"),
    INTROSPECTION(EndpointPaths.INTROSPECTION, Audience.CLIENT, "POST"),
    REVOCATION(EndpointPaths.REVOCATION, Audience.CLIENT, "POST"),
    USERINFO(EndpointPaths.USERINFO, Audience.CLIENT, "GET, POST"),
    DEVICE_AUTHORIZATION(EndpointPaths.DEVICE_AUTHORIZATION, Audience.CLIENT, "POST"),

    AUTHORIZATION(EndpointPaths.AUTHORIZATION, Audience.USER, "GET, POST"),
    SIGN_IN(EndpointPaths.SIGN_IN, EndpointPaths.AUTHORIZATION, Audience.USER, "POST"),
    DEVICE_PAGE(EndpointPaths.DEVICE_PAGE, EndpointPaths.AUTHORIZATION, Audience.USER, "GET"),
    LOGOUT(EndpointPaths.LOGOUT, Audience.USER, "GET, POST"),

    CONSOLE("/", null, Audience.CONSOLE, "GET, HEAD"),
    STYLE("/assets/style.css", null, Audience.CONSOLE, "GET, HEAD"),
    ICON("/assets/icon.svg", null, Audience.CONSOLE, "GET, HEAD"),
    CONSOLE_SCRIPT("/assets/console.js", null, Audience.CONSOLE, "GET, HEAD"),
    FORM_POST_SCRIPT("/assets/form-post.js", null, Audience.CONSOLE, "GET, HEAD"),
    STATE("/console/state", null, Audience.CONSOLE, "GET"),
    MINT("/console/mint", null, Audience.CONSOLE, "POST"),
    KEYS("/console/keys", null, Audience.CONSOLE, "POST"),
    OUTAGE("/console/outage", null, Audience.CONSOLE, "POST");

    /** Who a route answers. */
    enum Audience {
        /** Programs: errors are JSON, and any origin may call. */
        CLIENT,
        /** People in a browser: errors are pages. */
        USER,
        /** The issuer's own page: never counted, never faulty. */
        CONSOLE
    }

    final String path;

    /** The main path of the endpoint that counts this route's requests. */
    final @Nullable String endpoint;

    final Audience audience;
    final String methods;

    IssuerRoute(String endpoint, Audience audience, String methods) {
        this(endpoint, endpoint, audience, methods);
    }

    IssuerRoute(String path, @Nullable String endpoint, Audience audience, String methods) {
        this.path = path;
        this.endpoint = endpoint;
        this.audience = audience;
        this.methods = methods;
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
