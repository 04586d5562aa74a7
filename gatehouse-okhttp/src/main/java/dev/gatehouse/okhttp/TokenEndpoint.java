package dev.gatehouse.okhttp;

import java.io.IOException;
import java.io.UnsupportedEncodingException;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import okhttp3.Authenticator;
import okhttp3.CookieJar;
import okhttp3.Credentials;
import okhttp3.Dispatcher;
import okhttp3.EventListener;
import okhttp3.FormBody;
import okhttp3.HttpUrl;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/**
 * An OAuth 2 token endpoint, from which {@link TokenSource}s are made. It is immutable: each method that changes a
 * setting returns a new instance.
 *
 * <pre>{@code
 * // A service that acts for itself
 * TokenSource machine = TokenEndpoint.of("https://login.example.com/oauth/token", "batch")
 *         .secret(secret)
 *         .scopes("write:posts")
 *         .parameter("audience", "posts-api")
 *         .clientCredentials();
 *
 * // An app whose user has signed in
 * TokenSource user = TokenEndpoint.of("https://login.example.com/oauth/token", "mobile-app")
 *         .refreshToken(vault::load, vault::save);
 * }</pre>
 */
public final class TokenEndpoint {
    private static final long CALL_TIMEOUT_SECONDS = 20;
    private static final List<String> RESERVED = Arrays.asList("grant_type", "refresh_token", "client_id");

    private final HttpUrl url;
    private final String clientId;
    private final @Nullable String secret;
    private final Map<String, String> parameters;
    private final @Nullable OkHttpClient httpClient;
    private final boolean plainHttpAllowed;

    private TokenEndpoint(
            HttpUrl url,
            String clientId,
            @Nullable String secret,
            Map<String, String> parameters,
            @Nullable OkHttpClient httpClient,
            boolean plainHttpAllowed) {
        this.url = url;
        this.clientId = clientId;
        this.secret = secret;
        this.parameters = parameters;
        this.httpClient = httpClient;
        this.plainHttpAllowed = plainHttpAllowed;
    }

    /** Returns the endpoint at this address, for a client that has no secret until {@link #secret} gives one. */
    public static TokenEndpoint of(String url, String clientId) {
        HttpUrl parsed = Addresses.parse(url, "The token endpoint");
        return new TokenEndpoint(parsed, notEmpty(clientId, "client id"), null, Collections.emptyMap(), null, false);
    }

    /**
     * Sets the client's secret, which is sent by HTTP Basic. For an issuer that wants it in the form, call
     * {@code parameter("client_secret", secret)} instead.
     */
    public TokenEndpoint secret(String secret) {
        return new TokenEndpoint(url, clientId, notEmpty(secret, "secret"), parameters, httpClient, plainHttpAllowed);
    }

    /** Sets the scopes to ask for. */
    public TokenEndpoint scopes(String... scopes) {
        return parameter("scope", String.join(" ", scopes));
    }

    /** Sets a further form parameter, such as {@code audience} or {@code resource}. */
    public TokenEndpoint parameter(String name, String value) {
        if (RESERVED.contains(notEmpty(name, "parameter name"))) {
            throw new IllegalArgumentException("The parameter " + name + " is set by the token source itself.");
        }
        Map<String, String> changed = new LinkedHashMap<>(parameters);
        changed.put(name, notEmpty(value, "parameter " + name));
        return new TokenEndpoint(url, clientId, secret, changed, httpClient, plainHttpAllowed);
    }

    /**
     * Sets the client whose TLS settings, certificate pins, proxy and connections are used. Its interceptors and event
     * listener are not, so that no logger sees a secret or a token.
     */
    public TokenEndpoint httpClient(OkHttpClient httpClient) {
        Objects.requireNonNull(httpClient, "httpClient");
        return new TokenEndpoint(url, clientId, secret, parameters, httpClient, plainHttpAllowed);
    }

    /** Allows an {@code http} address that is not loopback, such as an emulator's host or one inside a cluster. */
    public TokenEndpoint allowPlainHttp() {
        return new TokenEndpoint(url, clientId, secret, parameters, httpClient, true);
    }

    /** Returns a source that uses the client-credentials grant. */
    public TokenSource clientCredentials() {
        OkHttpClient http = prepare();
        return forceRefresh -> post(http, grant("client_credentials")).accessToken();
    }

    /**
     * Returns a source that uses the refresh-token grant, with or without rotation. Make one such source for each stored
     * refresh token: two would spend the same token twice.
     *
     * @param load returns the stored refresh token, or null while nobody is signed in; asked at every refresh
     * @param save stores a new refresh token, durably, before it returns. Neither that token nor the access token that
     *     came with it is used until then. If it throws, the call fails and the next one offers the token again.
     */
    public TokenSource refreshToken(Supplier<@Nullable String> load, Consumer<String> save) {
        OkHttpClient http = prepare();
        return new RefreshTokenSource(
                refreshToken -> post(http, grant("refresh_token").add("refresh_token", refreshToken)),
                Objects.requireNonNull(load, "load"),
                Objects.requireNonNull(save, "save"));
    }

    private OkHttpClient prepare() {
        if (!plainHttpAllowed) {
            Addresses.requireHttpsOrLoopback(url);
        }
        if (secret != null && parameters.containsKey("client_secret")) {
            throw new IllegalArgumentException("Give the secret once: by secret(), or as the parameter client_secret.");
        }
        OkHttpClient.Builder builder = httpClient == null ? new OkHttpClient.Builder() : httpClient.newBuilder();
        builder.interceptors().clear();
        builder.networkInterceptors().clear();
        return builder.followRedirects(false) // A 307 would carry the form to another host.
                .dispatcher(new Dispatcher()) // The app's cancelAll() must not break off a rotation.
                .eventListener(EventListener.NONE)
                .authenticator(Authenticator.NONE)
                .cookieJar(CookieJar.NO_COOKIES)
                .cache(null)
                .callTimeout(CALL_TIMEOUT_SECONDS, TimeUnit.SECONDS)
                .readTimeout(CALL_TIMEOUT_SECONDS, TimeUnit.SECONDS) // Giving up sooner would lose a rotated token.
                .build();
    }

    private FormBody.Builder grant(String type) {
        FormBody.Builder form = new FormBody.Builder().add("grant_type", type);
        parameters.forEach(form::add);
        return form;
    }

    private TokenReply post(OkHttpClient http, FormBody.Builder form) throws IOException {
        Request.Builder request = new Request.Builder().url(url).header("Accept", "application/json");
        if (secret == null) {
            form.add("client_id", clientId);
        } else {
            request.header("Authorization", Credentials.basic(formEncode(clientId), formEncode(secret)));
        }
        try (Response response =
                http.newCall(request.post(form.build()).build()).execute()) {
            return TokenReply.read(response);
        }
    }

    /** RFC 6749, section 2.3.1, has both parts of the Basic credentials form-encoded first. */
    private static String formEncode(String text) throws UnsupportedEncodingException {
        return URLEncoder.encode(text, "UTF-8");
    }

    private static String notEmpty(@Nullable String value, String what) {
        if (value == null || value.isEmpty()) {
            throw new IllegalArgumentException("The " + what + " is missing or empty.");
        }
        return value;
    }

    @Override
    public String toString() {
        return "TokenEndpoint[" + Addresses.originOf(url) + ", client " + clientId + "]";
    }
}
