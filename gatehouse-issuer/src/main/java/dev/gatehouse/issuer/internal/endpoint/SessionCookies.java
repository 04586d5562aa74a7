package dev.gatehouse.issuer.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.internal.BoundedStore;
import dev.gatehouse.issuer.internal.Digests;
import dev.gatehouse.issuer.internal.RandomValues;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.token.BrowserSession;
import dev.gatehouse.issuer.internal.token.TokenStore;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The browsers that are signed in, and the cookies that tell them apart. */
public final class SessionCookies {
    public static final int MAX_SESSIONS = 1_000;

    private final BoundedStore<BrowserSession> byCookie = new BoundedStore<>(MAX_SESSIONS);
    private final String url;
    private final IssuerConfig config;
    private final TokenStore tokenStore;

    public SessionCookies(String url, IssuerConfig config, TokenStore tokenStore) {
        this.url = url;
        this.config = config;
        this.tokenStore = tokenStore;
    }

    /** The session of the browser that sent this request, unless it has expired or ended. */
    public @Nullable BrowserSession find(EndpointRequest request) {
        for (String cookie : request.cookiesStartingWith(name(request.tenant()))) {
            BrowserSession session = byCookie.get(name(request.tenant()) + cookie);
            if (session != null
                    && config.now()
                            < session.started() + config.signInLifetime().toSeconds()
                    && !tokenStore.hasEnded(session.id())) {
                return session;
            }
        }
        return null;
    }

    /** Returns the response with the cookies of a new session. */
    public EndpointResponse remember(@Nullable String tenant, BrowserSession session, EndpointResponse response) {
        String cookie = RandomValues.token();
        byCookie.put(name(tenant) + cookie, session);
        return response.withCookies(cookies(tenant, cookie));
    }

    /** Returns the response with what deletes the cookies. */
    EndpointResponse forget(EndpointRequest request, EndpointResponse response) {
        request.cookiesStartingWith(name(request.tenant()))
                .forEach(cookie -> byCookie.remove(name(request.tenant()) + cookie));
        return response.withCookies(cookies(request.tenant(), "; Max-Age=0"));
    }

    /**
     * A frame in an app on localhost is cross-site to 127.0.0.1, and gets only a cookie with SameSite=None. That must be
     * Secure, which not every client takes over plain HTTP. So there is one of each kind.
     */
    private List<String> cookies(@Nullable String tenant, String value) {
        return List.of(
                name(tenant) + "=" + value + "; Path=/; HttpOnly; SameSite=Lax",
                name(tenant) + "_frame=" + value + "; Path=/; HttpOnly; SameSite=None; Secure");
    }

    /** Browsers share cookies among a host's ports, so each issuer and tenant has a name of its own. */
    private String name(@Nullable String tenant) {
        return "gatehouse_"
                + Digests.sha256((url + " " + tenant).getBytes(UTF_8)).substring(0, 8);
    }
}
