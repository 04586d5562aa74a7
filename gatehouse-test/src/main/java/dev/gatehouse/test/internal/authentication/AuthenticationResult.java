package dev.gatehouse.test.internal.authentication;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;

/**
 * What the app makes of a token.
 *
 * @param authentication null unless the token was accepted
 * @param problem the explanation for a person; null if the token was accepted
 * @param undecided whether the problem is only that the app cannot be asked ahead of the test
 * @param refusals the explanation of each filter chain that refuses the token
 */
public record AuthenticationResult(
        @Nullable Authentication authentication,
        @Nullable String problem,
        boolean undecided,
        Map<Object, String> refusals) {}
