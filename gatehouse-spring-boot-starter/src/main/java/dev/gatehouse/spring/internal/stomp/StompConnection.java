package dev.gatehouse.spring.internal.stomp;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.VerifiedToken;
import dev.gatehouse.spring.internal.access.MessageAuthenticator;
import dev.gatehouse.spring.internal.request.PresentedToken;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2Token;
import org.springframework.web.socket.CloseStatus;
import org.springframework.web.socket.WebSocketSession;

/** One connection. It is accepted at most once, and a refusal is final. */
final class StompConnection {
    private static final String TRANSPORT = "STOMP";

    private final WebSocketSession session;
    private final MessageAuthenticator authenticator;
    private final Clock clock;
    private final AtomicBoolean closing = new AtomicBoolean();
    private final AtomicReference<@Nullable Instant> verifiedAt = new AtomicReference<>();
    private volatile MessageAuthenticator.@Nullable Accepted accepted;
    private volatile @Nullable String refusalCode;
    private volatile boolean closeFailed;

    StompConnection(WebSocketSession session, MessageAuthenticator authenticator, Clock clock) {
        this.session = session;
        this.authenticator = authenticator;
        this.clock = clock;
    }

    /** Goes by the frame's token, or else by the handshake's. Returns the caller, or null if it is refused. */
    @Nullable
    Authentication connect(List<String> authorizationHeaders) {
        if (accepted == null && refusalCode == null) {
            attempt(() -> {
                accepted = accept(PresentedToken.in(authorizationHeaders));
                verifiedAt.set(clock.instant());
            });
        }
        return caller();
    }

    private MessageAuthenticator.Accepted accept(@Nullable PresentedToken presented) {
        if (presented == null && session.getPrincipal() instanceof Authentication handshake) {
            String token = tokenOf(handshake);
            if (token != null) {
                return new MessageAuthenticator.Accepted(handshake, authenticator.verifyAgain(token, TRANSPORT));
            }
        }
        // STOMP gives a repeated header its first value.
        return authenticator.accept(presented == null ? null : presented.token(), TRANSPORT);
    }

    private static @Nullable String tokenOf(Authentication authentication) {
        return Stream.of(authentication.getCredentials(), authentication.getPrincipal())
                .filter(OAuth2Token.class::isInstance)
                .map(token -> ((OAuth2Token) requireNonNull(token)).getTokenValue())
                .findFirst()
                .orElse(null);
    }

    /** Returns null unless the connection was accepted and its token is still good. */
    @Nullable
    Authentication caller() {
        MessageAuthenticator.Accepted current = accepted;
        if (current == null) {
            return null;
        }
        VerifiedToken token = current.token();
        if (token != null && refusalCode == null) {
            attempt(() -> authenticator.requireCurrent(token, TRANSPORT));
        }
        return refusalCode == null ? current.authentication() : null;
    }

    boolean isRefused() {
        return refusalCode != null;
    }

    String refusalCode() {
        return Objects.requireNonNullElse(refusalCode, RefusalCode.TOKEN_MISSING.id());
    }

    /** The thread that refuses a CONNECT closes the connection itself, after it has sent the ERROR frame. */
    boolean needsTimer() {
        return accepted != null || closeFailed;
    }

    /** Returns true once, when the connection has been refused. */
    boolean takeDueClose() {
        return caller() == null && refusalCode != null && !closing.getAndSet(true);
    }

    /** Returns true once for each verification that is due. */
    boolean takeDueVerification(Duration interval) {
        Instant last = verifiedAt.get();
        return last != null
                && refusalCode == null
                && !clock.instant().isBefore(last.plus(interval))
                && verifiedAt.compareAndSet(last, null);
    }

    /** Finds what only the issuer or the app knows: a withdrawn key, an inactive token, a banned user or tenant. */
    void verifyAgain() {
        VerifiedToken token = requireNonNull(accepted).token();
        if (token != null && session.isOpen()) {
            attempt(() -> authenticator.verifyAgain(token.text(), TRANSPORT));
            verifiedAt.set(clock.instant());
        }
    }

    private void attempt(Runnable check) {
        try {
            check.run();
        } catch (AuthenticationException refused) {
            refusalCode = refused.getMessage();
        } catch (RuntimeException broken) {
            LogFactory.getLog("dev.gatehouse")
                    .error("A STOMP connection is ended, because checking its token threw "
                            + broken.getClass().getName());
            refusalCode = RefusalCode.ISSUER_UNAVAILABLE.id();
        }
    }

    void close() {
        try {
            session.close(CloseStatus.POLICY_VIOLATION.withReason(refusalCode()));
        } catch (IOException | RuntimeException busy) {
            // The timer tries again, for as long as the connection is open.
            closeFailed = true;
            closing.set(false);
        }
    }
}
