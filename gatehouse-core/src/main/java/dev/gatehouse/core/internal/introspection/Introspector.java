package dev.gatehouse.core.internal.introspection;

import static dev.gatehouse.core.internal.support.Text.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.remote.CallFailedException;
import dev.gatehouse.core.internal.remote.IssuerClient;
import dev.gatehouse.core.internal.remote.IssuerEndpoint;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.RateLimiter;
import dev.gatehouse.core.internal.support.UnavailableException;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Asks one issuer whether a token is active. Concurrent requests with one token share one call. */
public final class Introspector {
    static final int MAX_OPEN_CALLS = 512;

    private final String issuer;
    private final IssuerEndpoint endpoint;
    private final IssuerClient client;
    private final String authorization;
    private final Map<String, CompletableFuture<Map<String, Object>>> openCalls = new HashMap<>();
    private final Clock clock;
    private final RateLimiter rediscoveries;
    private volatile @Nullable Failure lastFailure;

    private record Failure(String error, Instant at) {}

    public Introspector(
            String issuer,
            IssuerEndpoint endpoint,
            IssuerClient client,
            String clientId,
            String clientSecret,
            Clock clock,
            Duration cooldown) {
        this.clock = clock;
        this.rediscoveries = new RateLimiter(1, cooldown, clock);
        this.issuer = issuer;
        this.endpoint = endpoint;
        this.client = client;
        // RFC 6749, section 2.3.1: each half is form-encoded before the two are joined.
        String credentials = URLEncoder.encode(clientId, UTF_8) + ":" + URLEncoder.encode(clientSecret, UTF_8);
        this.authorization = "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8));
    }

    /** Completes with the reply for an active token, or fails with a {@link RefusedException}. */
    public CompletableFuture<Map<String, Object>> introspect(String token) {
        CompletableFuture<Map<String, Object>> call;
        synchronized (openCalls) {
            call = openCalls.get(token);
            if (call == null || call.isDone()) {
                if (openCalls.size() >= MAX_OPEN_CALLS) {
                    throw UnavailableException.issuer(issuer, MAX_OPEN_CALLS + " introspection calls are already open");
                }
                call = ask(token);
                openCalls.put(token, call);
            }
        }
        CompletableFuture<Map<String, Object>> shared = call;
        return shared.whenComplete((reply, failure) -> {
                    synchronized (openCalls) {
                        openCalls.remove(token, shared);
                    }
                })
                .handle(this::judge);
    }

    private CompletableFuture<Map<String, Object>> ask(String token) {
        String form = "token=" + URLEncoder.encode(token, UTF_8) + "&token_type_hint=access_token";
        return endpoint.address()
                .thenCompose(address -> client.post("introspection", address, authorization, form)
                        .whenComplete((reply, failure) -> {
                            if (failure != null && rediscoveries.take()) {
                                endpoint.failed();
                            }
                        }));
    }

    private Map<String, Object> judge(Map<String, Object> reply, @Nullable Throwable failure) {
        if (failure != null) {
            int status = CallFailedException.statusOf(failure);
            String hint = status == 400 || status == 401 || status == 403
                    ? "; if it is refusing this API's own credentials, check introspection.client-id and client-secret"
                    : "";
            String error = CallFailedException.describe(failure) + hint;
            lastFailure = new Failure(error, clock.instant());
            throw UnavailableException.issuer(issuer, error);
        }
        lastFailure = null;
        // Some servers write the boolean as text, or leave it out for a token that they do not know.
        Object active = reply.get("active");
        if (!(active instanceof String text ? Boolean.parseBoolean(text) : Objects.equals(active, true))) {
            throw new BadTokenException(
                    RefusalCode.TOKEN_INACTIVE,
                    issuer,
                    "the issuer reports the token as not active (active is " + quote(active)
                            + "): unknown, expired, revoked or not for this client");
        }
        return reply;
    }

    /** Returns why the latest call failed, for a minute: a replica that health took out of service makes no new one. */
    public @Nullable String lastError() {
        Failure failure = lastFailure;
        return failure == null || RateLimiter.hasPassed(Duration.ofMinutes(1), failure.at(), clock.instant())
                ? null
                : failure.error();
    }
}
