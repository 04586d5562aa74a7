package dev.gatehouse.test.internal.authentication;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one of the app's filter chains does about tokens.
 *
 * @param authenticator null if it has no bearer filter that the kit knows
 * @param hasOwnFilters whether it has filters of the app's own, any of which might read a token
 */
record InspectedChain(@Nullable BearerAuthenticator authenticator, boolean hasOwnFilters) {

    static InspectedChain of(
            List<?> filters,
            @Nullable BearerAuthenticator starter,
            Function<Object, @Nullable BearerAuthenticator> stockAuthenticator) {
        BearerAuthenticator authenticator = null;
        boolean hasOwnFilters = false;
        for (Object filter : filters) {
            String type = filter.getClass().getName();
            if (authenticator == null) {
                authenticator = type.startsWith("dev.gatehouse.spring.") ? starter : stockAuthenticator.apply(filter);
            }
            hasOwnFilters |= !type.startsWith("org.springframework.");
        }
        return new InspectedChain(authenticator, hasOwnFilters);
    }
}
