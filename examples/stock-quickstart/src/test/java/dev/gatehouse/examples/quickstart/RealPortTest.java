package dev.gatehouse.examples.quickstart;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.WithJwt;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.resttestclient.autoconfigure.AutoConfigureRestTestClient;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.http.HttpHeaders;
import org.springframework.test.web.servlet.client.RestTestClient;

@SpringBootTest(webEnvironment = WebEnvironment.RANDOM_PORT)
@AutoConfigureRestTestClient
@Isolated
class RealPortTest {
    private static final Caller ALICE = Caller.user("alice");

    @Autowired
    RestTestClient client;

    @Autowired
    Tokens tokens;

    @Test
    @WithJwt(subject = "alice")
    void theAnnotationsTokenCrossesTheNetwork() {
        client.get()
                .uri("/api/private")
                .exchange()
                .expectBody()
                .jsonPath("$.message")
                .isEqualTo("Hello, alice.");
    }

    @Test
    void restAssuredTakesItsTokenFromTokens(@LocalServerPort int port) {
        given().port(port)
                .auth()
                .oauth2(tokens.issue(ALICE))
                .get("/api/private")
                .then()
                .body("message", equalTo("Hello, alice."));
    }

    @Test
    void aWithdrawnKeyStopsWorking(@Autowired TestIssuer issuer) {
        Consumer<HttpHeaders> old = tokens.bearer(ALICE);
        client.get().uri("/api/private").headers(old).exchange().expectStatus().isOk();

        issuer.rotateKey();
        issuer.withdrawOldKeys();
        tokens.refreshKeys();

        client.get().uri("/api/private").headers(old).exchange().expectStatus().isUnauthorized();
        client.get()
                .uri("/api/private")
                .headers(tokens.bearer(ALICE))
                .exchange()
                .expectStatus()
                .isOk();
        assertThat(issuer.calls(TestIssuer.Endpoint.JWKS)).isPositive();
    }
}
