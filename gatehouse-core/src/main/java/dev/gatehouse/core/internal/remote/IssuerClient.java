package dev.gatehouse.core.internal.remote;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.gatehouse.core.internal.support.Failures;
import dev.gatehouse.core.internal.token.Json;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Fetches JSON from one issuer. A call has one deadline, from connecting to the last byte, redirects included. */
public final class IssuerClient {
    private static final int MAX_REDIRECTS = 3;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final String issuer;
    private final Transport transport;
    private final Supplier<@Nullable SSLContext> trust;
    private final Duration timeout;
    private final CallListener listener;

    public IssuerClient(
            String issuer,
            Transport transport,
            Supplier<@Nullable SSLContext> trust,
            Duration timeout,
            CallListener listener) {
        this.issuer = issuer;
        this.transport = transport;
        this.trust = trust;
        this.timeout = timeout;
        this.listener = listener;
    }

    /** The reader rejects a reply with {@link IllegalArgumentException}, which fails the call. */
    public <T> CompletableFuture<T> get(String purpose, URI address, Function<Map<String, Object>, T> reader) {
        return call(purpose, request(address).build(), MAX_REDIRECTS, reader);
    }

    /** Never redirected, because the form and the credentials are meant for this address alone. */
    public <T> CompletableFuture<T> post(
            String purpose, URI address, String authorization, String form, Function<Map<String, Object>, T> reader) {
        HttpRequest request = request(address)
                .header("Authorization", authorization)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form))
                .build();
        return call(purpose, request, 0, reader);
    }

    private static HttpRequest.Builder request(URI address) {
        return HttpRequest.newBuilder(address).header("Accept", "application/json, application/jwk-set+json");
    }

    private <T> CompletableFuture<T> call(
            String purpose, HttpRequest request, int redirects, Function<Map<String, Object>, T> reader) {
        long start = System.nanoTime();
        return send(request, redirects, start + timeout.toNanos())
                .handle((reply, failure) -> read(request.uri(), reply, failure, reader))
                .whenComplete((value, failure) ->
                        listener.called(issuer, purpose, failure == null, Duration.ofNanos(System.nanoTime() - start)));
    }

    private CompletableFuture<HttpResponse<byte[]>> send(HttpRequest request, int redirects, long deadline) {
        return transport
                .send(request, trust.get())
                .orTimeout(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
                .thenCompose(reply -> {
                    Optional<URI> next = redirect(request.uri(), reply.statusCode(), reply.headers(), redirects);
                    return next.isPresent()
                            ? send(request(next.get()).build(), redirects - 1, deadline)
                            : completedFuture(reply);
                });
    }

    static Optional<URI> redirect(URI from, int status, HttpHeaders headers, int redirectsLeft) {
        return headers.firstValue("Location")
                .filter(location -> redirectsLeft > 0 && REDIRECTS.contains(status))
                .map(from::resolve)
                .filter(target -> "https".equals(target.getScheme()));
    }

    private <T> T read(
            URI address,
            HttpResponse<byte[]> reply,
            @Nullable Throwable failure,
            Function<Map<String, Object>, T> reader) {
        if (failure != null) {
            throw new CallFailedException(
                    address,
                    0,
                    Failures.unwrap(failure) instanceof TimeoutException
                            ? "did not answer within " + timeout.toMillis() + " ms"
                            : "failed: " + Failures.describe(failure));
        }
        int status = reply.statusCode();
        if (status != 200) {
            String hint = REDIRECTS.contains(status)
                    ? " (only reads follow redirects, " + MAX_REDIRECTS + " at most, and only to https)"
                    : "";
            throw new CallFailedException(address, status, "answered " + status + hint);
        }
        try {
            return reader.apply(Json.parseObject(reply.body()));
        } catch (IllegalArgumentException e) {
            // Whoever reports the failure ends the sentence.
            String problem = String.valueOf(e.getMessage()).replaceFirst("\\.$", "");
            throw new CallFailedException(address, status, "sent a reply that " + problem);
        }
    }
}
