package dev.gatehouse.examples.messages;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.WithJwt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.boot.webtestclient.autoconfigure.AutoConfigureWebTestClient;
import org.springframework.test.web.reactive.server.WebTestClient;

/** The whole app on a real port. */
@SpringBootTest(webEnvironment = WebEnvironment.RANDOM_PORT)
@AutoConfigureWebTestClient
class MessagesApplicationTest {
    @Autowired
    WebTestClient client;

    @Autowired
    Tokens tokens;

    @Test
    @WithJwt(subject = "mona", roles = "moderator")
    void aModeratorReadsFlaggedMessages() {
        client.get()
                .uri("/api/flagged")
                .exchange()
                .expectStatus()
                .isOk()
                .expectBodyList(Message.class)
                .hasSize(2);
    }

    @ParameterizedTest
    @EnumSource
    void aFlawedTokenIsRefused(Flaw flaw) {
        Caller rita = Caller.user("rita").scopes("read:messages").flaw(flaw);

        client.get()
                .uri("/api/private-scoped")
                .headers(tokens.bearer(rita))
                .exchange()
                .expectStatus()
                .isUnauthorized();
    }
}
