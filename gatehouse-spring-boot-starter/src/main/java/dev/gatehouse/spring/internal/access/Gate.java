package dev.gatehouse.spring.internal.access;

import static dev.gatehouse.core.internal.support.Text.quote;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.gatehouse.core.Refusal;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.core.internal.VerifiedToken;
import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.support.RefusedException;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.spring.RefusalResponse;
import dev.gatehouse.spring.internal.authentication.Authenticator;
import dev.gatehouse.spring.internal.refusal.OutcomeReporter;
import dev.gatehouse.spring.internal.refusal.RefusalResponses;
import dev.gatehouse.spring.internal.request.PresentedToken;
import dev.gatehouse.spring.internal.request.ProofOfPossession;
import dev.gatehouse.spring.internal.request.RequestView;
import dev.gatehouse.spring.internal.routes.Route;
import dev.gatehouse.spring.internal.routes.Routes;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import io.micrometer.observation.Observation;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtException;
import org.springframework.security.oauth2.server.resource.authentication.AbstractOAuth2TokenAuthenticationToken;

/** Decides about requests, for both web stacks. */
public final class Gate {
    private static final String CREDENTIAL = Gate.class.getName() + ".presented";
    private static final String TOKEN = Gate.class.getName() + ".token";

    private final TokenVerifier verifier;
    private final ProofOfPossession possession;
    private final Authenticator authenticator;
    private final Routes routes;
    private final RefusalResponses answers;
    private final OutcomeReporter reporter;
    private final Clock clock;
    private final RoleHierarchy roles;
    private final @Nullable JwtDecoder replacedDecoder;
    private final AuthenticationTrustResolver trust = new AuthenticationTrustResolverImpl();

    /** The decoder is given only where a test has replaced Gatehouse's own bean with a mock. */
    public Gate(
            TokenVerifier verifier,
            ProofOfPossession possession,
            Authenticator authenticator,
            Routes routes,
            RefusalResponses answers,
            OutcomeReporter reporter,
            Clock clock,
            RoleHierarchy roles,
            @Nullable JwtDecoder replacedDecoder) {
        this.verifier = verifier;
        this.possession = possession;
        this.authenticator = authenticator;
        this.routes = routes;
        this.answers = answers;
        this.reporter = reporter;
        this.clock = clock;
        this.roles = roles;
        this.replacedDecoder = replacedDecoder;
    }

    /** Returns the request's token, or null if it has none. */
    public @Nullable PresentedToken find(RequestView request) {
        request.setAttribute(GateControl.SEEN_ATTRIBUTE, true);
        PresentedToken presented = PresentedToken.in(request.headers(HttpHeaders.AUTHORIZATION));
        if (presented != null) {
            request.setAttribute(CREDENTIAL, presented);
        }
        return presented;
    }

    /** Returns whether the second half of {@link #admit} runs code of the app's, which may block. */
    public boolean runsAppCode() {
        return authenticator.runsAppCode() || replacedDecoder != null;
    }

    /**
     * Checks a token in two halves. The future never fails, and completes when no issuer need be waited for any more.
     * The adapter then runs the rest on a thread that suits its stack.
     */
    public CompletableFuture<Supplier<AuthenticationOutcome>> admit(RequestView request, PresentedToken presented) {
        Observation observation = reporter.authenticating(request, presented);
        JwtDecoder decoder = replacedDecoder;
        if (decoder != null) {
            return completedFuture(() -> conclude(request, presented, observation, () -> decoded(decoder, presented)));
        }
        CompletableFuture<VerifiedToken> verified = presented.repeated()
                ? failedFuture(new BadTokenException(
                        RefusalCode.TOKEN_MALFORMED, "the request has more than one Authorization header"))
                : verifier.verify(presented.token());
        return verified.handle((token, failure) -> () -> conclude(request, presented, observation, () -> {
            possession.check(Failures.await(verified), presented, request);
            Authentication authentication = authenticator.authenticate(token);
            request.setAttribute(TOKEN, token);
            return authentication;
        }));
    }

    private Authentication decoded(JwtDecoder decoder, PresentedToken presented) {
        Jwt jwt;
        try {
            jwt = decoder.decode(presented.token());
        } catch (JwtException e) {
            throw e.getCause() instanceof RefusedException own
                    ? own
                    : Authenticator.refusalFor(e, presented.token(), null);
        }
        if (jwt == null) {
            throw new BadTokenException(
                    RefusalCode.TOKEN_REJECTED, "the decoder that replaces Gatehouse's returned nothing");
        }
        return authenticator.authenticateDecoded(jwt);
    }

    private AuthenticationOutcome conclude(
            RequestView request, PresentedToken presented, Observation observation, Supplier<Authentication> rest) {
        try {
            Authentication authentication = rest.get();
            if (authentication instanceof AbstractAuthenticationToken token && token.getDetails() == null) {
                token.setDetails(request.details());
            }
            reporter.authenticated(observation, authentication, issuerOf(request, authentication));
            return new AuthenticationOutcome.Authenticated(authentication);
        } catch (RefusedException e) {
            reporter.notAuthenticated(observation, presented, e);
            reporter.refused(request, e.refusal());
            return routeOf(request).ignoresBadTokens()
                    ? new AuthenticationOutcome.Ignored()
                    : new AuthenticationOutcome.Refused(answer(request, e.refusal(), Route.UNLISTED));
        } finally {
            observation.stop();
        }
    }

    /**
     * Applies the route's rule. Returns null if the request may go on.
     *
     * @throws AccessDeniedException where the chain's own login should answer
     */
    public @Nullable RefusalResponse authorize(
            RequestView request, @Nullable Authentication authentication, ChainMode chain) {
        Route route = routeOf(request);
        if (!route.isListed() && chain.hasOwnRules()) {
            return null;
        }
        Refusal refusal = route.refuse(factsOf(request, authentication), clock);
        reporter.authorized(request, authentication, refusal == null);
        if (refusal == null) {
            return null;
        }
        if (!answersFor(request, chain)) {
            throw new AccessDeniedException("Access Denied");
        }
        reporter.refused(request, refusal);
        return answer(request, refusal, route);
    }

    /** Applies a listed route's rule to a request that met no chain with Gatehouse in it. Null lets it go on. */
    public @Nullable RefusalResponse authorizeStray(RequestView request, @Nullable Authentication authentication) {
        Route route = routeOf(request);
        Refusal refusal = route.isListed() ? route.refuse(factsOf(request, authentication), clock) : null;
        if (refusal == null) {
            return null;
        }
        reporter.strayed(route);
        reporter.refused(request, refusal);
        return answer(request, refusal, route);
    }

    /** Returns whether a denial of this request is Gatehouse's to answer, and not the login page's. */
    public boolean answersFor(RequestView request, ChainMode chain) {
        return !chain.redirectsToLogin() || request.attribute(CREDENTIAL) != null;
    }

    /** Answers a denial by method security, or by the chain's own rules. */
    public RefusalResponse denied(
            RequestView request, @Nullable Authentication authentication, RuntimeException denial) {
        Route.Facts caller = factsOf(request, authentication);
        if (caller == null && request.attribute(GateControl.REFUSAL_ATTRIBUTE) instanceof Refusal ignoredToken) {
            return answer(request, ignoredToken, Route.UNLISTED);
        }
        String by = "method security or the app's own rule denied it"
                + (denial instanceof AuthorizationDeniedException denied
                        ? " (" + Text.escape(denied.getAuthorizationResult().toString()) + ")"
                        : "");
        Refusal refusal;
        if (caller == null) {
            refusal = Refusal.of(RefusalCode.TOKEN_MISSING, null, "the request has no token, and " + by);
        } else if (denial instanceof AuthenticationException) {
            PresentedToken presented = (PresentedToken) request.attribute(CREDENTIAL);
            refusal = Authenticator.refusalFor(
                            denial, presented == null ? "******" : presented.token(), caller.issuer())
                    .refusal();
        } else {
            refusal = Refusal.of(
                    RefusalCode.INSUFFICIENT_SCOPE,
                    caller.issuer(),
                    by + "; the caller has " + quote(AuthorityUtils.authorityListToSet(caller.authorities())));
        }
        reporter.refused(request, refusal);
        return answer(request, refusal, Route.UNLISTED);
    }

    private RefusalResponse answer(RequestView request, Refusal refusal, Route route) {
        return answers.to(
                refusal, route, request.attribute(CREDENTIAL) instanceof PresentedToken presented && presented.dpop());
    }

    private Route routeOf(RequestView request) {
        return routes.all().isEmpty() ? Route.UNLISTED : routes.find(request.method(), request.path());
    }

    private Route.@Nullable Facts factsOf(RequestView request, @Nullable Authentication authentication) {
        if (authentication == null || !trust.isAuthenticated(authentication)) {
            return null;
        }
        Map<String, Object> claims =
                request.attribute(TOKEN) instanceof VerifiedToken token ? token.claims() : claimsOf(authentication);
        return new Route.Facts(
                roles.getReachableGrantedAuthorities(authentication.getAuthorities()),
                issuerOf(request, authentication),
                claims);
    }

    private @Nullable String issuerOf(RequestView request, Authentication authentication) {
        if (request.attribute(TOKEN) instanceof VerifiedToken token) {
            return token.issuer().name();
        }
        return verifier.issuers()
                .fitting(String.valueOf(claimsOf(authentication).get("iss")))
                .map(Issuer::name)
                .orElse(null);
    }

    /** For a caller that another filter authenticated, or that a test put in place. */
    private static Map<String, Object> claimsOf(Authentication authentication) {
        return authentication instanceof AbstractOAuth2TokenAuthenticationToken<?> token
                ? token.getTokenAttributes()
                : Map.of();
    }
}
