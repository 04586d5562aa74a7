package dev.gatehouse.examples.messages;

import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.WithJwt;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.reactive.server.WebTestClient.BodyContentSpec;

/** A slice. Its tokens are real, and so are the issuer and routes of application.yaml. */
@WebFluxTest
@Import(MessageService.class)
class MessageControllerTest {
    @Autowired
    WebTestClient client;

    private BodyContentSpec get(String path, int status) {
        return client.get()
                .uri(path)
                .exchange()
                .expectStatus()
                .isEqualTo(status)
                .expectBody();
    }

    @Test
    void withNoTokenOnlyThePublicMessageIsOpen() {
        get("/api/public", 200).jsonPath("message").isEqualTo("Anyone can read this.");
        get("/api/private", 401).jsonPath("code").isEqualTo("token_missing");
        get("/api/private-scoped", 401);
    }

    @Test
    @WithJwt(subject = "alice")
    void anyValidTokenOpensThePrivateMessage() {
        get("/api/private", 200).jsonPath("message").isEqualTo("Hello, alice.");
        get("/api/private-scoped", 403).jsonPath("code").isEqualTo("insufficient_scope");
    }

    @Test
    @WithJwt(scopes = "read:messages")
    void theScopeOpensTheScopedMessage() {
        get("/api/private-scoped", 200);
    }

    @Test
    @WithJwt(scopes = "read:messages", flaw = Flaw.WRONG_AUDIENCE)
    void aTokenForAnotherApiOpensOnlyThePublicMessage() {
        get("/api/private-scoped", 401).jsonPath("code").isEqualTo("audience_mismatch");
        get("/api/public", 200);
    }

    @Test
    @WithJwt(scopes = "read:messages")
    void aDenialByTheServiceIsAnsweredLikeAnyOther() {
        get("/api/flagged", 403).jsonPath("code").isEqualTo("insufficient_scope");
    }
}
