package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Http.Answer;
import dev.gatehouse.issuer.internal.endpoint.SessionCookies;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignInSessionTest extends IssuerFixture {
    private static final String APP = "http://localhost:5173/callback";

    private TestIssuer issuer = issuer();
    private String cookie = "none=yet";

    @Test
    void aSilentRequestGetsTheUserWhoSignedInWithTheRolesThatWereTyped() {
        assertThat(authorize("prompt=none").redirected()).containsEntry("error", "login_required");
        long signedIn = clock.seconds();
        signIn("carol", "");
        clock.advance(Duration.ofMinutes(5));

        assertThat(redeem(authorize("prompt=none")).accessClaims())
                .containsEntry("sub", "carol")
                .containsEntry("roles", List.of("typed"))
                .containsEntry("auth_time", signedIn);
        assertThat(authorize("prompt=none&max_age=60").redirected()).containsEntry("error", "login_required");
        assertThat(redeem(authorize("prompt=none&login_hint=bob")).accessClaims())
                .containsEntry("sub", "bob");
        clock.advance(Duration.ofHours(10));
        assertThat(authorize("prompt=none").redirected()).containsEntry("error", "login_required");
    }

    @Test
    void aPlainRequestSkipsThePageOnlyWhereAProviderIsNamed() {
        signIn("carol", "");
        assertThat(authorize("").status()).isEqualTo(200);

        issuer = issuer(builder -> builder.provider("auth0"));
        assertThat(authorize("prompt=none").redirected())
                .as("another issuer's cookie")
                .containsKey("error");
        signIn("carol", "");
        assertThat(redeem(authorize("")).accessClaims()).containsEntry("sub", "carol");
        assertThat(authorize("login_hint=dave").status()).isEqualTo(200);
        signIn("dave", "prompt=login");
        assertThat(redeem(authorize("")).accessClaims()).containsEntry("sub", "dave");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/logout?id_token_hint=ID",
                "/v2/logout?client_id=spa&returnTo=" + APP,
                "/protocol/openid-connect/logout"
            })
    void logoutEndsEveryTokenOfTheBrowsersSession(String path) {
        Answer first = redeem(signIn("carol", ""));
        Answer second = redeem(authorize("prompt=none"));
        String before = cookie;

        Answer farewell = get(path.replace("ID", first.text("id_token")));

        assertThat(farewell.header("Location")).isEqualTo(path.contains(APP) ? APP : null);
        assertThat(farewell.header("Set-Cookie")).contains("Max-Age=0");
        assertThat(Http.isActive(issuer, first.text("access_token"))).isFalse();
        assertThat(Http.isActive(issuer, second.text("access_token"))).isFalse();
        cookie = before;
        assertThat(authorize("prompt=none").redirected()).containsEntry("error", "login_required");
    }

    @Test
    void aSignInByLoginHintIsASessionOfItsOwnAndLeavesTheBrowserAsItWas() {
        signIn("carol", "");
        Answer first = redeem(authorize("prompt=none&login_hint=carol"));
        Answer second = redeem(authorize("prompt=none&login_hint=carol"));
        redeem(authorize("prompt=none&login_hint=mallory"));

        assertThat(first.accessClaims()).doesNotContainKey("roles");
        assertThat(redeem(authorize("prompt=none")).accessClaims()).containsEntry("sub", "carol");
        get("/logout?id_token_hint=" + first.text("id_token"));
        assertThat(Http.isActive(issuer, second.text("access_token"))).isTrue();
    }

    @Test
    void anImageOnAnotherPageSignsNobodyOut() {
        signIn("carol", "");
        remembering(Http.to(issuer, "/logout").header("Sec-Fetch-Dest", "image"));

        assertThat(authorize("prompt=none").redirected()).containsKey("code");
    }

    @Test
    void revokingOneClientsRefreshTokenLeavesTheBrowserSignedIn() {
        issuer.revoke(redeem(signIn("carol", "")).text("refresh_token"));

        assertThat(Http.isActive(issuer, redeem(authorize("prompt=none")).text("access_token")))
                .isTrue();
    }

    @Test
    void keycloaksSdkCanDecodeItsTokensAndWatchItsSession() {
        issuer = issuer(builder -> builder.provider("keycloak"));
        Answer tokens = redeem(signIn("carol", ""));
        String status = "/realms/any/protocol/openid-connect/login-status?sid=" + tokens.text("session_state");

        assertThat(Http.claims(tokens.text("id_token"))).containsEntry("preferred_username", "carol");
        assertThat(Http.claims(tokens.text("refresh_token")))
                .containsEntry("typ", "Refresh")
                .containsKey("exp");
        assertThat(get(status).json()).containsEntry("status", "unchanged");
        Http.post(issuer, "/logout", "client_id", "other", "refresh_token", tokens.text("refresh_token"))
                .isRefused(400, "invalid_grant", "another client");
        assertThat(Http.post(issuer, "/logout", "client_id", "spa", "refresh_token", tokens.text("refresh_token"))
                        .status())
                .isEqualTo(204);
        assertThat(get(status).json()).containsEntry("status", "changed");
    }

    @Test
    void onlyPagesWithNothingToClickCanBeFramedAndTheyKeepTextAsText() {
        Answer message = authorize("prompt=none&response_mode=web_message&state=%22%3E%3Cscript%3E");

        assertThat(message.header("Content-Security-Policy")).endsWith("frame-ancestors *");
        assertThat(message.body())
                .contains("login_required", "&gt;&lt;script&gt;")
                .doesNotContain("<script>");
        assertThat(authorize("response_mode=web_message").header("Content-Security-Policy"))
                .endsWith("frame-ancestors 'none'");
    }

    @Test
    void theIssParameterIsThatOfTheUsersOwnTenant() {
        issuer = issuer(builder -> builder.issuerUri("https://{tenant}.login.test")
                .tenant("main")
                .caller(Caller.user("carol").tenant("acme")));
        Answer redirect = signIn("carol", "");

        assertThat(redirect.redirected()).containsEntry("iss", "https://acme.login.test");
        assertThat(Http.claims(redeem(redirect).text("id_token"))).containsEntry("iss", "https://acme.login.test");
    }

    @Test
    void theLeastRecentlyUsedSessionIsForgotten() {
        signIn("carol", "");
        for (int i = 0; i < SessionCookies.MAX_SESSIONS; i++) {
            Http.post(
                    issuer,
                    "/sign-in",
                    "ticket",
                    Http.get(issuer, authorization("")).ticket(),
                    "subject",
                    "bob");
        }

        assertThat(authorize("prompt=none").redirected()).containsEntry("error", "login_required");
    }

    private Answer signIn(String name, String query) {
        return remembering(Http.withForm(
                issuer, "/sign-in", "ticket", authorize(query).ticket(), "subject", name, "roles", "typed"));
    }

    private Answer authorize(String query) {
        return get(authorization(query));
    }

    private static String authorization(String query) {
        return "/authorize?client_id=spa&response_type=code&scope=openid&redirect_uri=" + APP + "&" + query;
    }

    private Answer redeem(Answer redirect) {
        return Http.post(
                issuer,
                "/token",
                "grant_type",
                "authorization_code",
                "client_id",
                "spa",
                "client_secret",
                "any",
                "redirect_uri",
                APP,
                "code",
                redirect.redirected().get("code"));
    }

    private Answer get(String path) {
        return remembering(Http.to(issuer, path));
    }

    private Answer remembering(HttpRequest.Builder request) {
        Answer answer = Http.send(request.header("Cookie", cookie));
        if (answer.header("Set-Cookie") != null) {
            cookie = answer.header("Set-Cookie").split(";", 2)[0];
        }
        return answer;
    }
}
