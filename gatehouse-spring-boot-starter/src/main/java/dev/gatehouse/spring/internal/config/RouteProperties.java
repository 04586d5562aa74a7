package dev.gatehouse.spring.internal.config;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * One entry of {@code gatehouse.routes}. A list that is not given is null, so that an empty one can be refused.
 *
 * @param match Requests that the route covers, each as [METHOD] pattern. GET covers HEAD.
 * @param access Whether a token is needed.
 * @param scopes Scopes, of which the caller needs one.
 * @param roles Roles, of which the caller needs one.
 * @param authorities Authorities, of which the caller needs one.
 * @param issuers Names of issuers, of which the token must be from one.
 * @param acr Values of the acr claim, of which the token needs one.
 * @param maxAge Longest time since the user signed in, by the auth_time claim.
 */
public record RouteProperties(
        @DefaultValue List<String> match,
        @DefaultValue("authenticated") Access access,
        @Nullable List<String> scopes,
        @Nullable List<String> roles,
        @Nullable List<String> authorities,
        @Nullable List<String> issuers,
        @Nullable List<String> acr,
        @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration maxAge) {

    public enum Access {
        /** Anyone may call. A bad token counts as none. */
        PUBLIC,
        /** Anyone may call, but a bad token is refused. */
        OPTIONAL,
        /** A valid token is needed. */
        AUTHENTICATED,
        /** Nobody may call. */
        DENIED
    }
}
