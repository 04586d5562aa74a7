package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.DpopKey;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import dev.gatehouse.spring.internal.testsupport.TokenLocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;

class TokenSourcesTest extends Deployed {
    private static final String PROXY = "Cf-Access-Jwt-Assertion";
    private static final String REFUSED = "403 cross_origin_refused";

    private Answer withCookie(String request, String... headers) {
        return app.send(
                request,
                Stream.concat(Stream.of("Cookie", "access_token=" + token), Stream.of(headers))
                        .toArray(String[]::new));
    }

    @Test
    void sourcesAreTriedInOrderAfterTheAuthorizationHeader() {
        String bob = ISSUER.issue(Caller.user("bob"));

        assertThat(withCookie("GET /me").name()).isEqualTo("alice");
        assertThat(withCookie("GET /me", "Authorization", "Bearer " + bob).name())
                .isEqualTo("bob");
        assertThat(withCookie("GET /me", PROXY, bob).name()).isEqualTo("alice");
        assertThat(app.send("GET /me", "Cookie", "access_token=", PROXY, "Bearer " + bob)
                        .name())
                .isEqualTo("bob");
        assertThat(app.send("GET /me", "Cookie", "a=b; access_token=\"" + bob + "\"")
                        .name())
                .isEqualTo("bob");
        assertThat(app.send("GET /me", "Cookie", "access_token=bad", PROXY, bob).outcome())
                .as("a bad token does not fall through")
                .isEqualTo("401 token_malformed");
        assertThat(withCookie("GET /admin/me").outcome()).isEqualTo("403 insufficient_scope");
    }

    @Test
    void twoTokensInOneSourceAreRefused() {
        String bob = ISSUER.issue(Caller.user("bob"));

        assertThat(Stream.of(
                        app.send("GET /me", "Cookie", "access_token=" + bob + "; access_token=" + token),
                        app.send("GET /me", PROXY, bob, PROXY, token),
                        app.send("GET /events?access_token=" + bob + "&access_token=" + token)))
                .map(Answer::outcome)
                .containsOnly("401 token_malformed");
    }

    @Test
    void aQueryTokenWorksOnlyOnItsMatchAndIsNeitherCachedNorLogged(CapturedOutput log) {
        Answer answer = app.send("GET /events?since=1&access_token=" + token);
        assertThat(answer.body()).isEqualTo("alice");
        assertThat(answer.headers("Cache-Control")).containsExactly("no-store");
        assertThat(app.call("GET /events", token).header("Cache-Control")).contains("public");

        assertThat(app.send("GET /me?access_token=" + token).outcome()).isEqualTo("401 token_missing");
        assertThat(app.postForm("/events?access_token=" + token, "access_token=" + token)
                        .outcome())
                .isEqualTo("401 token_missing");
        String expired = ISSUER.issue(ALICE.flaw(Flaw.EXPIRED));
        assertThat(app.send("GET /events?access_token=" + expired).outcome()).isEqualTo("401 token_expired");
        assertThat(log).contains("GET /events: token_expired").doesNotContain(expired, token);
    }

    @Test
    void theAppsResolverIsAskedOnItsMatch() {
        assertThat(app.send("GET /api/me", "X-Own", "Bearer " + token).name()).isEqualTo("alice");
        assertThat(app.send("GET /me", "X-Own", "Bearer " + token).outcome()).isEqualTo("401 token_missing");
        assertThat(app.send("GET /api/me").outcome()).isEqualTo("401 token_missing");
        assertThat(app.send("GET /api/me", "X-Own", "Bearer a b").outcome()).isEqualTo("401 token_malformed");
        assertThat(app.send("GET /api/me?access_token=" + token).headers("Cache-Control"))
                .containsExactly("no-store");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            POST,   same-origin, own,                     200
            POST,   none,        ,                        200
            POST,   ,            ,                        200
            POST,   ,            own,                     200
            POST,   cross-site,  https://app.example.com, 200
            GET,    cross-site,  ,                        200
            POST,   cross-site,  ,                        403 cross_origin_refused
            DELETE, same-site,   ,                        403 cross_origin_refused
            POST,   cross-site,  own,                     403 cross_origin_refused
            """)
    void aCookieCountsOnAnUnsafeRequestOnlyFromATrustedOrigin(
            String method, String site, String origin, String outcome) {
        List<String> headers = new ArrayList<>();
        if (site != null) {
            headers.addAll(List.of("Sec-Fetch-Site", site));
        }
        if (origin != null) {
            headers.addAll(List.of("Origin", origin.equals("own") ? app.url("") : origin));
        }
        assertThat(withCookie(method + " /me", headers.toArray(String[]::new)).outcome())
                .isEqualTo(outcome);
    }

    @Test
    void theCheckCoversWhatAProxyOrAResolverMayHaveMadeOfACookie() {
        Answer answer = app.send("POST /me", PROXY, token, "Sec-Fetch-Site", "cross-site");
        assertThat(answer.outcome()).isEqualTo(REFUSED);
        assertThat(answer.headers("WWW-Authenticate")).isEmpty();
        assertThat(app.send("POST /api/me", "X-Own", "Bearer " + token, "Sec-Fetch-Site", "cross-site")
                        .outcome())
                .isEqualTo(REFUSED);
        assertThat(app.send("POST /me", "Authorization", "Bearer " + token, "Sec-Fetch-Site", "cross-site")
                        .outcome())
                .isEqualTo("200");
    }

    @Test
    void aWebSocketHandshakeIsNoSafeRequest() {
        String[] handshake = {"Sec-WebSocket-Version", "13", "Sec-Fetch-Site", "same-site"};
        assertThat(withCookie("GET /me", handshake).outcome()).isEqualTo(REFUSED);
        assertThat(app.send("GET /events?access_token=" + token, handshake).body())
                .isEqualTo("alice");
    }

    @Test
    void aPublicRouteGoesOnWithoutAForgedRequestsCookie() {
        assertThat(withCookie("POST /posts/me", "Sec-Fetch-Site", "cross-site").name())
                .isEqualTo("nobody");
    }

    @Test
    void besideALoginACookieTokenSkipsTheCsrfTokenOnlyFromItsOwnOrigin() {
        assertThat(withCookie("POST /web/me", "Sec-Fetch-Site", "same-origin").name())
                .isEqualTo("alice");
        assertThat(withCookie("POST /web/me", "Sec-Fetch-Site", "cross-site").status())
                .isEqualTo(403);
        assertThat(withCookie("POST /web/logout", "Sec-Fetch-Site", "cross-site")
                        .headers("Location"))
                .isEmpty();
    }

    @Test
    void behindAProxyTheForwardedAddressCounts() {
        String[] forwarded = {
            "X-Forwarded-Proto", "https", "X-Forwarded-Host", "api.example.com", "X-Forwarded-Prefix", "/shop"
        };
        Function<String[], String[]> viaProxy =
                more -> Stream.concat(Stream.of(forwarded), Stream.of(more)).toArray(String[]::new);
        assertThat(withCookie("POST /me", viaProxy.apply(new String[] {"Origin", "https://api.example.com"}))
                        .outcome())
                .isEqualTo("200");

        DpopKey key = DpopKey.generate();
        String bound = ISSUER.issue(ALICE.boundTo(key));
        Map.of(
                        "https://api.example.com/shop/me",
                        "200",
                        "https://api.example.com/me",
                        "401 dpop_proof_invalid",
                        app.url("/me"),
                        "401 dpop_proof_invalid")
                .forEach((address, outcome) -> {
                    String[] headers = {
                        "Authorization", "DPoP " + bound, "DPoP", key.proof("GET", address, bound, CLOCK.instant())
                    };
                    assertThat(app.send("GET /me", viaProxy.apply(headers)).outcome())
                            .as(address)
                            .isEqualTo(outcome);
                });
    }

    @Test
    void theTestKitLearnsWhereEachRequestMayCarryItsToken() {
        GateControl control = app.bean(GateControl.class);
        assertThat(control.tokenLocations("GET", "/events"))
                .map(TokenLocation::name)
                .containsExactly("access_token", PROXY, "access_token");
        assertThat(control.tokenLocations("POST", "/events"))
                .map(TokenLocation::kind)
                .containsExactly(TokenLocation.Kind.COOKIE, TokenLocation.Kind.HEADER);
    }
}
