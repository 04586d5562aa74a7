package dev.gatehouse.test.internal.entrances;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;

/** One place where the app turns a token into an {@code Authentication}. */
@FunctionalInterface
interface Entrance {
    /** How long a reactive entrance is waited for. */
    Duration DEADLINE = Duration.ofSeconds(30);

    /**
     * Returns null if this entrance cannot tell without a real request.
     *
     * @throws RuntimeException if it refuses the token
     */
    @Nullable
    Authentication authenticate(String token);
}
