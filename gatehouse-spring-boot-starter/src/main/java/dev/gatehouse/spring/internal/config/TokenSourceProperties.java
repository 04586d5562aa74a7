package dev.gatehouse.spring.internal.config;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code gatehouse.token-sources}. It names one place.
 *
 * @param cookie Name of a cookie that holds the token.
 * @param header Name of a header that holds the token, with or without "Bearer" before it.
 * @param query Name of a query parameter that holds the token. It needs a match.
 * @param resolver Whether to ask the app's BearerTokenResolver, or on WebFlux its ServerAuthenticationConverter.
 * @param match Requests on which the source is read, each as [METHOD] pattern; all if not set.
 */
public record TokenSourceProperties(
        @Nullable String cookie,
        @Nullable String header,
        @Nullable String query,
        boolean resolver,
        @Nullable List<String> match) {}
