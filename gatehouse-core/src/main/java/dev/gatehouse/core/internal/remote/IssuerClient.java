package dev.gatehouse.core.internal.remote;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.token.Json;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Fetches JSON from one issuer. A call has one deadline, from connecting to the last byte, redirects included. */
public final class IssuerClient {
    private static final int MAX_REDIRECTS = 3;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final String issuer;
    private final Transport transport;
    private final Access access;
    private final Duration timeout;
    private final CallListener listener;

    /** How one issuer may be reached. */
    public record Access(
            Supplier<@Nullable SSLContext> trust,
            boolean allowPlainHttp,
            @Nullable BearerTokenFile bearerToken) {}

    public IssuerClient(String issuer, Transport transport, Access access, Duration timeout, CallListener listener) {
        this.issuer = issuer;
        this.transport = transport;
        this.access = access;
        this.timeout = timeout;
        this.listener = listener;
    }

    /** The reader rejects a reply with {@link IllegalArgumentException}, which fails the call. */
    public <T> CompletableFuture<T> get(String purpose, URI address, Function<Map<String, Object>, T> reader) {
        BearerTokenFile token = access.bearerToken();
        long deadline = deadline();
        CompletableFuture<HttpResponse<byte[]>> reply = token != null && token.isFor(address)
                ? send(
                        () -> documentRequest(address)
                                .header("Authorization", token.authorization())
                                .build(),
                        deadline)
                : follow(address, MAX_REDIRECTS, deadline);
        return read(
                purpose, address, reply, status -> status / 100 == 2, reader.compose(Json::parseDocument), deadline);
    }

    /** Never redirected, because the form and the credentials are meant for this address alone. */
    public CompletableFuture<Map<String, Object>> post(String purpose, URI address, String authorization, String form) {
        HttpRequest.Builder request = HttpRequest.newBuilder(address)
                .header("Accept", "application/json")
                .header("Authorization", authorization)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form));
        long deadline = deadline();
        return read(
                purpose, address, send(request::build, deadline), status -> status == 200, Json::parseObject, deadline);
    }

    private long deadline() {
        return System.nanoTime() + timeout.toNanos();
    }

    private static HttpRequest.Builder documentRequest(URI address) {
        return HttpRequest.newBuilder(address).header("Accept", "application/json, application/jwk-set+json");
    }

    private CompletableFuture<HttpResponse<byte[]>> send(Supplier<HttpRequest> request, long deadline) {
        return transport
                .send(request, access.trust().get())
                .orTimeout(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }

    private CompletableFuture<HttpResponse<byte[]>> follow(URI address, int redirectsLeft, long deadline) {
        return send(documentRequest(address)::build, deadline)
                .thenCompose(reply -> reply.headers()
                        .firstValue("Location")
                        .filter(location -> redirectsLeft > 0 && REDIRECTS.contains(reply.statusCode()))
                        .map(address::resolve)
                        .filter(target -> AddressPolicy.allowsRedirect(address, target, access.allowPlainHttp()))
                        .map(target -> follow(target, redirectsLeft - 1, deadline))
                        .orElse(completedFuture(reply)));
    }

    private <T> CompletableFuture<T> read(
            String purpose,
            URI address,
            CompletableFuture<HttpResponse<byte[]>> pending,
            IntPredicate isSuccess,
            Function<String, T> reader,
            long deadline) {
        return pending.handle((reply, failure) -> {
                    if (failure != null) {
                        throw new CallFailedException(address, 0, describe(failure));
                    }
                    if (!isSuccess.test(reply.statusCode())) {
                        throw new CallFailedException(
                                address,
                                reply.statusCode(),
                                "answered " + reply.statusCode() + hint(address, reply.statusCode()));
                    }
                    return parse(address, reply, reader);
                })
                .whenComplete((value, failure) -> listener.called(
                        issuer, purpose, failure == null, timeout.minusNanos(deadline - System.nanoTime())));
    }

    private String describe(Throwable failure) {
        return Failures.unwrap(failure) instanceof TimeoutException
                ? "did not answer within " + timeout.toMillis() + " ms"
                : "failed: " + Failures.describe(failure);
    }

    private String hint(URI address, int status) {
        if (REDIRECTS.contains(status)) {
            return " (only calls with no credentials follow redirects, " + MAX_REDIRECTS
                    + " at most, and never from https to plain HTTP)";
        }
        BearerTokenFile token = access.bearerToken();
        return token != null && !token.isFor(address)
                ? " (the token of bearer-token-location is not sent to this origin; name the address in jwk-set-uri)"
                : "";
    }

    private static <T> T parse(URI address, HttpResponse<byte[]> reply, Function<String, T> reader) {
        try {
            return reader.apply(ReplyText.of(reply));
        } catch (IllegalArgumentException e) {
            // Whoever reports the failure ends the sentence.
            String problem = String.valueOf(e.getMessage()).replaceFirst("\\.$", "");
            throw new CallFailedException(address, reply.statusCode(), "sent a reply that " + problem);
        }
    }
}
