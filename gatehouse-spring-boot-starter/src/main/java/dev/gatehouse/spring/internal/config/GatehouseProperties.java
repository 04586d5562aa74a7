package dev.gatehouse.spring.internal.config;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.core.env.Environment;
import org.springframework.util.unit.DataSize;

/**
 * The keys under {@code gatehouse.}.
 *
 * @param enabled Whether Gatehouse secures the app. With false, the default security of Spring Boot applies.
 * @param issuers Issuers whose tokens are trusted, by a name of your choice.
 * @param routes Who may call what. The first match wins; unlisted routes need a valid token.
 * @param routeGroups Named lists of routes, which merge across files. They are tried in the order of their names, before routes.
 * @param tokenSources Where to look for a token, in order, when the Authorization header has none.
 * @param stomp STOMP over WebSocket.
 * @param cors Which browser origins may call the API.
 * @param keys How keys are fetched and kept.
 * @param cache The cache of verified tokens.
 * @param maxTokenSize Longer tokens are refused unread.
 * @param revocation Where revocations are kept, and for how long.
 * @param resourceMetadata Protected resource metadata (RFC 9728).
 * @param health How issuers count in the health endpoint.
 * @param openapi What Gatehouse adds to springdoc's OpenAPI document.
 */
@ConfigurationProperties("gatehouse")
public record GatehouseProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue Map<String, IssuerProperties> issuers,
        @DefaultValue List<RouteProperties> routes,
        @DefaultValue Map<String, List<RouteProperties>> routeGroups,
        @DefaultValue List<TokenSourceProperties> tokenSources,
        @DefaultValue Stomp stomp,
        @DefaultValue Cors cors,
        @DefaultValue Keys keys,
        @DefaultValue TokenCache cache,
        @DefaultValue("24KB") DataSize maxTokenSize,
        @DefaultValue RevocationProperties revocation,
        @DefaultValue Metadata resourceMetadata,
        @DefaultValue HealthProperties health,
        @DefaultValue OpenApiProperties openapi) {

    /** Reads the one key that counts before the others are bound. */
    public static boolean isEnabledIn(Environment environment) {
        return Binder.get(environment).bind("gatehouse.enabled", Boolean.class).orElseGet(() -> true);
    }

    public boolean hasRoutes() {
        return !routes.isEmpty() || !routeGroups.isEmpty();
    }

    /**
     * STOMP.
     *
     * @param enabled Whether a STOMP connection needs a token, and ends when that token expires or is revoked.
     */
    public record Stomp(@DefaultValue("false") boolean enabled) {}

    /**
     * CORS.
     *
     * @param allowedOrigins Origins that may call the API. CORS is off until this or allowed-origin-patterns is set.
     * @param allowedOriginPatterns Origins that may call the API, with * for a part of the host.
     * @param allowedMethods Methods that they may use.
     * @param allowedHeaders Request headers that they may send.
     * @param exposedHeaders Response headers that they may read, besides WWW-Authenticate and Retry-After.
     * @param allowCredentials Whether they may send cookies. Bearer tokens do not need this.
     * @param maxAge How long a browser may keep the answer to a preflight.
     */
    public record Cors(
            @DefaultValue List<String> allowedOrigins,
            @DefaultValue List<String> allowedOriginPatterns,

            @DefaultValue({"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"})
            List<String> allowedMethods,

            @DefaultValue("*") List<String> allowedHeaders,
            @DefaultValue List<String> exposedHeaders,
            @DefaultValue("false") boolean allowCredentials,

            @DefaultValue("30m") @DurationUnit(ChronoUnit.SECONDS)
            Duration maxAge) {}

    /**
     * Keys.
     *
     * @param refreshInterval Time between background fetches of an issuer's keys.
     * @param cooldown Least time between the fetches that requests cause.
     * @param maxStale How long the last good keys serve while their issuer is down.
     * @param timeout Deadline of any call to an issuer.
     */
    public record Keys(
            @DefaultValue("5m") @DurationUnit(ChronoUnit.SECONDS)
            Duration refreshInterval,

            @DefaultValue("10s") @DurationUnit(ChronoUnit.SECONDS)
            Duration cooldown,

            @DefaultValue("6h") @DurationUnit(ChronoUnit.SECONDS)
            Duration maxStale,

            @DefaultValue("5s") @DurationUnit(ChronoUnit.SECONDS)
            Duration timeout) {}

    /**
     * The cache.
     *
     * @param maxSize Memory for verified tokens and introspection replies. 0 turns the cache off.
     */
    public record TokenCache(@DefaultValue("32MB") DataSize maxSize) {}

    /**
     * Revocation.
     *
     * @param store Where revocations and used DPoP proofs are kept. With redis, replicas share them.
     * @param maxTokenLifetime Longest lifetime of any token, and so how long a revocation is kept; 24h if not set.
     * @param maxEntries Most revocations that are kept. Beyond it, revoking fails.
     * @param failClosed Whether every token gets 503 while Redis cannot be read.
     * @param timeout Deadline of any call to Redis.
     * @param keyPrefix Text put before every key in Redis, which keeps apps apart that share one.
     */
    public record RevocationProperties(
            @DefaultValue("memory") StoreKind store,
            @DurationUnit(ChronoUnit.SECONDS) @Nullable Duration maxTokenLifetime,
            @DefaultValue("100000") int maxEntries,
            @DefaultValue("false") boolean failClosed,

            @DefaultValue("2s") @DurationUnit(ChronoUnit.SECONDS)
            Duration timeout,

            @Nullable String keyPrefix) {}

    public enum StoreKind {
        MEMORY,
        REDIS
    }

    /**
     * Protected resource metadata.
     *
     * @param resource Public address of this API. Setting it publishes the metadata and names it in challenges.
     * @param name Name of this API, for people.
     * @param scopes Scopes to list; those that the routes name if not set.
     */
    public record Metadata(
            @Nullable String resource,
            @Nullable String name,
            @Nullable List<String> scopes) {}

    /**
     * Health.
     *
     * @param downWhenUnavailable Whether the app's health is DOWN while some tokens can only be answered with 503.
     */
    public record HealthProperties(@DefaultValue("false") boolean downWhenUnavailable) {}

    /**
     * OpenAPI.
     *
     * @param enabled Whether springdoc's document gets its security schemes, scopes, 401 and 403 from the issuers and routes.
     */
    public record OpenApiProperties(@DefaultValue("false") boolean enabled) {}
}
