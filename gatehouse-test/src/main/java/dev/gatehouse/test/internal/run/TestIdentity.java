package dev.gatehouse.test.internal.run;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;

/**
 * Who a test runs as.
 *
 * @param authentication what services see; null if the app refused a flawed token
 * @param credential the token that requests carry; null for an identity that has none, such as a login
 * @param refusals why a filter chain refuses the token that another one accepts, by chain
 */
public record TestIdentity(
        @Nullable Authentication authentication, @Nullable IssuedToken credential, Map<Object, String> refusals) {

    public static TestIdentity withoutToken(Authentication authentication) {
        return new TestIdentity(authentication, null, Map.of());
    }
}
