package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import dev.gatehouse.issuer.Http.Answer;
import dev.gatehouse.issuer.internal.endpoint.SignInHandler;
import dev.gatehouse.issuer.internal.http.Parameters;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuthorizationCodeTest extends IssuerFixture {
    private static final String CALLBACK = "https://app.example.com/callback";
    private static final String VERIFIER = "v".repeat(43);
    private static final String CHALLENGE = CodeChallenge.compute(CodeChallengeMethod.S256, new CodeVerifier(VERIFIER))
            .getValue();
    private static final String MARKUP = "\"><b id='x'>{{ticket}}$1";

    private TestIssuer issuer = issuer(builder -> builder.client("api", "api-secret")
            .client(
                    "spa",
                    client -> client.redirectUris(CALLBACK, "http://127.0.0.1/native")
                            .scopes("read", "write"))
            .client("other", client -> client.redirectUris(CALLBACK))
            .client("batch", client -> client.redirectUris(CALLBACK).grants("client_credentials"))
            .caller(Caller.user("rita").scopes("read").claim("acr", "weak")));

    @Test
    void aCodeUsedTwiceRevokesWhatItGave() {
        String code = authorize().redirected().get("code");
        String token = redeem(code).text("access_token");
        assertThat(Http.isActive(issuer, token)).isTrue();

        redeem(code).isRefused(400, "invalid_grant", "already used");

        assertThat(Http.isActive(issuer, token)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "client_id, other, another client",
        "redirect_uri, https://app.example.com/other, redirect_uri",
        "redirect_uri, '', redirect_uri",
        "code_verifier, '', 43 to 128",
        "code_verifier, short, 43 to 128",
        "code_verifier, wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww, does not match"
    })
    void aCodeIsBoundAndAFailedAttemptUsesItUp(String name, String value, String reason) {
        String code = authorize().redirected().get("code");

        redeem(code, name, value).isRefused(400, "invalid_grant", reason);
        redeem(code).isRefused(400, "invalid_grant", "already used");
    }

    @Test
    void aUserWhoMayHaveNoneOfTheScopesGetsNoCode() {
        String ticket = authorize("prompt", "", "scope", "write").ticket();

        assertThat(Http.post(issuer, "/sign-in", "ticket", ticket, "subject", "rita")
                        .redirected())
                .containsEntry("error", "invalid_scope")
                .doesNotContainKey("code");
    }

    @ParameterizedTest
    @ValueSource(strings = {"roles", "claims"})
    void whatIsTypedAtSignInIsBounded(String field) {
        String ticket = authorize("prompt", "").ticket();
        String large = "{\"a\":\"" + "x".repeat(Parameters.MAX_LENGTH) + "\"}";

        Answer answer = Http.post(issuer, "/sign-in", "ticket", ticket, "subject", "al", field, large);

        assertThat(answer.status()).isEqualTo(400);
        assertThat(answer.body()).contains(field + " is longer than");
    }

    @Test
    void aCodeLastsAMinute() {
        String code = authorize().redirected().get("code");
        clock.advance(Duration.ofMinutes(1));

        redeem(code).isRefused(400, "invalid_grant", "expired");
    }

    @ParameterizedTest
    @CsvSource({
        "response_type, token, unsupported_response_type",
        "response_type, '', invalid_request",
        "response_mode, jwt, invalid_request",
        "code_challenge, '', invalid_request",
        "code_challenge_method, plain, invalid_request",
        "code_challenge_method, '', invalid_request",
        "scope, delete, invalid_scope",
        "login_hint, '', login_required",
        "prompt, none login, invalid_request",
        "request, e30.e30., request_not_supported",
        "client_id, batch, unauthorized_client"
    })
    void errorsGoBackToTheClientWithItsState(String name, String value, String error) {
        assertThat(authorize(name, value).redirected())
                .containsAllEntriesOf(Map.of("error", error, "state", "xyz", "iss", issuer.issuerUri()))
                .doesNotContainKey("code");
    }

    @ParameterizedTest
    @CsvSource({
        "client_id, stranger",
        "client_id, ''",
        "redirect_uri, ''",
        "redirect_uri, https://app.example.com/callback/more",
        "redirect_uri, https://app.example.com:8443/callback",
        "redirect_uri, http://127.0.0.1:80@app.example.com/native"
    })
    void anUnknownClientOrAddressGetsAPageAndNoRedirect(String name, String value) {
        Answer answer = authorize(name, value);

        assertThat(answer.status()).isEqualTo(400);
        assertThat(answer.header("Location")).isNull();
        assertThat(answer.header("Content-Type")).startsWith("text/html");
    }

    @Test
    void nativeAppsMayUseAnyLoopbackPort() {
        assertThat(authorize("redirect_uri", "http://127.0.0.1:51234/native").header("Location"))
                .startsWith("http://127.0.0.1:51234/native?code=");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "javascript:alert(1)",
                "DATA:text/html,x",
                "/relative",
                "https://a.example/#fragment",
                "https://a.example/\r\nX: y"
            })
    void evenAnUnlistedClientNeedsASoundAddress(String address) {
        issuer = issuer();

        assertThat(authorize("redirect_uri", address).status()).isEqualTo(400);
        assertThat(authorize("redirect_uri", "com.example.app:/done").redirected())
                .containsKey("code");
    }

    @Test
    void onlyAClientWithASecretMaySkipPkce() {
        String[] noChallenge = {"code_challenge", "", "code_challenge_method", ""};
        assertThat(authorize(noChallenge).redirected()).containsEntry("error", "invalid_request");

        issuer = issuer();
        redeem(authorize(noChallenge).redirected().get("code"), "code_verifier", "")
                .isRefused(400, "invalid_grant", "must use PKCE");
        redeem(authorize(noChallenge).redirected().get("code"), "client_secret", "any")
                .isRefused(400, "invalid_grant", "had no code_challenge");
        assertThat(redeem(authorize(noChallenge).redirected().get("code"), "code_verifier", "", "client_secret", "any")
                        .status())
                .isEqualTo(200);
    }

    @Test
    void aListedCallerKeepsItsScopesAndStrength() {
        String rita = authorize("login_hint", "rita", "scope", "openid read write", "acr_values", "strong")
                .redirected()
                .get("code");
        String alice =
                authorize("scope", "write", "acr_values", "strong").redirected().get("code");

        assertThat(redeem(rita).accessClaims())
                .containsEntry("scope", "openid read")
                .containsEntry("acr", "weak");
        assertThat(redeem(alice).accessClaims()).containsEntry("scope", "write").containsEntry("acr", "strong");
    }

    @Test
    void theSignInFormWorksOnceAndKeepsWhatWasTyped() {
        String ticket = authorize("prompt", "").ticket();
        Answer mistaken = Http.post(issuer, "/sign-in", "ticket", ticket, "subject", "carol", "claims", "{oops");
        assertThat(mistaken.body()).contains("must be a JSON object", "value=\"carol\"", ">{oops</textarea>");

        String[] form = {"ticket", ticket, "subject", " carol ", "roles", "a, b", "claims", "{\"team\":\"red\"}"};
        String code = Http.post(issuer, "/sign-in", form).redirected().get("code");

        assertThat(redeem(code).accessClaims())
                .containsAllEntriesOf(Map.of("sub", "carol", "roles", List.of("a", "b"), "team", "red"));
        assertThat(Http.post(issuer, "/sign-in", form).body()).contains("used or expired");
    }

    @Test
    void signInCanBeCancelledOrLeftTooLong() {
        String cancelled = authorize("prompt", "").ticket();
        String forgotten = authorize("prompt", "").ticket();

        assertThat(Http.post(issuer, "/sign-in", "ticket", cancelled, "cancel", "true")
                        .redirected())
                .containsEntry("error", "access_denied");
        clock.advance(SignInHandler.LIFETIME);
        assertThat(Http.post(issuer, "/sign-in", "ticket", forgotten, "subject", "alice")
                        .status())
                .isEqualTo(400);
    }

    @Test
    void textInPagesStaysText() {
        issuer = issuer(builder -> builder.caller(Caller.user(MARKUP).roles(MARKUP)));
        List<Answer> pages = List.of(
                authorize("prompt", "", "client_id", MARKUP, "login_hint", MARKUP),
                authorize("response_mode", "form_post", "state", MARKUP),
                authorize("redirect_uri", MARKUP),
                Http.get(issuer, "/device", "user_code", MARKUP));

        assertThat(pages).allSatisfy(page -> {
            assertThat(page.body())
                    .contains("&gt;&lt;b id=&#39;x&#39;&gt;{{ticket}}$1")
                    .doesNotContain("<b id");
            assertThat(page.header("Content-Security-Policy")).contains("default-src 'none'", "frame-ancestors 'none'");
        });
    }

    @Test
    void theCodeCanTravelInTheFragment() {
        assertThat(authorize("response_mode", "fragment").header("Location")).startsWith(CALLBACK + "#code=");
    }

    @Test
    void logoutRedirectsOnlyToTheClientsOwnAddresses() {
        Answer tokens = redeem(authorize("scope", "openid").redirected().get("code"));
        String idToken = tokens.text("id_token");
        assertThat(Http.isActive(issuer, idToken)).isFalse();

        assertThat(List.of(
                        Http.get(
                                issuer,
                                "/logout",
                                "id_token_hint",
                                idToken,
                                "post_logout_redirect_uri",
                                "https://elsewhere.example"),
                        Http.get(issuer, "/logout", "id_token_hint", idToken, "client_id", "other"),
                        Http.get(issuer, "/logout", "id_token_hint", tokens.text("access_token")),
                        Http.get(issuer, "/logout", "post_logout_redirect_uri", CALLBACK)))
                .extracting(Answer::status)
                .containsOnly(400);
        assertThat(Http.isActive(issuer, tokens.text("access_token"))).isTrue();

        clock.advance(Duration.ofDays(1));
        assertThat(Http.post(issuer, "/logout", "id_token_hint", idToken).body())
                .contains("Signed out");
        Http.refresh(issuer, tokens.text("refresh_token")).isRefused(400, "invalid_grant", "revoked");
    }

    private Answer authorize(String... changes) {
        Map<String, String> usual = Map.of(
                "response_type",
                "code",
                "client_id",
                "spa",
                "redirect_uri",
                CALLBACK,
                "state",
                "xyz",
                "code_challenge",
                CHALLENGE,
                "code_challenge_method",
                "S256",
                "prompt",
                "none",
                "login_hint",
                "alice");
        return Http.get(issuer, "/authorize", changed(usual, changes));
    }

    private Answer redeem(String code, String... changes) {
        Map<String, String> usual = Map.of(
                "grant_type",
                "authorization_code",
                "client_id",
                "spa",
                "redirect_uri",
                CALLBACK,
                "code",
                code,
                "code_verifier",
                VERIFIER);
        return Http.post(issuer, "/token", changed(usual, changes));
    }

    private static String[] changed(Map<String, String> usual, String... changes) {
        Map<String, String> all = new LinkedHashMap<>(usual);
        for (int i = 0; i < changes.length; i += 2) {
            all.put(changes[i], changes[i + 1]);
        }
        return all.entrySet().stream()
                .flatMap(pair -> Stream.of(pair.getKey(), pair.getValue()))
                .toArray(String[]::new);
    }
}
