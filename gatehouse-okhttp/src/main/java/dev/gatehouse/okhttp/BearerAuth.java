package dev.gatehouse.okhttp;

import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;

/**
 * Sends a bearer token with every call to the listed origins, and keeps that token fresh.
 *
 * <pre>{@code
 * TokenSource source = TokenEndpoint.of("https://login.example.com/oauth/token", "batch")
 *         .secret(secret)
 *         .scopes("write:posts")
 *         .clientCredentials();
 * BearerAuth auth = BearerAuth.of(source, "https://api.example.com");
 * OkHttpClient client = auth.addTo(new OkHttpClient.Builder()).build();
 * Retrofit retrofit = new Retrofit.Builder().baseUrl("https://api.example.com").client(client).build();
 * }</pre>
 *
 * <p>The token is replaced shortly before it expires. A 401 causes one refresh and one retry; a second 401 is returned.
 * A call fails with {@link SignInRequiredException} when the user must sign in again, and with another
 * {@code IOException} when a token cannot be had just now.
 *
 * <p>Instances are thread-safe, and the clients that share one share its token. Each method that changes a setting
 * returns a new instance, with no token.
 */
public final class BearerAuth {
    private final TokenSource source;
    private final Set<HttpUrl> origins;
    private final boolean plainHttpAllowed;
    private final Duration timeout;
    private final Clock clock;
    private final BearerInterceptor interceptor;

    private BearerAuth(
            TokenSource source, Set<HttpUrl> origins, boolean plainHttpAllowed, Duration timeout, Clock clock) {
        this.source = Objects.requireNonNull(source, "source");
        this.origins = origins;
        this.plainHttpAllowed = plainHttpAllowed;
        this.timeout = timeout;
        this.clock = Objects.requireNonNull(clock, "clock");
        this.interceptor = new BearerInterceptor(origins, () -> new ClientTokenCache(source, clock, timeout));
    }

    /**
     * Returns an instance that sends the source's tokens to these origins. No token is fetched before the first call.
     *
     * @param origins one or more, such as {@code https://api.example.com}; scheme, host and port must all match
     */
    public static BearerAuth of(TokenSource source, String... origins) {
        if (origins.length == 0) {
            throw new IllegalArgumentException("Name the origins that get the token, such as https://api.example.com.");
        }
        Set<HttpUrl> parsed = new LinkedHashSet<>();
        for (String origin : origins) {
            parsed.add(Addresses.parseOrigin(origin));
        }
        return new BearerAuth(source, parsed, false, Duration.ofSeconds(30), Clock.systemUTC());
    }

    /** Allows {@code http} origins that are not loopback, such as an emulator's host or one inside a cluster. */
    public BearerAuth allowPlainHttp() {
        return new BearerAuth(source, origins, true, timeout, clock);
    }

    /** Sets how long the source may take to give a token, at most an hour. The default is 30 seconds. */
    public BearerAuth timeout(Duration timeout) {
        if (timeout.isNegative() || timeout.isZero() || timeout.compareTo(Duration.ofHours(1)) > 0) {
            throw new IllegalArgumentException("The timeout must be positive and at most an hour, not " + timeout);
        }
        return new BearerAuth(source, origins, plainHttpAllowed, timeout, clock);
    }

    /** Sets the clock by which tokens expire, for tests. */
    public BearerAuth clock(Clock clock) {
        return new BearerAuth(source, origins, plainHttpAllowed, timeout, clock);
    }

    /**
     * Adds this to a client. Any interceptor that changes a request's address belongs before it, so that the address
     * which is checked is the one which is called.
     *
     * @return {@code client}
     * @throws IllegalArgumentException if an origin would get the token unencrypted; see {@link #allowPlainHttp()}
     */
    public OkHttpClient.Builder addTo(OkHttpClient.Builder client) {
        if (!plainHttpAllowed) {
            origins.forEach(Addresses::requireHttpsOrLoopback);
        }
        return client.addInterceptor(interceptor).addNetworkInterceptor(interceptor::followRedirect);
    }

    /**
     * Drops the held token; call it when the user signs in or out. Calls that wait for a token fail, and calls that are
     * under way are not retried, so none is made in the next user's name.
     */
    public void forgetToken() {
        interceptor.forgetToken();
    }

    @Override
    public String toString() {
        return "BearerAuth" + origins;
    }
}
