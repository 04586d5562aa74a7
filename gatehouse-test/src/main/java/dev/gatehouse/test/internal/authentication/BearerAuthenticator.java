package dev.gatehouse.test.internal.authentication;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;

/** One place where the app turns a token into an {@code Authentication}. */
@FunctionalInterface
interface BearerAuthenticator {
    /** How long a reactive authenticator is waited for. */
    Duration DEADLINE = Duration.ofSeconds(30);

    /**
     * Returns null if this authenticator cannot tell without a real request.
     *
     * @throws RuntimeException if it refuses the token
     */
    @Nullable
    Authentication authenticate(String token);

    /** Returns what takes the token out of a request for this authenticator, if that is known. */
    default @Nullable Object tokenResolver() {
        return null;
    }
}
