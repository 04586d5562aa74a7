package dev.gatehouse.spring.internal.access;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.core.internal.VerifiedToken;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.support.RefusedException;
import dev.gatehouse.spring.internal.authentication.Authenticator;
import dev.gatehouse.spring.internal.refusal.OutcomeReporter;
import dev.gatehouse.spring.internal.refusal.RefusalResponses;
import dev.gatehouse.spring.internal.request.CrossOriginCheck;
import dev.gatehouse.spring.internal.request.PresentedToken;
import dev.gatehouse.spring.internal.request.ProofOfPossession;
import dev.gatehouse.spring.internal.request.RequestView;
import dev.gatehouse.spring.internal.routes.Route;
import dev.gatehouse.spring.internal.routes.Routes;
import io.micrometer.observation.Observation;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.jwt.JwtDecoder;

/** Checks a request's token, for both web stacks. */
public final class RequestAuthenticator {
    private final TokenVerifier verifier;
    private final ProofOfPossession possession;
    private final Authenticator authenticator;
    private final Routes routes;
    private final RefusalResponses responses;
    private final OutcomeReporter reporter;
    private final @Nullable Supplier<@Nullable JwtDecoder> replacedDecoder;

    /** A decoder is supplied only where a test has mocked one, and only while that mock should decide. */
    public RequestAuthenticator(
            TokenVerifier verifier,
            ProofOfPossession possession,
            Authenticator authenticator,
            Routes routes,
            RefusalResponses responses,
            OutcomeReporter reporter,
            @Nullable Supplier<@Nullable JwtDecoder> replacedDecoder) {
        this.verifier = verifier;
        this.possession = possession;
        this.authenticator = authenticator;
        this.routes = routes;
        this.responses = responses;
        this.reporter = reporter;
        this.replacedDecoder = replacedDecoder;
    }

    /** Returns whether the second half of {@link #authenticate} runs code of the app's, which may block. */
    public boolean runsAppCode() {
        return authenticator.runsAppCode() || replacedDecoder != null;
    }

    /**
     * Checks a token in two halves. The future never fails, and completes when no issuer need be waited for any more.
     * The adapter then runs the rest on a thread that suits its stack.
     */
    public CompletableFuture<Supplier<AuthenticationOutcome>> authenticate(
            RequestView request, PresentedToken presented) {
        RequestState state = RequestState.of(request);
        state.presented = presented;
        Observation observation = reporter.authenticating(request, presented);
        RefusedException unread = refusalBeforeReading(request, presented);
        JwtDecoder decoder = replacedDecoder == null ? null : replacedDecoder.get();
        if (decoder != null && unread == null) {
            return completedFuture(() -> conclude(
                    request, presented, observation, () -> authenticator.authenticateWith(decoder, presented.token())));
        }
        CompletableFuture<VerifiedToken> verified =
                unread == null ? verifier.verify(presented.token()) : failedFuture(unread);
        return verified.handle((token, failure) -> () -> conclude(request, presented, observation, () -> {
            possession.check(Failures.await(verified), presented, request);
            Authentication authentication = authenticator.authenticate(token);
            state.verified = token;
            return authentication;
        }));
    }

    private static @Nullable RefusedException refusalBeforeReading(RequestView request, PresentedToken presented) {
        String objection =
                presented.carrier() == PresentedToken.Carrier.AMBIENT ? CrossOriginCheck.objectionTo(request) : null;
        if (objection != null) {
            return new BadTokenException(RefusalCode.CROSS_ORIGIN_REFUSED, objection);
        }
        String flaw = presented.flaw();
        return flaw == null ? null : new BadTokenException(RefusalCode.TOKEN_MALFORMED, flaw);
    }

    private AuthenticationOutcome conclude(
            RequestView request, PresentedToken presented, Observation observation, Supplier<Authentication> rest) {
        RequestState state = RequestState.of(request);
        try {
            Authentication authentication = rest.get();
            if (authentication instanceof AbstractAuthenticationToken token && token.getDetails() == null) {
                token.setDetails(request.details());
            }
            reporter.authenticated(observation, authentication, state.issuerOf(authentication, verifier.issuers()));
            return new AuthenticationOutcome.Authenticated(authentication);
        } catch (RefusedException e) {
            reporter.notAuthenticated(observation, presented.token(), e);
            reporter.refused(request, e.refusal());
            if (state.routeIn(routes, request).ignoresBadTokens()) {
                state.ignored = e.refusal();
                return new AuthenticationOutcome.Ignored();
            }
            return new AuthenticationOutcome.Refused(responses.to(e.refusal(), Route.UNLISTED, presented.dpop()));
        } finally {
            observation.stop();
        }
    }
}
