package dev.gatehouse.issuer;

import dev.gatehouse.issuer.TestIssuer.Endpoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The paths under an issuer's address. Handlers are picked by a switch, so start-up links only those it uses. */
enum Route {
    DISCOVERY(Endpoint.DISCOVERY, Audience.CLIENT, "GET, HEAD"),
    OAUTH_DISCOVERY("/.well-known/oauth-authorization-server", Endpoint.DISCOVERY, Audience.CLIENT, "GET, HEAD"),
    // Where Auth0's clients look without asking discovery. Before TOKEN, or "oauth" could be read as a tenant.
    AUTH0_TOKEN("/oauth/token", Endpoint.TOKEN, Audience.CLIENT, "POST"),
    AUTH0_JWKS("/.well-known/jwks.json", Endpoint.JWKS, Audience.CLIENT, "GET, HEAD"),
    JWKS(Endpoint.JWKS, Audience.CLIENT, "GET, HEAD"),
    TOKEN(Endpoint.TOKEN, Audience.CLIENT, "POST"),
    INTROSPECTION(Endpoint.INTROSPECTION, Audience.CLIENT, "POST"),
    REVOCATION(Endpoint.REVOCATION, Audience.CLIENT, "POST"),
    USERINFO(Endpoint.USERINFO, Audience.CLIENT, "GET, POST"),
    DEVICE_AUTHORIZATION(Endpoint.DEVICE_AUTHORIZATION, Audience.CLIENT, "POST"),

    AUTHORIZATION(Endpoint.AUTHORIZATION, Audience.USER, "GET, POST"),
    SIGN_IN(SignIns.ACTION, Endpoint.AUTHORIZATION, Audience.USER, "POST"),
    DEVICE_PAGE(DeviceFlow.PAGE, Endpoint.AUTHORIZATION, Audience.USER, "GET"),
    LOGOUT(Endpoint.LOGOUT, Audience.USER, "GET, POST"),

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
    final @Nullable Endpoint endpoint;
    final Audience audience;
    final String methods;

    Route(Endpoint endpoint, Audience audience, String methods) {
        this(endpoint.path, endpoint, audience, methods);
    }

    Route(String path, @Nullable Endpoint endpoint, Audience audience, String methods) {
        this.path = path;
        this.endpoint = endpoint;
        this.audience = audience;
        this.methods = methods;
    }

    boolean allows(String method) {
        return List.of(methods.split(", ", -1)).contains(method);
    }

    Reply handle(Request request) {
        return switch (this) {
            case DISCOVERY, OAUTH_DISCOVERY -> Metadata.discovery(request);
            case JWKS, AUTH0_JWKS -> Metadata.keySet(request);
            case TOKEN, AUTH0_TOKEN -> TokenEndpoint.answer(request);
            case INTROSPECTION -> TokenStatus.introspect(request);
            case REVOCATION -> TokenStatus.revoke(request);
            case USERINFO -> UserInfo.answer(request);
            case DEVICE_AUTHORIZATION -> request.realm().devices.begin(request);
            case AUTHORIZATION -> AuthorizationEndpoint.answer(request);
            case SIGN_IN -> request.realm().signIns.submit(request);
            case DEVICE_PAGE -> request.realm().devices.page(request);
            case LOGOUT -> Logout.answer(request);
            case CONSOLE -> Pages.console();
            case STYLE -> Pages.asset("style.css", "text/css");
            case ICON -> Pages.asset("icon.svg", "image/svg+xml");
            case CONSOLE_SCRIPT -> Pages.asset("console.js", "text/javascript");
            case FORM_POST_SCRIPT -> Pages.asset("form-post.js", "text/javascript");
            case STATE -> ConsoleApi.state(request);
            case MINT -> ConsoleApi.mint(request);
            case KEYS -> ConsoleApi.keys(request);
            case OUTAGE -> ConsoleApi.outage(request);
        };
    }

    Reply refuse(Refusal refusal) {
        if (audience != Audience.USER) {
            return refusal.reply();
        }
        // A 401 would promise a way to authenticate, and the browser is not the client.
        return Pages.message(
                        refusal.status == 401 ? 400 : refusal.status, "Refused: " + refusal.error, refusal.description)
                .noting(refusal.note());
    }
}
