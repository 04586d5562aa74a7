package dev.gatehouse.examples.login;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.web.server.LocalServerPort;

/** The whole authorization code flow against the test issuer, with cookies and redirects as a browser has them. */
@AppTest
class RealLoginTest {
    private final HttpClient browser =
            HttpClient.newBuilder().cookieHandler(new CookieManager()).build();

    private HttpResponse<String> open(String url) throws Exception {
        return browser.send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString());
    }

    private String redirectOf(String url) throws Exception {
        return open(url).headers().firstValue("Location").orElseThrow();
    }

    @Test
    void aSessionOpensThePagesButNotTheApi(@LocalServerPort int port) throws Exception {
        String app = "http://127.0.0.1:" + port;

        String authorize = redirectOf(app + "/oauth2/authorization/sso");
        String callback = redirectOf(authorize + "&prompt=none&login_hint=alice");
        open(callback);

        assertThat(open(app + "/profile").body()).contains("Signed in as alice");
        assertThat(open(app + "/consent").body()).isEqualTo("[\"email\",\"openid\",\"profile\"]");
        assertThat(open(app + "/api/me").statusCode()).isEqualTo(401);
    }
}
