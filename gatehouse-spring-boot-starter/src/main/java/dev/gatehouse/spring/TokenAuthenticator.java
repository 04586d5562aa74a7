package dev.gatehouse.spring;

import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;

/**
 * Checks a token that did not come over HTTP: from a message, a gRPC call or a job. Gatehouse publishes this bean.
 *
 * <pre>{@code
 * void onMessage(String token, Order order) {
 *     Authentication caller = tokenAuthenticator.authenticate(token);
 *     orders.place(caller.getName(), order);
 * }
 * }</pre>
 *
 * @since 1.1.0
 */
@FunctionalInterface
public interface TokenAuthenticator {
    /**
     * Returns the {@code Authentication} that a request with this token would have. Routes do not apply, and the security
     * context is left as it is. A token that is bound to a key or a certificate is refused, since nothing proves that the
     * sender holds it.
     *
     * <p>The call may block, so on WebFlux make it on {@code Schedulers.boundedElastic()}.
     *
     * @param token the token alone, without {@code Bearer}
     * @throws AuthenticationException whose message is the refusal's code. It is an {@code AuthenticationServiceException}
     *     if the token cannot be checked now
     */
    Authentication authenticate(String token);
}
