package dev.gatehouse.spring.internal.refusal;

import dev.gatehouse.core.Refusal;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.support.RefusedException;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.core.internal.support.ThrottledLog;
import dev.gatehouse.spring.internal.authentication.Authenticator;
import dev.gatehouse.spring.internal.request.PresentedToken;
import dev.gatehouse.spring.internal.request.RequestView;
import dev.gatehouse.spring.internal.routes.Route;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.time.Clock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.AuthenticationEventPublisher;
import org.springframework.security.authentication.AuthenticationObservationContext;
import org.springframework.security.authentication.AuthenticationObservationConvention;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationObservationContext;
import org.springframework.security.authorization.AuthorizationObservationConvention;
import org.springframework.security.config.observation.SecurityObservationSettings;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;

/** Tells everyone who listens what became of a request: the log, the metrics, Spring's events and observations. */
public final class OutcomeReporter {
    /** The request attribute for the enclosing observation, on a stack where no thread carries it. */
    public static final String PARENT_OBSERVATION = OutcomeReporter.class.getName() + ".parent";

    private static final AuthenticationObservationConvention AUTHENTICATION = new AuthenticationObservationConvention();
    private static final AuthorizationObservationConvention AUTHORIZATION = new AuthorizationObservationConvention();

    private final ThrottledLog log;
    private final CheckListener listener;
    private final AuthenticationEventPublisher events;
    private final ObservationRegistry observations;
    private final SecurityObservationSettings observed;

    public OutcomeReporter(
            Clock clock,
            CheckListener listener,
            AuthenticationEventPublisher events,
            ObservationRegistry observations,
            SecurityObservationSettings observed) {
        this.log = new ThrottledLog("dev.gatehouse.refusals", clock);
        this.listener = listener;
        this.events = events;
        this.observations = observations;
        this.observed = observed;
    }

    public Observation authenticating(RequestView request, PresentedToken presented) {
        if (observations.isNoop() || !observed.shouldObserveAuthentications()) {
            return Observation.NOOP;
        }
        AuthenticationObservationContext context = new AuthenticationObservationContext();
        context.setAuthenticationRequest(new MaskedBearerToken(presented.token()));
        context.setAuthenticationManagerClass(Authenticator.class);
        return start(Observation.createNotStarted(AUTHENTICATION, () -> context, observations), request);
    }

    public void authenticated(Observation observation, Authentication authentication, @Nullable String issuer) {
        if (observation.getContext() instanceof AuthenticationObservationContext context) {
            context.setAuthenticationResult(authentication);
        }
        listener.checked(issuer, null);
        events.publishAuthenticationSuccess(authentication);
    }

    public void notAuthenticated(Observation observation, String token, RefusedException refused) {
        AuthenticationException exception = Authenticator.toSpring(refused);
        observation.error(exception);
        events.publishAuthenticationFailure(exception, new MaskedBearerToken(token));
    }

    public void authorized(RequestView request, @Nullable Authentication authentication, boolean granted) {
        if (observations.isNoop() || !observed.shouldObserveAuthorizations()) {
            return;
        }
        AuthorizationObservationContext<RequestView> context = new AuthorizationObservationContext<>(request);
        if (authentication != null) {
            context.setAuthentication(authentication);
        }
        context.setAuthorizationResult(new AuthorizationDecision(granted));
        start(Observation.createNotStarted(AUTHORIZATION, () -> context, observations), request)
                .stop();
    }

    private static Observation start(Observation observation, RequestView request) {
        return (request.attribute(PARENT_OBSERVATION) instanceof Observation parent
                        ? observation.parentObservation(parent)
                        : observation)
                .start();
    }

    public void outsideEveryChain(Route route) {
        log.log(
                System.Logger.Level.WARNING,
                "outside every chain",
                () -> "No token is read for " + route
                        + ": this path is in no filter chain that has gatehouse.applyTo(http), or web.ignoring() covers it");
    }

    public void refused(RequestView request, Refusal refusal) {
        request.setAttribute(GateControl.REFUSAL_ATTRIBUTE, refusal);
        // The path alone: the query may hold a token.
        refused(() -> request.method() + " " + request.path().value(), refusal);
    }

    public void refused(Supplier<String> what, Refusal refusal) {
        RefusalCode code = refusal.code();
        listener.checked(refusal.issuer(), code);
        System.Logger.Level level = code.status() == HttpStatus.SERVICE_UNAVAILABLE.value()
                ? System.Logger.Level.WARNING
                : code == RefusalCode.TOKEN_MISSING ? System.Logger.Level.DEBUG : System.Logger.Level.INFO;
        log.log(level, code, () -> Text.escape(what.get()) + ": " + refusal);
    }

    /** Spring's own class uses the token as its name, which audit listeners then write to the log. */
    private static final class MaskedBearerToken extends BearerTokenAuthenticationToken {
        MaskedBearerToken(String token) {
            super(token.isBlank() ? "(empty)" : token);
        }

        @Override
        public Object getPrincipal() {
            return "bearer token";
        }
    }
}
