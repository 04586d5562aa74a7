package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.ResourceOwnerPasswordCredentialsGrant;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenIntrospectionRequest;
import com.nimbusds.oauth2.sdk.TokenIntrospectionResponse;
import com.nimbusds.oauth2.sdk.TokenIntrospectionSuccessResponse;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.TokenRevocationRequest;
import com.nimbusds.oauth2.sdk.as.AuthorizationServerMetadata;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.device.DeviceAuthorizationRequest;
import com.nimbusds.oauth2.sdk.device.DeviceAuthorizationResponse;
import com.nimbusds.oauth2.sdk.device.DeviceAuthorizationSuccessResponse;
import com.nimbusds.oauth2.sdk.device.DeviceCodeGrant;
import com.nimbusds.oauth2.sdk.dpop.DefaultDPoPProofFactory;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.id.Audience;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.token.AccessToken;
import com.nimbusds.oauth2.sdk.token.AccessTokenType;
import com.nimbusds.oauth2.sdk.token.Token;
import com.nimbusds.oauth2.sdk.token.TokenTypeURI;
import com.nimbusds.oauth2.sdk.tokenexchange.TokenExchangeGrant;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.AuthenticationResponseParser;
import com.nimbusds.openid.connect.sdk.AuthenticationSuccessResponse;
import com.nimbusds.openid.connect.sdk.LogoutRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.Prompt;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import com.nimbusds.openid.connect.sdk.UserInfoResponse;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.AccessTokenValidator;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Every flow, driven by the Nimbus OAuth 2.0 SDK, which parses and validates each answer strictly. */
class StrictClientTest extends IssuerFixture {
    private static final URI CALLBACK = URI.create("https://app.example.com/callback?from=test");
    private static final ClientID WEB = new ClientID("web app:1");
    private static final Secret SECRET = new Secret("p+ss w%rd:é");
    private static final ClientSecretBasic BASIC = new ClientSecretBasic(WEB, SECRET);

    private TestIssuer issuer;
    private OIDCProviderMetadata provider;

    @BeforeEach
    void discover() throws Exception {
        issuer = issuer(builder -> builder.client(
                        WEB.getValue(),
                        client -> client.secret(SECRET.getValue()).redirectUris(CALLBACK.toString()))
                .caller(Caller.user("alice")
                        .roles("author")
                        .claim("name", "Alice")
                        .claim("email", "alice@example.com")
                        .claim("team", "blue")));
        provider = OIDCProviderMetadata.resolve(new Issuer(issuer.issuerUri()));
    }

    @Test
    void bothDiscoveryDocumentsAgree() throws Exception {
        AuthorizationServerMetadata oauth = AuthorizationServerMetadata.resolve(new Issuer(issuer.issuerUri()));

        assertThat(oauth.getTokenEndpointURI())
                .isEqualTo(provider.getTokenEndpointURI())
                .isEqualTo(issuer.tokenUri());
        assertThat(oauth.getJWKSetURI()).isEqualTo(issuer.jwkSetUri());
        assertThat(oauth.getIntrospectionEndpointURI()).isEqualTo(issuer.introspectionUri());
        assertThat(oauth.getGrantTypes()).hasSize(7);
        assertThat(issuer.calls(TestIssuer.Endpoint.DISCOVERY)).isEqualTo(2);
    }

    @Test
    void signsInRefreshesAndSignsOut() throws Exception {
        CodeVerifier verifier = new CodeVerifier();
        State state = new State("a b&c=+");
        Nonce nonce = new Nonce();
        HTTPRequest authorize = new AuthenticationRequest.Builder(
                        ResponseType.CODE, new Scope("openid", "profile", "read:posts"), WEB, CALLBACK)
                .endpointURI(provider.getAuthorizationEndpointURI())
                .codeChallenge(verifier, CodeChallengeMethod.S256)
                .state(state)
                .nonce(nonce)
                .prompt(new Prompt(Prompt.Type.NONE))
                .loginHint("alice")
                .build()
                .toHTTPRequest();
        AuthenticationSuccessResponse back =
                AuthenticationResponseParser.parse(location(authorize)).toSuccessResponse();
        assertThat(back.getState()).isEqualTo(state);
        assertThat(back.getIssuer()).isEqualTo(provider.getIssuer());

        OIDCTokens first = tokens(new AuthorizationCodeGrant(back.getAuthorizationCode(), CALLBACK, verifier), null);
        IDTokenClaimsSet identity = validate(first, nonce);
        assertThat(identity.toJSONObject())
                .containsEntry("sub", "alice")
                .containsEntry("name", "Alice")
                .doesNotContainKey("email");
        assertThat(userInfo(first.getAccessToken())
                        .toSuccessResponse()
                        .getUserInfo()
                        .toJSONObject())
                .isEqualTo(Map.of(
                        "sub",
                        "alice",
                        "name",
                        "Alice",
                        "preferred_username",
                        "alice",
                        "team",
                        "blue",
                        "roles",
                        List.of("author")));

        OIDCTokens second = tokens(new RefreshTokenGrant(first.getRefreshToken()), null);
        assertThat(second.getRefreshToken()).isNotEqualTo(first.getRefreshToken());
        assertThat(validate(second, null).getAuthenticationTime()).isEqualTo(identity.getAuthenticationTime());
        assertThat(introspect(second.getAccessToken()).getScope())
                .isEqualTo(new Scope("openid", "profile", "read:posts"));

        URI after = location(
                new LogoutRequest(provider.getEndSessionEndpointURI(), second.getIDToken(), CALLBACK, new State("bye"))
                        .toHTTPRequest());
        assertThat(after).hasToString(CALLBACK + "&state=bye");
        assertThat(introspect(first.getAccessToken()).isActive()).isFalse();
        assertThat(userInfo(second.getAccessToken())
                        .toErrorResponse()
                        .getErrorObject()
                        .getCode())
                .isEqualTo("invalid_token");
        assertThat(error(new RefreshTokenGrant(second.getRefreshToken()))).isEqualTo("invalid_grant");
    }

    @Test
    void clientCredentialsInTheForm() throws Exception {
        TokenRequest request = new TokenRequest(
                provider.getTokenEndpointURI(),
                new ClientSecretPost(WEB, SECRET),
                new ClientCredentialsGrant(),
                new Scope("read"));
        var tokens = TokenResponse.parse(request.toHTTPRequest().send())
                .toSuccessResponse()
                .getTokens();

        assertThat(tokens.getRefreshToken()).isNull();
        assertThat(tokens.getAccessToken().getLifetime()).isEqualTo(3600);
        assertThat(introspect(tokens.getAccessToken()).getClientID()).isEqualTo(WEB);
    }

    @Test
    void revokingARefreshTokenEndsItsAccessTokens() throws Exception {
        OIDCTokens tokens = password("read");
        assertThat(introspect(tokens.getAccessToken()).getStringParameter("team"))
                .isEqualTo("blue");
        assertThat(introspect(tokens.getRefreshToken()).getStringParameter("token_type"))
                .isEqualTo("refresh_token");

        new TokenRevocationRequest(provider.getRevocationEndpointURI(), BASIC, tokens.getRefreshToken())
                .toHTTPRequest()
                .send()
                .ensureStatusCode(200);

        assertThat(introspect(tokens.getAccessToken()).isActive()).isFalse();
        assertThat(introspect(tokens.getRefreshToken()).isActive()).isFalse();
    }

    @Test
    void deviceFlow() throws Exception {
        HTTPRequest begin = new DeviceAuthorizationRequest.Builder(BASIC)
                .endpointURI(provider.getDeviceAuthorizationEndpointURI())
                .scope(new Scope("openid"))
                .build()
                .toHTTPRequest();
        DeviceAuthorizationSuccessResponse device =
                DeviceAuthorizationResponse.parse(begin.send()).toSuccessResponse();
        DeviceCodeGrant grant = new DeviceCodeGrant(device.getDeviceCode());
        assertThat(error(grant)).isEqualTo("authorization_pending");

        String ticket = Http.get(
                        issuer, "/device", "user_code", device.getUserCode().getValue())
                .ticket();
        Http.post(issuer, "/sign-in", "ticket", ticket, "subject", "bob");

        assertThat(validate(tokens(grant, null), null).getSubject().getValue()).isEqualTo("bob");
        assertThat(error(grant)).isEqualTo("invalid_grant");
    }

    @Test
    void tokenExchange() throws Exception {
        AccessToken subject = password("read write").getAccessToken();
        AccessToken actor = tokens(new ClientCredentialsGrant(), null).getAccessToken();
        TokenExchangeGrant grant = new TokenExchangeGrant(
                subject,
                TokenTypeURI.ACCESS_TOKEN,
                actor,
                TokenTypeURI.ACCESS_TOKEN,
                null,
                List.of(new Audience("billing-api")));

        AccessToken exchanged = tokens(grant, new Scope("read")).getAccessToken();

        assertThat(exchanged.getIssuedTokenType()).isEqualTo(TokenTypeURI.ACCESS_TOKEN);
        assertThat(Http.claims(exchanged.getValue()))
                .containsAllEntriesOf(Map.of(
                        "sub",
                        "alice",
                        "aud",
                        "billing-api",
                        "scope",
                        "read",
                        "team",
                        "blue",
                        "roles",
                        List.of("author")))
                .containsEntry("act", Map.of("sub", WEB.getValue()));
    }

    @Test
    void dpopBindsTheToken() throws Exception {
        ECKey key = new ECKeyGenerator(Curve.P_256).generate();
        DefaultDPoPProofFactory proofs = new DefaultDPoPProofFactory(key, JWSAlgorithm.ES256);
        HTTPRequest request =
                request(new ResourceOwnerPasswordCredentialsGrant("alice", new Secret("any")), new Scope("openid"));
        request.setDPoP(proofs.createDPoPJWT("POST", provider.getTokenEndpointURI()));
        AccessToken token = TokenResponse.parse(request.send())
                .toSuccessResponse()
                .getTokens()
                .getAccessToken();

        assertThat(token.getType()).isEqualTo(AccessTokenType.DPOP);
        assertThat(introspect(token).getJWKThumbprintConfirmation().getValue()).isEqualTo(key.computeThumbprint());
        assertThat(userInfo(token).indicatesSuccess()).isFalse();
        HTTPRequest proven = new UserInfoRequest(provider.getUserInfoEndpointURI(), token).toHTTPRequest();
        proven.setDPoP(proofs.createDPoPJWT("GET", provider.getUserInfoEndpointURI(), token));
        assertThat(UserInfoResponse.parse(proven.send()).indicatesSuccess()).isTrue();
    }

    private OIDCTokens password(String scope) throws Exception {
        return tokens(new ResourceOwnerPasswordCredentialsGrant("alice", new Secret("any")), Scope.parse(scope));
    }

    private HTTPRequest request(AuthorizationGrant grant, Scope scope) {
        return new TokenRequest(provider.getTokenEndpointURI(), BASIC, grant, scope).toHTTPRequest();
    }

    private OIDCTokens tokens(AuthorizationGrant grant, Scope scope) throws Exception {
        return ((OIDCTokenResponse)
                        OIDCTokenResponseParser.parse(request(grant, scope).send()))
                .getOIDCTokens();
    }

    private String error(AuthorizationGrant grant) throws Exception {
        return TokenResponse.parse(request(grant, null).send())
                .toErrorResponse()
                .getErrorObject()
                .getCode();
    }

    private IDTokenClaimsSet validate(OIDCTokens tokens, Nonce nonce) throws Exception {
        IDTokenClaimsSet claims = new IDTokenValidator(
                        provider.getIssuer(),
                        WEB,
                        JWSAlgorithm.ES256,
                        provider.getJWKSetURI().toURL())
                .validate(tokens.getIDToken(), nonce);
        AccessTokenValidator.validate(tokens.getAccessToken(), JWSAlgorithm.ES256, claims.getAccessTokenHash());
        return claims;
    }

    private TokenIntrospectionSuccessResponse introspect(Token token) throws Exception {
        HTTPRequest request =
                new TokenIntrospectionRequest(provider.getIntrospectionEndpointURI(), BASIC, token).toHTTPRequest();
        return TokenIntrospectionResponse.parse(request.send()).toSuccessResponse();
    }

    private UserInfoResponse userInfo(AccessToken token) throws Exception {
        return UserInfoResponse.parse(new UserInfoRequest(provider.getUserInfoEndpointURI(), token)
                .toHTTPRequest()
                .send());
    }

    private static URI location(HTTPRequest request) throws Exception {
        request.setFollowRedirects(false);
        return request.send().getLocation();
    }
}
