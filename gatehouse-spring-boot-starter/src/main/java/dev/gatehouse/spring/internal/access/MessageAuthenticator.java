package dev.gatehouse.spring.internal.access;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.core.internal.VerifiedToken;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.support.RefusedException;
import dev.gatehouse.core.internal.support.UnavailableException;
import dev.gatehouse.spring.TokenAuthenticator;
import dev.gatehouse.spring.internal.authentication.Authenticator;
import dev.gatehouse.spring.internal.refusal.OutcomeReporter;
import dev.gatehouse.spring.internal.request.ProofOfPossession;
import io.micrometer.observation.Observation;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.server.resource.BearerTokenErrors;

/** Checks tokens that come with no HTTP request. Its methods block, and throw {@link AuthenticationException}. */
public final class MessageAuthenticator implements TokenAuthenticator {
    private final TokenVerifier verifier;
    private final Authenticator authenticator;
    private final OutcomeReporter reporter;
    private final Supplier<@Nullable JwtDecoder> replacedDecoder;

    /**
     * An accepted token.
     *
     * @param token null where a test's mock of the decoder has accepted it
     */
    public record Accepted(
            Authentication authentication, @Nullable VerifiedToken token) {}

    public MessageAuthenticator(
            TokenVerifier verifier,
            Authenticator authenticator,
            OutcomeReporter reporter,
            @Nullable Supplier<@Nullable JwtDecoder> replacedDecoder) {
        this.verifier = verifier;
        this.authenticator = authenticator;
        this.reporter = reporter;
        this.replacedDecoder = replacedDecoder == null ? () -> null : replacedDecoder;
    }

    @Override
    public Authentication authenticate(String token) {
        return accept(token, "TokenAuthenticator").authentication();
    }

    /** The transport is named in the log. */
    public Accepted accept(@Nullable String text, String transport) {
        if (text == null) {
            throw refuse(transport, new BadTokenException(RefusalCode.TOKEN_MISSING, "no token was given"));
        }
        try {
            Accepted accepted = check(text);
            reporter.authenticated(
                    Observation.NOOP,
                    accepted.authentication(),
                    accepted.token() == null ? null : accepted.token().issuer().name());
            return accepted;
        } catch (RefusedException e) {
            reporter.notAuthenticated(Observation.NOOP, text, e);
            throw refuse(transport, e);
        }
    }

    private Accepted check(String text) {
        JwtDecoder mock = replacedDecoder.get();
        if (mock != null) {
            return new Accepted(authenticator.authenticateWith(mock, text), null);
        }
        VerifiedToken token = Failures.await(verifier.verify(text));
        ProofOfPossession.requireUnbound(token);
        return new Accepted(authenticator.authenticate(token), token);
    }

    /** Verifies a token that was accepted earlier. It may ask the issuer. The result is null where a mock decides. */
    public @Nullable VerifiedToken verifyAgain(String text, String transport) {
        try {
            if (replacedDecoder.get() != null) {
                return null;
            }
            VerifiedToken token = Failures.await(verifier.verify(text));
            // The app's validators, converter and providers may each refuse the caller by now.
            authenticator.authenticate(token);
            return token;
        } catch (RefusedException e) {
            throw refuse(transport, e);
        }
    }

    /** Checks the time and revocations alone, so it never waits. */
    public void requireCurrent(VerifiedToken token, String transport) {
        try {
            verifier.requireCurrent(token);
        } catch (RefusedException e) {
            throw refuse(transport, e);
        }
    }

    private AuthenticationException refuse(String transport, RefusedException refused) {
        reporter.refused(() -> transport, refused.refusal());
        String code = refused.refusal().code().id();
        // Not InvalidBearerTokenException: Spring Security 7.0 gives it the cause's message, which reveals
        // configuration.
        return refused instanceof UnavailableException
                ? new AuthenticationServiceException(code, refused)
                : new OAuth2AuthenticationException(BearerTokenErrors.invalidToken(code), code, refused);
    }
}
