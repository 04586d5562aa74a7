package dev.gatehouse.issuer.internal.server;

import dev.gatehouse.issuer.internal.config.GrantType;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.endpoint.AuthorizationHandler;
import dev.gatehouse.issuer.internal.endpoint.ConsoleHandler;
import dev.gatehouse.issuer.internal.endpoint.DeviceHandler;
import dev.gatehouse.issuer.internal.endpoint.LogoutHandler;
import dev.gatehouse.issuer.internal.endpoint.MetadataHandler;
import dev.gatehouse.issuer.internal.endpoint.Pages;
import dev.gatehouse.issuer.internal.endpoint.SessionCookies;
import dev.gatehouse.issuer.internal.endpoint.SignInHandler;
import dev.gatehouse.issuer.internal.endpoint.TokenHandler;
import dev.gatehouse.issuer.internal.endpoint.TokenResponses;
import dev.gatehouse.issuer.internal.endpoint.TokenStatusHandler;
import dev.gatehouse.issuer.internal.endpoint.UserInfoHandler;
import dev.gatehouse.issuer.internal.grant.AssertionVerifier;
import dev.gatehouse.issuer.internal.grant.AuthorizationCodeGrant;
import dev.gatehouse.issuer.internal.grant.ClientAuthenticator;
import dev.gatehouse.issuer.internal.grant.ClientCredentialsGrant;
import dev.gatehouse.issuer.internal.grant.ClientDpopVerifier;
import dev.gatehouse.issuer.internal.grant.DeviceCodeGrant;
import dev.gatehouse.issuer.internal.grant.GrantHandler;
import dev.gatehouse.issuer.internal.grant.JwtBearerGrant;
import dev.gatehouse.issuer.internal.grant.PasswordGrant;
import dev.gatehouse.issuer.internal.grant.RefreshTokenGrant;
import dev.gatehouse.issuer.internal.grant.TokenExchangeGrant;
import dev.gatehouse.issuer.internal.http.EndpointPaths;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.FaultInjector;
import dev.gatehouse.issuer.internal.http.RequestLog;
import dev.gatehouse.issuer.internal.key.KeyRing;
import dev.gatehouse.issuer.internal.key.SigningKeyFile;
import dev.gatehouse.issuer.internal.realm.KeycloakRealm;
import dev.gatehouse.issuer.internal.token.IssuerDirectory;
import dev.gatehouse.issuer.internal.token.ProviderShape;
import dev.gatehouse.issuer.internal.token.RealmShape;
import dev.gatehouse.issuer.internal.token.RefreshTokenStore;
import dev.gatehouse.issuer.internal.token.TokenFactory;
import dev.gatehouse.issuer.internal.token.TokenShape;
import dev.gatehouse.issuer.internal.token.TokenStore;
import dev.gatehouse.issuer.internal.token.UsedIds;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One issuer on a server: makes its parts, wires them together, and gives each route its handler. */
public final class HostedIssuer {
    /** Empty for the server's first issuer, else {@code /name}. */
    public final String path;

    public final String url;

    /** Where its endpoints are published: its address, and a realm's path. */
    public final String base;

    public final EndpointPaths paths;
    public final IssuerUri issuerUri;
    public final IssuerConfig config;
    public final KeyRing keys;
    public final TokenStore tokenStore;
    public final TokenFactory tokenFactory;
    public final FaultInjector faults = new FaultInjector();
    public final RequestLog requestLog = new RequestLog();

    private final RefreshTokenStore refreshTokens;
    private final MetadataHandler metadata;
    private final TokenHandler token;
    private final TokenStatusHandler tokenStatus;
    private final UserInfoHandler userInfo;
    private final SignInHandler signIn;
    private final AuthorizationHandler authorization;
    private final DeviceHandler device;
    private final LogoutHandler logout;
    private final ConsoleHandler console;

    public HostedIssuer(
            String origin,
            String path,
            IssuerConfig config,
            @Nullable SigningKeyFile keyFile,
            IssuerDirectory issuers) {
        this.path = path;
        this.config = config;
        url = origin + path;
        KeycloakRealm realm = config.realm();
        base = realm == null ? url : url + realm.path();
        paths = realm == null ? EndpointPaths.PLAIN : EndpointPaths.OF_KEYCLOAK;
        TokenShape shape = realm == null ? new ProviderShape(config) : new RealmShape(config, realm);
        issuerUri = new IssuerUri(Objects.requireNonNullElse(config.issuerUri(), base), config.tenant());
        keys = new KeyRing(config, path, keyFile);
        tokenStore = new TokenStore(config, keys);
        tokenFactory = new TokenFactory(config, issuerUri, shape, keys, tokenStore);
        refreshTokens = new RefreshTokenStore(config, issuerUri, shape, tokenStore);

        UsedIds usedIds = new UsedIds();
        AssertionVerifier assertions = new AssertionVerifier(config, issuerUri, usedIds);
        ClientAuthenticator clients = new ClientAuthenticator(config, assertions, faults);
        ClientDpopVerifier dpop = new ClientDpopVerifier(config, usedIds);
        AuthorizationCodeGrant codes = new AuthorizationCodeGrant(config, tokenStore);
        DeviceCodeGrant devices = new DeviceCodeGrant(config);
        JwtBearerGrant jwtBearer = new JwtBearerGrant(config, clients, assertions, issuers);
        Map<GrantType, GrantHandler> grants = Map.of(
                GrantType.AUTHORIZATION_CODE, codes,
                GrantType.CLIENT_CREDENTIALS, new ClientCredentialsGrant(),
                GrantType.REFRESH_TOKEN, new RefreshTokenGrant(config, shape, refreshTokens, tokenStore),
                GrantType.PASSWORD, new PasswordGrant(config),
                GrantType.DEVICE_CODE, devices,
                GrantType.TOKEN_EXCHANGE, new TokenExchangeGrant(config, issuers),
                GrantType.JWT_BEARER, jwtBearer);

        SessionCookies sessions = new SessionCookies(url, config, tokenStore);
        TokenResponses responses = new TokenResponses(config, shape, tokenFactory, refreshTokens);
        metadata = new MetadataHandler(config, issuerUri, paths, keys, faults);
        token = new TokenHandler(config.provider(), grants, jwtBearer, clients, dpop, responses);
        tokenStatus = new TokenStatusHandler(config, clients, tokenStore, refreshTokens);
        userInfo = new UserInfoHandler(config, shape, tokenStore, dpop);
        signIn = new SignInHandler(config);
        authorization = new AuthorizationHandler(config, issuerUri, signIn, sessions, codes);
        device = new DeviceHandler(config, clients, devices, signIn);
        logout = new LogoutHandler(config, clients, sessions, tokenStore, refreshTokens);
        console = new ConsoleHandler(path, config, issuerUri, keys, tokenFactory, faults, requestLog, issuers);
    }

    /** Whether a path is its realm's, or one where its provider's SDK would look. */
    boolean alsoAnswersAt(String prefix) {
        if (!prefix.startsWith(path + "/")) {
            return false;
        }
        String rest = prefix.substring(path.length());
        if (config.realm() != null) {
            return rest.equals(config.realm().path());
        }
        return !issuerUri.template().contains(IssuerUri.TENANT)
                && config.provider().isSdkPath(rest);
    }

    /** A switch, not a table of method references, each of which would cost time at start-up. */
    EndpointResponse handle(IssuerRoute route, EndpointRequest request) {
        return switch (route) {
            case DISCOVERY -> metadata.discovery(request);
            case JWKS -> metadata.keySet();
            case TOKEN -> token.answer(request);
            case INTROSPECTION -> tokenStatus.introspect(request);
            case REVOCATION -> tokenStatus.revoke(request);
            case USERINFO -> userInfo.answer(request);
            case DEVICE_AUTHORIZATION -> device.begin(request);
            case AUTHORIZATION -> authorization.answer(request);
            case SIGN_IN -> signIn.submit(request);
            case DEVICE_PAGE -> device.page(request);
            case LOGOUT -> logout.answer(request);
            case STATUS_FRAME -> Pages.frame("status-frame.html", Map.of());
            case SESSION_STATUS -> logout.status(request);
            case COOKIE_FRAME -> Pages.frame("cookie-frame.html", Map.of());
            case CONSOLE -> Pages.console();
            case STYLE -> Pages.asset("style.css", "text/css");
            case ICON -> Pages.asset("icon.svg", "image/svg+xml");
            case CONSOLE_SCRIPT -> Pages.asset("console.js", "text/javascript");
            case FORM_POST_SCRIPT -> Pages.asset("form-post.js", "text/javascript");
            case FRAMES_SCRIPT -> Pages.asset("frames.js", "text/javascript");
            case STATE -> console.state();
            case MINT -> console.mint(request);
            case KEYS -> console.keys(request);
            case OUTAGE -> console.outage(request);
        };
    }

    /** Revokes an access token, or a refresh token's whole session. Returns false if it is not this issuer's. */
    public boolean revoke(String token) {
        return refreshTokens.revoke(token) || tokenStore.revoke(token);
    }

    /** Returns whether there was anything but counts to undo. */
    public boolean reset() {
        requestLog.clear();
        List<Boolean> undone = List.of(faults.reset(), keys.reset(), tokenStore.forgetRevocations());
        return undone.contains(true);
    }
}
