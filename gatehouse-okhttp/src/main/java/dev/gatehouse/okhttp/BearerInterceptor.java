package dev.gatehouse.okhttp;

import java.io.IOException;
import java.util.Set;
import java.util.function.Supplier;
import okhttp3.Call;
import okhttp3.HttpUrl;
import okhttp3.Interceptor;
import okhttp3.MultipartBody;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/**
 * Puts the token on requests, and retries after a 401.
 *
 * <p>The work is done as an application interceptor, which also runs for web sockets and holds no connection while it
 * waits for a token. It cannot see redirects, so {@link #followRedirect} runs as a network interceptor beside it.
 */
final class BearerInterceptor implements Interceptor {
    private static final String AUTHORIZATION = "Authorization";

    private final Set<HttpUrl> origins;
    private final Supplier<ClientTokenCache> emptyCache;
    private volatile ClientTokenCache currentCache;

    BearerInterceptor(Set<HttpUrl> origins, Supplier<ClientTokenCache> emptyCache) {
        this.origins = origins;
        this.emptyCache = emptyCache;
        this.currentCache = emptyCache.get();
    }

    void forgetToken() {
        currentCache = emptyCache.get();
    }

    @Override
    public Response intercept(Chain chain) throws IOException {
        Request request = chain.request();
        ClientTokenCache cache = currentCache;
        // A source that calls through this very client would otherwise wait for itself.
        if (!isListed(request.url()) || request.header(AUTHORIZATION) != null || cache.isFetchingOnThisThread()) {
            return chain.proceed(request);
        }

        ClientTokenCache.Lease lease = cache.lease(chain.call());
        Response response = send(chain, request, cache, lease.token());
        if (response.code() != 401 || !stayedOnListedOrigins(response) || cache != currentCache) {
            return response;
        }

        cache.reject(lease);
        Request refused = refusedHop(request, response);
        if (!canBeSentAgain(refused.body())) {
            return response;
        }
        response.close();
        return send(chain, refused, cache, cache.replacement(lease, chain.call()));
    }

    private Response send(Chain chain, Request request, ClientTokenCache cache, Token token) throws IOException {
        if (cache != currentCache) {
            throw new IOException("The call was given up, because the user signed in or out while it waited.");
        }
        return chain.proceed(request.newBuilder()
                .header(AUTHORIZATION, token.authorization())
                .tag(Attempt.class, new Attempt(this, chain.call(), token))
                .build());
    }

    /**
     * Decides on the header for each hop. OkHttp drops it whenever the origin changes, even to a listed one. It is put
     * back only where a hop that had the token pointed, or a stranger could aim the user's token at any path of the API.
     * Looking out for strangers would not do: a hop that the app's cache answers never comes here.
     */
    Response followRedirect(Chain chain) throws IOException {
        Request request = chain.request();
        Attempt attempt = request.tag(Attempt.class);
        if (attempt == null || attempt.owner != this || attempt.call != chain.call()) {
            return chain.proceed(request);
        }
        String ours = attempt.token.authorization();
        String present = request.header(AUTHORIZATION);
        boolean entitled = present == null ? attempt.leadsTo(request.url()) : present.equals(ours);
        if (entitled && isListed(request.url())) {
            Response response = chain.proceed(
                    request.newBuilder().header(AUTHORIZATION, ours).build());
            attempt.lastHop = response;
            // From the cache, this hop could not lead the token on to another listed origin.
            return response.isRedirect() && origins.size() > 1
                    ? response.newBuilder().header("Cache-Control", "no-store").build()
                    : response;
        }
        attempt.lastHop = null;
        return chain.proceed(
                ours.equals(present)
                        ? request.newBuilder().removeHeader(AUTHORIZATION).build()
                        : request);
    }

    /**
     * Only the refused hop is repeated: a POST that answered with a redirect has already taken effect. It is built from
     * the app's request, since the response's has been through the later interceptors and would be changed twice.
     */
    private static Request refusedHop(Request original, Response response) {
        if (!wasRedirected(response)) {
            return original;
        }
        Request sent = response.request();
        Request.Builder hop = original.newBuilder().url(sent.url());
        if (sent.body() == null) {
            hop.method(sent.method(), null)
                    .removeHeader("Content-Type")
                    .removeHeader("Content-Length")
                    .removeHeader("Transfer-Encoding");
        }
        return hop.build();
    }

    private static boolean wasRedirected(Response response) {
        Response prior = response.priorResponse();
        return prior != null && (prior.isRedirect() || wasRedirected(prior));
    }

    /** Read from the responses, because a web socket's hops do not pass through {@link #followRedirect}. */
    private boolean stayedOnListedOrigins(@Nullable Response response) {
        return response == null
                || (isListed(response.request().url()) && stayedOnListedOrigins(response.priorResponse()));
    }

    private boolean isListed(HttpUrl url) {
        return origins.contains(Addresses.originOf(url));
    }

    private static boolean canBeSentAgain(@Nullable RequestBody body) {
        // OkHttp 4 does not ask a multipart body's parts.
        if (body instanceof MultipartBody) {
            return ((MultipartBody) body).parts().stream().allMatch(part -> canBeSentAgain(part.body()));
        }
        return body == null || !(body.isOneShot() || body.isDuplex());
    }

    /** Travels as a tag with one request and its redirects, all on one thread. */
    private static final class Attempt {
        final BearerInterceptor owner;
        final Call call;
        final Token token;

        /** The answer to the last hop on the network, if that hop had the token. */
        @Nullable
        Response lastHop;

        Attempt(BearerInterceptor owner, Call call, Token token) {
            this.owner = owner;
            this.call = call;
            this.token = token;
        }

        /** Whether this is the last hop again, as after a 408, or where it redirected to. */
        boolean leadsTo(HttpUrl url) {
            if (lastHop == null) {
                return false;
            }
            HttpUrl last = lastHop.request().url();
            String location = lastHop.header("Location");
            return url.equals(last) || (location != null && url.equals(last.resolve(location)));
        }
    }
}
