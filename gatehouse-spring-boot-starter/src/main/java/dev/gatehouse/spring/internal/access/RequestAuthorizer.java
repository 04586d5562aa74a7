package dev.gatehouse.spring.internal.access;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.Refusal;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.issuer.Issuers;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.spring.RefusalResponse;
import dev.gatehouse.spring.internal.authentication.Authenticator;
import dev.gatehouse.spring.internal.refusal.OutcomeReporter;
import dev.gatehouse.spring.internal.refusal.RefusalResponses;
import dev.gatehouse.spring.internal.request.RequestView;
import dev.gatehouse.spring.internal.request.TokenSources;
import dev.gatehouse.spring.internal.routes.Destination;
import dev.gatehouse.spring.internal.routes.Route;
import dev.gatehouse.spring.internal.routes.Routes;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import dev.gatehouse.spring.internal.testsupport.TokenLocation;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;

/**
 * Applies the routes' rules, for both web stacks.
 *
 * <p>Design. A filter can only guess which handler a request will reach: the app may forward or rewrite it, serve it on
 * another port, or match paths more loosely than routes do. So a rule is checked in up to three places: in a chain with
 * Gatehouse, in a filter outside every chain, and where the dispatcher has chosen the handler. The request remembers
 * which rules it has met, so each is checked once, and the later places cost an ordinary request a few comparisons.
 */
public final class RequestAuthorizer {
    private final Routes routes;
    private final TokenSources sources;
    private final Issuers issuers;
    private final RefusalResponses responses;
    private final OutcomeReporter reporter;
    private final Clock clock;
    private final RoleHierarchy roles;
    private final AuthenticationTrustResolver trust = new AuthenticationTrustResolverImpl();

    public RequestAuthorizer(
            Routes routes,
            TokenSources sources,
            Issuers issuers,
            RefusalResponses responses,
            OutcomeReporter reporter,
            Clock clock,
            RoleHierarchy roles) {
        this.routes = routes;
        this.sources = sources;
        this.issuers = issuers;
        this.responses = responses;
        this.reporter = reporter;
        this.clock = clock;
        this.roles = roles;
    }

    /**
     * Applies the route's rule in a filter chain. Returns null if the request may go on.
     *
     * @throws AccessDeniedException where the chain's own login should answer
     */
    public @Nullable RefusalResponse authorize(
            RequestView request, @Nullable Authentication authentication, ChainMode chain) {
        RequestState state = RequestState.of(request);
        Route route = state.routeIn(routes, request);
        if (!chain.hasOwnRules()) {
            state.methodInChain = request.method();
        } else if (!route.isListed()) {
            return null;
        }
        Refusal refusal = state.hasMet(route) ? null : check(request, authentication, route);
        if (refusal == null) {
            return null;
        }
        if (!answersFor(request, chain)) {
            throw new AccessDeniedException("Access Denied");
        }
        return refuse(request, refusal, route);
    }

    /** Applies rules that {@link #unmetRoutes} found. Returns null if the request may go on. */
    public @Nullable RefusalResponse authorize(
            RequestView request, @Nullable Authentication authentication, List<Route> unmet) {
        for (Route route : unmet) {
            Refusal refusal = check(request, authentication, route);
            if (refusal != null) {
                if (request.attribute(GateControl.SEEN_ATTRIBUTE) == null) {
                    reporter.outsideEveryChain(route);
                }
                return refuse(request, refusal, route);
            }
        }
        return null;
    }

    /** Returns the rules that the request has still to meet, given where it is now going. Mostly there are none. */
    public List<Route> unmetRoutes(RequestView request, Destination destination) {
        if (routes.isEmpty()) {
            return List.of();
        }
        RequestState state = RequestState.of(request);
        String method = request.method();
        Route written = state.routeIn(routes, method, destination.fullPath());
        // An app may send a request on to a path of its choice, but the caller chooses an overriding method.
        boolean applies = written.isListed() || (state.methodInChain != null && !state.methodInChain.equals(method));
        List<Route> others = destination.otherRoutesIn(routes, method);
        if (others.isEmpty()) {
            return applies && !state.hasMet(written) ? List.of(written) : List.of();
        }
        return Stream.concat(applies ? Stream.of(written) : Stream.empty(), others.stream())
                .filter(route -> !state.hasMet(route))
                .distinct()
                .toList();
    }

    private @Nullable Refusal check(RequestView request, @Nullable Authentication authentication, Route route) {
        RequestState state = RequestState.of(request);
        // A token that one route ignored is still a bad token for the next.
        Refusal refusal = state.ignored != null && !route.ignoresBadTokens()
                ? state.ignored
                : route.refuse(factsOf(state, authentication), clock);
        reporter.authorized(request, authentication, refusal == null);
        if (refusal == null) {
            state.markMet(route);
        }
        return refusal;
    }

    /** Returns whether a denial of this request is Gatehouse's to answer, and not the login page's. */
    public boolean answersFor(RequestView request, ChainMode chain) {
        return RequestState.of(request).presented != null || !chain.redirectsToLogin(request);
    }

    /** Answers a denial by method security, or by the chain's own rules. */
    public RefusalResponse denied(
            RequestView request, @Nullable Authentication authentication, RuntimeException denial) {
        RequestState state = RequestState.of(request);
        Route.Facts caller = factsOf(state, authentication);
        if (caller == null && state.ignored != null) {
            return refuse(request, state.ignored, Route.UNLISTED);
        }
        String by = "method security or the app's own rule denied it"
                + (denial instanceof AuthorizationDeniedException denied
                        ? " (" + Text.escape(denied.getAuthorizationResult().toString()) + ")"
                        : "");
        Refusal refusal;
        if (caller == null) {
            refusal = Refusal.of(RefusalCode.TOKEN_MISSING, null, "the request has no token, and " + by);
        } else if (denial instanceof AuthenticationException) {
            refusal = Authenticator.refusalFor(
                            denial, state.presented == null ? "******" : state.presented.token(), caller.issuer())
                    .refusal();
        } else {
            refusal = Refusal.of(
                    RefusalCode.INSUFFICIENT_SCOPE,
                    caller.issuer(),
                    by + "; the caller has " + quote(AuthorityUtils.authorityListToSet(caller.authorities())));
        }
        return refuse(request, refusal, Route.UNLISTED);
    }

    private RefusalResponse refuse(RequestView request, Refusal refusal, Route route) {
        RequestState state = RequestState.of(request);
        // An ignored token was reported when it was read.
        if (!refusal.equals(state.ignored)) {
            reporter.refused(
                    request, refusal.code() == RefusalCode.TOKEN_MISSING ? namingSources(request, refusal) : refusal);
        }
        return responses.to(refusal, route, state.sentAsDpop());
    }

    private Refusal namingSources(RequestView request, Refusal missing) {
        List<TokenLocation> read = sources.locationsFor(request.method(), request.path());
        return read.isEmpty()
                ? missing
                : Refusal.of(missing.code(), null, missing.explanation() + "; a token is also taken from " + read);
    }

    private Route.@Nullable Facts factsOf(RequestState state, @Nullable Authentication authentication) {
        if (authentication == null || !trust.isAuthenticated(authentication)) {
            return null;
        }
        return new Route.Facts(
                roles.getReachableGrantedAuthorities(authentication.getAuthorities()),
                state.issuerOf(authentication, issuers),
                state.claimsOf(authentication));
    }
}
