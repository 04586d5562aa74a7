package dev.gatehouse.spring.internal.access;

import dev.gatehouse.core.Refusal;
import dev.gatehouse.core.internal.VerifiedToken;
import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.issuer.Issuers;
import dev.gatehouse.spring.internal.request.PresentedToken;
import dev.gatehouse.spring.internal.request.RequestView;
import dev.gatehouse.spring.internal.routes.Route;
import dev.gatehouse.spring.internal.routes.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.resource.authentication.AbstractOAuth2TokenAuthenticationToken;

/** What is known of one request. It lasts across forwards, includes and async dispatches. */
final class RequestState {
    private static final String ATTRIBUTE = RequestState.class.getName();

    @Nullable
    PresentedToken presented;

    /** Null unless the presented token was accepted. */
    @Nullable
    VerifiedToken verified;

    /** Why the presented token was not accepted, where a public route let the request go on without it. */
    @Nullable
    Refusal ignored;

    /** The method with which the request passed a chain that demands a token for unlisted routes. */
    @Nullable
    String methodInChain;

    private final List<Route> met = new ArrayList<>(2);
    private String method = "";
    private String path = "";
    private Route route = Route.UNLISTED;

    private RequestState() {}

    static RequestState of(RequestView request) {
        if (request.attribute(ATTRIBUTE) instanceof RequestState state) {
            return state;
        }
        RequestState state = new RequestState();
        request.setAttribute(ATTRIBUTE, state);
        return state;
    }

    /** Searches the routes only if the method or the path has changed since the last call. */
    Route routeIn(Routes routes, String currentMethod, PathContainer currentPath) {
        if (!method.equals(currentMethod) || !path.equals(currentPath.value())) {
            route = routes.find(currentMethod, currentPath);
            method = currentMethod;
            path = currentPath.value();
        }
        return route;
    }

    Route routeIn(Routes routes, RequestView request) {
        return routes.isEmpty() ? Route.UNLISTED : routeIn(routes, request.method(), request.path());
    }

    boolean hasMet(Route rule) {
        return met.contains(rule);
    }

    void markMet(Route rule) {
        if (!hasMet(rule)) {
            met.add(rule);
        }
    }

    /** Returns the configured name of the caller's issuer. */
    @Nullable
    String issuerOf(Authentication authentication, Issuers issuers) {
        return verified != null
                ? verified.issuer().name()
                : issuers.fitting(String.valueOf(claimsOf(authentication).get("iss")))
                        .map(Issuer::name)
                        .orElse(null);
    }

    /** A caller that another filter authenticated, or that a test put in place, has no verified token. */
    Map<String, Object> claimsOf(Authentication authentication) {
        if (verified != null) {
            return verified.claims();
        }
        return authentication instanceof AbstractOAuth2TokenAuthenticationToken<?> token
                ? token.getTokenAttributes()
                : Map.of();
    }

    boolean sentAsDpop() {
        return presented != null && presented.dpop();
    }
}
