package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Http.Answer;
import dev.gatehouse.issuer.internal.grant.DeviceCodeGrant;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TokenEndpointTest extends IssuerFixture {
    private static final String DEVICE_CODE = "urn:ietf:params:oauth:grant-type:device_code";

    private final TestIssuer issuer = issuer(builder -> builder.client("api", "api-secret")
            .client(
                    "batch",
                    client -> client.secret("s")
                            .grants("client_credentials")
                            .scopes("read")
                            .audience("a", "b")
                            .roles("robot"))
            .client("spa", client -> {})
            .client("tv", client -> client.grants("device_code"))
            .caller(Caller.user("alice"), "wonderland"));

    @Test
    void anIssuerWithNoListTakesAnyClientAndAuth0sJsonBody() {
        Answer answer = Http.send(Http.withJson(issuer(), "/oauth/token", """
                {"grant_type": "client_credentials", "client_id": "any", "client_secret": "x", "audience": "orders", "scope": "a b"}"""));

        assertThat(answer.accessClaims())
                .containsAllEntriesOf(Map.of("sub", "any", "client_id", "any", "aud", "orders", "scope", "a b"));
        assertThat(answer.json()).containsOnlyKeys("access_token", "token_type", "expires_in", "scope");
        assertThat(answer.header("Cache-Control")).isEqualTo("no-store");
    }

    @Test
    void aListedClientGetsItsOwnSettings() {
        assertThat(token("grant_type=client_credentials&client_id=batch&client_secret=s")
                        .accessClaims())
                .containsAllEntriesOf(Map.of("scope", "read", "aud", List.of("a", "b"), "roles", List.of("robot")));
    }

    @Test
    void anIssuerCanMakeEveryAccessTokenOpaque() {
        TestIssuer opaque = issuer(TestIssuer.Builder::opaque);
        String token = Http.post(opaque, "/token", "grant_type", "client_credentials", "client_id", "any")
                .text("access_token");

        assertThat(token).doesNotContain(".");
        assertThat(Http.introspect(opaque, token)).containsEntry("client_id", "any");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            client_id=api&client_secret=api-secret,                                  400, invalid_request,        grant_type is missing
            grant_type=implicit&client_id=spa,                                       400, unsupported_grant_type, implicit
            grant_type=password&grant_type=password&client_id=spa,                   400, invalid_request,        more than once
            grant_type=password&client_id=%zz,                                       400, invalid_request,        hexadecimal
            grant_type=client_credentials,                                           401, invalid_client,         No client
            grant_type=client_credentials&client_id=nobody&client_secret=x,          401, invalid_client,         not listed
            grant_type=client_credentials&client_id=batch,                           401, invalid_client,         missing or wrong
            grant_type=client_credentials&client_id=batch&client_secret=x,           401, invalid_client,         missing or wrong
            grant_type=client_credentials&client_id=spa&client_secret=x,             401, invalid_client,         is public
            grant_type=client_credentials&client_id=spa&client_assertion=x,          401, invalid_client,         assertion_type
            grant_type=client_credentials&client_id=spa,                             400, unauthorized_client,    public client
            grant_type=password&client_id=batch&client_secret=s,                     400, unauthorized_client,    password
            grant_type=client_credentials&client_id=batch&client_secret=s&scope=all, 400, invalid_scope,          all
            grant_type=client_credentials&client_id=batch&client_secret=s&resource=c, 400, invalid_target,        audience c
            grant_type=password&client_id=spa&scope=%22,                             400, invalid_scope,          printable
            grant_type=password&client_id=spa&username=alice&password=wrong,         400, invalid_grant,          is wrong
            grant_type=password&client_id=spa&username=bob&password=wonderland,      400, invalid_grant,          is wrong
            grant_type=refresh_token&client_id=spa&refresh_token=x,                  400, invalid_grant,          unknown
            grant_type=authorization_code&client_id=spa&code=x,                      400, invalid_grant,          unknown
            """)
    void wrongRequestsGetStandardErrors(String form, int status, String error, String reason) {
        token(form).isRefused(status, error, reason);
    }

    @Test
    void basicCredentialsMustBeWellFormedAndAlone() {
        String good = Base64.getEncoder().encodeToString("batch:s".getBytes(UTF_8));

        assertThat(withBasic("basic " + good).status()).isEqualTo(200);
        withBasic("Basic " + good, "client_secret", "s").isRefused(400, "invalid_request", "not both");
        withBasic("Basic " + good, "client_id", "api").isRefused(400, "invalid_request", "not both");
        withBasic("Basic !!").isRefused(401, "invalid_client", "Base64");
        assertThat(withBasic("Basic YmF0Y2g=").header("WWW-Authenticate")).startsWith("Basic realm=");
    }

    @Test
    void bodiesMustBeWhatTheyClaim() {
        Http.send(Http.withJson(issuer, "/token", "[1]")).isRefused(400, "invalid_request", "not a JSON object");
        Http.send(Http.to(issuer, "/token").POST(BodyPublishers.ofString("a=b")))
                .isRefused(400, "invalid_request", "Content-Type");
        Http.get(issuer, "/token").isRefused(405, "invalid_request", "POST");
    }

    @Test
    void aRefreshTokenUsedTwiceEndsItsSession() {
        String first = signIn().text("refresh_token");
        Answer second = refresh(first, "");

        refresh(first, "").isRefused(400, "invalid_grant", "already used");

        refresh(second.text("refresh_token"), "").isRefused(400, "invalid_grant", "revoked");
        assertThat(Http.isActive(issuer, second.text("access_token"))).isFalse();
    }

    @Test
    void racingRefreshesHaveOneWinner() {
        String token = signIn().text("refresh_token");
        List<CompletableFuture<Answer>> race = Stream.generate(() -> Http.begin(Http.withForm(
                        issuer, "/token", "grant_type", "refresh_token", "client_id", "spa", "refresh_token", token)))
                .limit(10)
                .toList();

        assertThat(race)
                .map(answer -> answer.join().status())
                .containsOnlyOnce(200)
                .containsOnly(200, 400);
    }

    @Test
    void aRefreshNarrowsOneTokenAndNeverWidens() {
        String first = signIn().text("refresh_token");
        refresh(first, "delete").isRefused(400, "invalid_scope", "cannot add");
        token("grant_type=refresh_token&client_id=api&client_secret=api-secret&refresh_token=" + first)
                .isRefused(400, "invalid_grant", "another client");

        Answer narrow = refresh(first, "read");
        Answer whole = refresh(narrow.text("refresh_token"), "");

        assertThat(narrow.accessClaims()).containsEntry("scope", "read");
        assertThat(whole.accessClaims()).containsEntry("scope", "read write");
        clock.advance(Duration.ofDays(30));
        refresh(whole.text("refresh_token"), "").isRefused(400, "invalid_grant", "expired");
    }

    @Test
    void aRefreshMayNameAnAudienceOfItsClientForOneToken() {
        TestIssuer limited = issuer(builder -> builder.client("spa", client -> client.audience("a", "b")));
        Answer signIn = Http.post(
                limited, "/token", "grant_type", "password", "client_id", "spa", "username", "a", "password", "x");
        String token = signIn.text("refresh_token");

        Http.refresh(limited, token, "resource", "c").isRefused(400, "invalid_target", "audience c");
        Answer narrow = Http.refresh(limited, token, "resource", "b");

        assertThat(narrow.accessClaims()).containsEntry("aud", "b");
        assertThat(Http.refresh(limited, narrow.text("refresh_token")).accessClaims())
                .containsEntry("aud", List.of("a", "b"));
    }

    @ParameterizedTest
    @ValueSource(strings = {" ", "\u0001"})
    void aRevokedTokenStaysSoWithPadding(String padding) {
        String token = signIn().text("access_token");
        issuer.revoke(token);

        assertThat(Http.isActive(issuer, padding + token)).isFalse();
    }

    @Test
    void anEventsClaimAloneMakesNoLogoutToken() {
        Caller alice = Caller.user("alice");

        assertThat(Http.isActive(issuer, issuer.issue(alice.claim("events", List.of("fair")))))
                .isTrue();
        assertThat(Http.isActive(issuer, issuer.logoutToken(alice))).isFalse();
    }

    @Test
    void onlyItsOwnClientRevokesATokenAndOnlyAConfidentialOneIntrospects() {
        String token = signIn().text("access_token");

        Http.post(issuer, "/introspect", "client_id", "spa", "token", token).isRefused(401, "invalid_client", "public");
        Http.post(issuer, "/revoke", "client_id", "tv", "token", token)
                .isRefused(400, "unauthorized_client", "another client");
        assertThat(Http.isActive(issuer, token)).isTrue();
        assertThat(Http.post(issuer, "/revoke", "client_id", "spa", "token", "unknown")
                        .status())
                .isEqualTo(200);
        assertThat(Http.post(issuer, "/revoke", "client_id", "spa", "token", token)
                        .status())
                .isEqualTo(200);
        assertThat(Http.isActive(issuer, token)).isFalse();
    }

    @Test
    void userInfoRefusesAsAnApiDoes() {
        assertThat(Http.get(issuer, "/userinfo").header("WWW-Authenticate")).isEqualTo("Bearer");
        Http.post(issuer, "/userinfo", "access_token", "nonsense").isRefused(401, "invalid_token", "unknown");
        Http.post(issuer, "/userinfo", "access_token", signIn().text("access_token"))
                .isRefused(403, "insufficient_scope", "openid");
        String bound = issuer.issue(Caller.user("alice").scopes("openid").boundTo(DpopKey.generate()));
        Http.post(issuer, "/userinfo", "access_token", bound).isRefused(401, "invalid_token", "needs a proof");
    }

    @Test
    void aDeviceMustWaitItsTurnAndCanBeRefusedOrExpire() {
        Answer device = Http.post(issuer, "/device_authorization", "client_id", "tv");
        poll(device, "spa").isRefused(400, "invalid_grant", "another client");
        poll(device, "tv").isRefused(400, "authorization_pending", "");
        poll(device, "tv").isRefused(400, "slow_down", "10 seconds");
        clock.advance(Duration.ofSeconds(10));
        poll(device, "tv").isRefused(400, "authorization_pending", "");

        String typed = device.text("user_code").toLowerCase(Locale.ROOT).replace('-', ' ');
        Http.post(
                issuer,
                "/sign-in",
                "ticket",
                Http.get(issuer, "/device", "user_code", typed).ticket(),
                "cancel",
                "true");
        poll(device, "tv").isRefused(400, "access_denied", "");
        assertThat(Http.get(issuer, "/device", "user_code", typed).status()).isEqualTo(400);

        clock.advance(DeviceCodeGrant.LIFETIME);
        poll(device, "tv").isRefused(400, "expired_token", "");
    }

    @Test
    void dpopProofsAreCheckedAndBindAPublicClientsRefreshToken() {
        DpopKey key = DpopKey.generate();
        String uri = issuer.tokenUri().toString();
        String[] signIn = {"grant_type", "password", "client_id", "spa", "username", "alice", "password", "wonderland"};
        String proof = key.proof("POST", uri, null, clock.instant());
        String refreshToken = withProof(proof, signIn).text("refresh_token");

        withProof(proof, signIn).isRefused(400, "invalid_dpop_proof", "new jti");
        withProof(key.proof("GET", uri, null), signIn).isRefused(400, "invalid_dpop_proof", "htm");
        withProof(key.proof("POST", uri + "x", null), signIn).isRefused(400, "invalid_dpop_proof", "htu");
        withProof(key.proof("POST", uri, null, clock.instant().minusSeconds(61)), signIn)
                .isRefused(400, "invalid_dpop_proof", "iat");
        withProof(proof.substring(0, proof.lastIndexOf('.')) + "." + "B".repeat(86), signIn)
                .isRefused(400, "invalid_dpop_proof", "not signed");
        withProof(issuer.issue(Caller.user("alice")), signIn).isRefused(400, "invalid_dpop_proof", "typ");

        String[] refresh = {"grant_type", "refresh_token", "client_id", "spa", "refresh_token", refreshToken};
        withProof(DpopKey.generate().proof("POST", uri, null), refresh).isRefused(400, "invalid_grant", "bound to");
        assertThat(withProof(key.proof("POST", uri, null), refresh).text("token_type"))
                .isEqualTo("DPoP");
    }

    private Answer token(String form) {
        return Http.send(Http.withForm(issuer, "/token").POST(BodyPublishers.ofString(form)));
    }

    private Answer signIn() {
        return token("grant_type=password&client_id=spa&username=alice&password=wonderland&scope=read+write");
    }

    private Answer refresh(String token, String scope) {
        return Http.refresh(issuer, token, "scope", scope);
    }

    private Answer poll(Answer device, String client) {
        return Http.post(
                issuer,
                "/token",
                "grant_type",
                DEVICE_CODE,
                "client_id",
                client,
                "device_code",
                device.text("device_code"));
    }

    private Answer withBasic(String header, String... more) {
        String[] form = Stream.concat(Stream.of("grant_type", "client_credentials"), Stream.of(more))
                .toArray(String[]::new);
        return Http.send(Http.withForm(issuer, "/token", form).header("Authorization", header));
    }

    private Answer withProof(String proof, String... form) {
        return Http.send(Http.withForm(issuer, "/token", form).header("DPoP", proof));
    }
}
