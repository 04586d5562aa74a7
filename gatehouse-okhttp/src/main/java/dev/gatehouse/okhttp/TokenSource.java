package dev.gatehouse.okhttp;

import java.io.IOException;

/**
 * Where tokens come from. {@link TokenEndpoint} makes the sources for OAuth 2 grants; write a lambda for an SDK that
 * has its own access or ID token.
 *
 * <pre>{@code
 * TokenSource source = forceRefresh -> {
 *     if (!sdk.isSignedIn()) {
 *         throw new SignInRequiredException("Nobody is signed in.");
 *     }
 *     return Token.of(sdk.idToken(forceRefresh));
 * };
 * }</pre>
 */
@FunctionalInterface
public interface TokenSource {
    /**
     * Returns a token. {@link BearerAuth} keeps it, and calls this on a thread of its own, so it may block.
     *
     * @param forceRefresh whether the API refused the last token, so that a cached copy will not do
     * @throws SignInRequiredException if only a new sign-in can give a token
     * @throws IOException for any other failure, such as a network that is down
     */
    Token fetch(boolean forceRefresh) throws IOException;
}
