package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
        IntStream.range(2, Ledger.MAX_OPAQUE_TOKENS).forEach(i -> issuer.issue(OPAQUE));
        assertThat(Http.isActive(issuer, busy)).isTrue();

        issuer.issue(OPAQUE);
        issuer.issue(OPAQUE);

        assertThat(Http.isActive(issuer, idle)).isFalse();
        assertThat(Http.isActive(issuer, busy)).isTrue();
    }

    @Test
    void aFullRevocationListRefusesUntilEntriesExpire() {
        Caller brief = OPAQUE.lifetime(Duration.ofMinutes(1));
        IntStream.range(0, Ledger.MAX_REVOCATIONS).forEach(i -> issuer.revoke(issuer.issue(brief)));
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
        Realm realm = new Realm("http://127.0.0.1", "", new Settings().frozen(), List.of());
        Session session = new Session("id", "web", OPAQUE, null);
        String code = realm.codes.issue(session, null, null);
        String refreshToken = realm.refreshTokens.issue(session, null);
        assertThat(realm.isFirstUse("first")).isTrue();

        IntStream.range(0, BoundedStore.MAX_PENDING).forEach(i -> realm.codes.issue(session, null, null));
        IntStream.range(0, RefreshTokens.MAX_TOKENS).forEach(i -> realm.refreshTokens.issue(session, null));
        IntStream.range(0, Realm.MAX_USED_IDS).forEach(i -> realm.isFirstUse("id " + i));

        Request request = new Request(null, realm, "", "", null);
        assertThatThrownBy(() -> realm.codes.redeem(
                        request, Client.unlisted("web", "secret"), Parameters.ofForm("code=" + code)))
                .hasMessageContaining("unknown");
        assertThat(realm.refreshTokens.find(refreshToken)).isNull();
        assertThat(realm.isFirstUse("first")).isTrue();
    }

    @Test
    void theOldestHeldRequestIsDropped() {
        Outage outage = new Outage();
        outage.begin(Fault.HANG);

        List<CompletableFuture<Boolean>> turns =
                Stream.generate(outage::hold).limit(Outage.MAX_HELD + 1).toList();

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
        IntStream.range(0, Traffic.MAX_RECENT + 1).forEach(i -> Http.get(issuer, i == 0 ? "/userinfo" : "/jwks"));

        Map<String, Object> state = Http.get(issuer, "/console/state").json();
        assertThat((List<?>) state.get("requests")).hasSize(Traffic.MAX_RECENT);
        assertThat(state.toString()).doesNotContain("userinfo");
    }

    @Test
    void longBodiesAndParametersAreRefused() {
        Http.post(issuer, "/introspect", "token", "x".repeat(Request.MAX_BODY_BYTES))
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
