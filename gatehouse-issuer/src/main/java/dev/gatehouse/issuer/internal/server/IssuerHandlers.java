package dev.gatehouse.issuer.internal.server;

import dev.gatehouse.issuer.internal.config.GrantType;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.endpoint.AuthorizationHandler;
import dev.gatehouse.issuer.internal.endpoint.ConsoleHandler;
import dev.gatehouse.issuer.internal.endpoint.DeviceHandler;
import dev.gatehouse.issuer.internal.endpoint.LogoutHandler;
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
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.FaultInjector;
import dev.gatehouse.issuer.internal.http.RequestLog;
import dev.gatehouse.issuer.internal.key.KeyRing;
import dev.gatehouse.issuer.internal.token.IssuerDirectory;
import dev.gatehouse.issuer.internal.token.RefreshTokenStore;
import dev.gatehouse.issuer.internal.token.TokenFactory;
import dev.gatehouse.issuer.internal.token.TokenShape;
import dev.gatehouse.issuer.internal.token.TokenStore;
import dev.gatehouse.issuer.internal.token.UsedIds;
import java.util.Map;

/** Wires the grants and endpoints of one issuer, and gives each route its handler. */
final class IssuerHandlers {
    private final TokenHandler token;
    private final TokenStatusHandler tokenStatus;
    private final UserInfoHandler userInfo;
    private final SignInHandler signIn;
    private final AuthorizationHandler authorization;
    private final DeviceHandler device;
    private final LogoutHandler logout;
    private final ConsoleHandler console;

    /** The state that an issuer has from its start, which its handlers work on. */
    record Parts(
            String path,
            String url,
            IssuerConfig config,
            IssuerUri issuerUri,
            TokenShape shape,
            KeyRing keys,
            TokenStore tokenStore,
            TokenFactory tokenFactory,
            RefreshTokenStore refreshTokens,
            FaultInjector faults,
            RequestLog requestLog,
            IssuerDirectory issuers) {}

    IssuerHandlers(Parts parts) {
        IssuerConfig config = parts.config;
        TokenStore tokenStore = parts.tokenStore;
        RefreshTokenStore refreshTokens = parts.refreshTokens;
        UsedIds usedIds = new UsedIds();
        AssertionVerifier assertions = new AssertionVerifier(config, parts.issuerUri, usedIds);
        ClientAuthenticator clients = new ClientAuthenticator(config, assertions, parts.faults);
        ClientDpopVerifier dpop = new ClientDpopVerifier(config, usedIds);
        AuthorizationCodeGrant codes = new AuthorizationCodeGrant(config, tokenStore);
        DeviceCodeGrant devices = new DeviceCodeGrant(config);
        JwtBearerGrant jwtBearer = new JwtBearerGrant(config, clients, assertions, parts.issuers);
        Map<GrantType, GrantHandler> grants = Map.of(
                GrantType.AUTHORIZATION_CODE, codes,
                GrantType.CLIENT_CREDENTIALS, new ClientCredentialsGrant(),
                GrantType.REFRESH_TOKEN, new RefreshTokenGrant(config, parts.shape, refreshTokens, tokenStore),
                GrantType.PASSWORD, new PasswordGrant(config),
                GrantType.DEVICE_CODE, devices,
                GrantType.TOKEN_EXCHANGE, new TokenExchangeGrant(config, parts.issuers),
                GrantType.JWT_BEARER, jwtBearer);

        SessionCookies sessions = new SessionCookies(parts.url, config, tokenStore);
        TokenResponses responses = new TokenResponses(config, parts.shape, parts.tokenFactory, refreshTokens);

        token = new TokenHandler(config.provider(), grants, jwtBearer, clients, dpop, responses);
        tokenStatus = new TokenStatusHandler(config, clients, tokenStore, refreshTokens);
        userInfo = new UserInfoHandler(config, parts.shape, tokenStore, dpop);
        signIn = new SignInHandler(config);
        authorization = new AuthorizationHandler(config, parts.issuerUri, signIn, sessions, codes);
        device = new DeviceHandler(config, clients, devices, signIn);
        logout = new LogoutHandler(config, clients, sessions, tokenStore, refreshTokens);
        console = new ConsoleHandler(
                parts.path,
                config,
                parts.issuerUri,
                parts.keys,
                parts.tokenFactory,
                parts.faults,
                parts.requestLog,
                parts.issuers);
    }

    /** A switch, not a table of method references, each of which would cost time at start-up. */
    EndpointResponse handle(IssuerRoute route, EndpointRequest request) {
        return switch (route) {
            case DISCOVERY, JWKS -> throw new IllegalStateException(route + " is served by the issuer itself");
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
}
