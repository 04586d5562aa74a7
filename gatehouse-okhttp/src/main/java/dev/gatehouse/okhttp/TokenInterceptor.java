package dev.gatehouse.okhttp;

import java.io.IOException;
import java.util.Set;
import java.util.function.Supplier;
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
final class TokenInterceptor implements Interceptor {
    private static final String AUTHORIZATION = "Authorization";

    private final Set<HttpUrl> origins;
    private final Supplier<TokenCache> emptyCache;
    private volatile TokenCache currentCache;

    TokenInterceptor(Set<HttpUrl> origins, Supplier<TokenCache> emptyCache) {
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
        TokenCache cache = currentCache;
        // A source that calls through this very client would otherwise wait for itself.
        if (!isListed(request.url()) || request.header(AUTHORIZATION) != null || cache.isFetchingOnThisThread()) {
            return chain.proceed(request);
        }

        TokenCache.Lease lease = cache.lease(chain.call());
        Attempt attempt = new Attempt(this, lease.token());
        Response response = chain.proceed(attempt.start(request));
        if (response.code() != 401 || !stayedOnListedOrigins(response) || cache != currentCache) {
            return response;
        }

        cache.reject(lease);
        // Only the refused hop is repeated: a POST that answered with a redirect has already taken effect.
        Request refused = response.request();
        if (!canBeSentAgain(refused.body())) {
            return response;
        }
        response.close();
        Token fresh = cache.lease(chain.call()).token();
        if (cache != currentCache) {
            throw new IOException("The call was not retried, because the user signed in or out meanwhile.");
        }
        return chain.proceed(new Attempt(this, fresh).start(refused));
    }

    /**
     * Decides on the header for each hop. OkHttp drops it whenever the origin changes, even to a listed one. It stays
     * off once a call has left the listed origins, or a stranger could aim the user's token at any path of the API.
     */
    Response followRedirect(Chain chain) throws IOException {
        Request request = chain.request();
        Attempt attempt = request.tag(Attempt.class);
        if (attempt == null || attempt.owner != this) {
            return chain.proceed(request);
        }
        attempt.leftListedOrigins |= !isListed(request.url());
        Request.Builder hop = request.newBuilder();
        if (attempt.leftListedOrigins) {
            hop.removeHeader(AUTHORIZATION);
        } else {
            hop.header(AUTHORIZATION, attempt.token.authorization());
        }
        return chain.proceed(hop.build());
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
        final TokenInterceptor owner;
        final Token token;
        boolean leftListedOrigins;

        Attempt(TokenInterceptor owner, Token token) {
            this.owner = owner;
            this.token = token;
        }

        Request start(Request request) {
            return request.newBuilder()
                    .header(AUTHORIZATION, token.authorization())
                    .tag(Attempt.class, this)
                    .build();
        }
    }
}
