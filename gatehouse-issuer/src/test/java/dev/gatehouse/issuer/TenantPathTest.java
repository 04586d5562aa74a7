package dev.gatehouse.issuer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Http.Answer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Tenants share keys and stores, yet each acts as an issuer of its own under its path. */
class TenantPathTest {
    private static final String CALLBACK = "http://127.0.0.1/callback";

    @AutoClose
    private final TestIssuer issuer = TestIssuer.builder()
            .algorithm("ES256")
            .issuerUri("https://login.test/{tenant}")
            .tenant("home")
            .start();

    @Test
    void aCodeIsForItsTenant() {
        String code = call(
                        "/acme/authorize",
                        "response_type",
                        "code",
                        "redirect_uri",
                        CALLBACK,
                        "prompt",
                        "none",
                        "login_hint",
                        "alice")
                .redirected()
                .get("code");

        call("/zeta/token", "grant_type", "authorization_code", "code", code, "redirect_uri", CALLBACK)
                .isRefused(400, "invalid_grant", "another tenant");
    }

    @Test
    void aDeviceCodeIsForItsTenant() {
        String[] poll = {
            "grant_type",
            "urn:ietf:params:oauth:grant-type:device_code",
            "device_code",
            call("/acme/device_authorization").text("device_code")
        };

        call("/zeta/token", poll).isRefused(400, "invalid_grant", "another tenant");
        call("/acme/token", poll).isRefused(400, "authorization_pending", "");
    }

    @Test
    void aRefreshTokenIsForItsTenantAndTheRootServesAll() {
        String token = signIn("/acme").text("refresh_token");

        refresh("/zeta", token).isRefused(400, "invalid_grant", "another tenant");
        String next = refresh("/acme", token).text("refresh_token");
        assertThat(refresh("", next).accessClaims()).containsEntry("iss", "https://login.test/acme");
    }

    @Test
    void aSignInAtTheRootIsForTheDefaultTenant() {
        String token = signIn("").text("refresh_token");

        refresh("/acme", token).isRefused(400, "invalid_grant", "another tenant");
        assertThat(refresh("/home", token).status()).isEqualTo(200);
    }

    @Test
    void anotherTenantCannotReadOrEndASession() {
        Answer tokens = signIn("/acme");
        String access = tokens.text("access_token");

        call("/zeta/userinfo", "access_token", access).isRefused(401, "invalid_token", "unknown");
        assertThat(call("/zeta/logout", "id_token_hint", tokens.text("id_token"))
                        .status())
                .isEqualTo(400);
        for (String token : new String[] {access, tokens.text("refresh_token")}) {
            assertThat(call("/zeta/introspect", "token", token).json()).containsEntry("active", false);
            call("/zeta/revoke", "token", token);
            assertThat(call("/acme/introspect", "token", token).json()).containsEntry("active", true);
        }
        assertThat(call("/acme/userinfo", "access_token", access).status()).isEqualTo(200);
    }

    @Test
    void auth0sTokenPathNamesNoTenant() {
        assertThat(call("/oauth/token", "grant_type", "client_credentials").accessClaims())
                .containsEntry("iss", "https://login.test/home");
    }

    private Answer signIn(String prefix) {
        return call(
                prefix + "/token", "grant_type", "password", "username", "alice", "password", "x", "scope", "openid");
    }

    private Answer refresh(String prefix, String token) {
        return call(prefix + "/token", "grant_type", "refresh_token", "refresh_token", token);
    }

    private Answer call(String path, String... form) {
        Stream<String> client = Stream.of("client_id", "web", "client_secret", "s");
        return Http.post(issuer, path, Stream.concat(client, Stream.of(form)).toArray(String[]::new));
    }
}
