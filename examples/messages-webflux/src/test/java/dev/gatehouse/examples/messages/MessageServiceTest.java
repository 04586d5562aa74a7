package dev.gatehouse.examples.messages;

import dev.gatehouse.test.CallerSource;
import dev.gatehouse.test.WithJwt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.security.access.AccessDeniedException;
import reactor.test.StepVerifier;

/** No HTTP here: the caller is what the app's own decoder and role mapping make of the token. */
@SpringBootTest
class MessageServiceTest {
    @Autowired
    MessageService messages;

    @Test
    @WithJwt(client = "batch")
    void theGreetingNamesTheCaller() {
        StepVerifier.create(messages.greeting())
                .expectNext(new Message("Hello, batch."))
                .verifyComplete();
    }

    @Test
    @WithJwt(subject = "mona", roles = "moderator")
    void aModeratorSeesFlaggedMessages() {
        StepVerifier.create(messages.flagged()).expectNextCount(2).verifyComplete();
    }

    @ParameterizedTest
    @CallerSource({@WithJwt(subject = "alice", roles = "author"), @WithJwt(subject = "bob", scopes = "moderator")})
    void nobodyElseDoes() {
        StepVerifier.create(messages.flagged()).verifyError(AccessDeniedException.class);
    }
}
