package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.issuer.internal.BoundedStore;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.grant.AuthorizationCodeGrant;
import dev.gatehouse.issuer.internal.grant.TokenRequest;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.FaultInjector;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.http.RequestLog;
import dev.gatehouse.issuer.internal.key.KeyRing;
import dev.gatehouse.issuer.internal.token.ClientSession;
import dev.gatehouse.issuer.internal.token.ProviderShape;
import dev.gatehouse.issuer.internal.token.RefreshTokenStore;
import dev.gatehouse.issuer.internal.token.TokenStore;
import dev.gatehouse.issuer.internal.token.UsedIds;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LimitsTest extends IssuerFixture {
    private static final Caller OPAQUE = Caller.user("alice").opaque();

    private final TestIssuer issuer = issuer();

    @Test
    void theLeastRecentlyUsedOpaqueTokenIsForgotten() {
        String idle = issuer.issue(OPAQUE);
        String busy = issuer.issue(OPAQUE);
        IntStream.range(2, TokenStore.MAX_OPAQUE_TOKENS).forEach(i -> issuer.issue(OPAQUE));
        assertThat(Http.isActive(issuer, busy)).isTrue();

        issuer.issue(OPAQUE);
        issuer.issue(OPAQUE);

        assertThat(Http.isActive(issuer, idle)).isFalse();
        assertThat(Http.isActive(issuer, busy)).isTrue();
    }

    @Test
    void aFullRevocationListRefusesUntilEntriesExpire() {
        Caller brief = OPAQUE.lifetime(Duration.ofMinutes(1));
        IntStream.range(0, TokenStore.MAX_REVOCATIONS).forEach(i -> issuer.revoke(issuer.issue(brief)));
        String token = issuer.issue(OPAQUE);

        assertThatIllegalStateException()
                .isThrownBy(() -> issuer.revoke(token))
                .withMessageContaining("10000 revocations");
        Http.post(issuer, "/revoke", "client_id", "x", "token", token)
                .isRefused(503, "temporarily_unavailable", "10000");
        clock.advance(Duration.ofMinutes(1));
        issuer.revoke(token);
        assertThat(Http.isActive(issuer, token)).isFalse();
    }

    @Test
    void theOldestCodeRefreshTokenAndUsedIdAreForgotten() {
        IssuerConfig config = new IssuerBuilder().build();
        TokenStore tokenStore = new TokenStore(config, new KeyRing(config, "", null));
        AuthorizationCodeGrant codes = new AuthorizationCodeGrant(config, tokenStore);
        RefreshTokenStore refreshTokens =
                new RefreshTokenStore(config, new IssuerUri("issuer", null), new ProviderShape(config), tokenStore);
        UsedIds usedIds = new UsedIds();
        ClientSession session = new ClientSession("id", "web", OPAQUE, 0, null);
        RegisteredClient web = RegisteredClient.unlisted("web", "secret");
        String code = codes.issue(session, null, null);
        String refreshToken = refreshTokens.issue(session, web, null);
        assertThat(usedIds.isFirstUse("first")).isTrue();

        IntStream.range(0, BoundedStore.MAX_PENDING).forEach(i -> codes.issue(session, null, null));
        IntStream.range(0, RefreshTokenStore.MAX_TOKENS).forEach(i -> refreshTokens.issue(session, web, null));
        IntStream.range(0, UsedIds.MAX_IDS).forEach(i -> usedIds.isFirstUse("id " + i));

        TokenRequest request = new TokenRequest(Provider.PLAIN, null, web, Parameters.ofForm("code=" + code), null);
        assertThatThrownBy(() -> codes.redeem(request)).hasMessageContaining("unknown");
        assertThat(refreshTokens.find(refreshToken)).isNull();
        assertThat(usedIds.isFirstUse("first")).isTrue();
    }

    @Test
    void theOldestHeldRequestIsDropped() {
        FaultInjector faults = new FaultInjector();
        faults.begin(Fault.HANG);

        List<CompletableFuture<Boolean>> turns =
                Stream.generate(faults::hold).limit(FaultInjector.MAX_HELD + 1).toList();

        assertThat(turns.get(0)).isCompletedWithValue(false);
        assertThat(turns.get(1)).isNotDone();
    }

    @Test
    void theOldestKeyIsWithdrawn() throws Exception {
        String token = issuer.issue(Caller.user("alice"));

        IntStream.range(0, KeyRing.MAX_KEYS).forEach(i -> issuer.rotateKey());

        assertThat(Http.keys(issuer).size()).isEqualTo(KeyRing.MAX_KEYS);
        assertThat(Signatures.verify(issuer, token)).isFalse();
    }

    @Test
    void theConsoleKeepsTheLatestRequests() {
        IntStream.range(0, RequestLog.MAX_RECENT + 1).forEach(i -> Http.get(issuer, i == 0 ? "/userinfo" : "/jwks"));

        Map<String, Object> state = Http.get(issuer, "/console/state").json();
        assertThat((List<?>) state.get("requests")).hasSize(RequestLog.MAX_RECENT);
        assertThat(state.toString()).doesNotContain("userinfo");
    }

    @Test
    void longBodiesAndParametersAreRefused() {
        Http.post(issuer, "/introspect", "token", "x".repeat(EndpointRequest.MAX_BODY_BYTES))
                .isRefused(413, "invalid_request", "larger than");
        Http.post(issuer, "/introspect", "client_id", "x".repeat(Parameters.MAX_LENGTH + 1))
                .isRefused(400, "invalid_request", "longer than");
        String claims = "{\\\"a\\\":\\\"" + "x".repeat(Parameters.MAX_LENGTH) + "\\\"}";
        Http.send(Http.withJson(issuer, "/console/mint", "{\"subject\":\"al\",\"claims\":\"" + claims + "\"}"))
                .isRefused(400, "invalid_request", "claims is longer than");
        assertThat(Http.isActive(issuer, issuer.issue(Caller.user("alice").claim("big", "x".repeat(100_000)))))
                .isTrue();
    }
}
