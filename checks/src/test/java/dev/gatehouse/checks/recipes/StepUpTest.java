package dev.gatehouse.checks.recipes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.WithJwt;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest(properties = "spring.config.location=classpath:recipes/step-up.yaml")
@ContextConfiguration(classes = OrdersController.class)
class StepUpTest {
    @Autowired
    MockMvcTester mvc;

    @Test
    void paymentsNeedARecentStrongSignIn(@Autowired Tokens tokens) {
        long now = Instant.now().getEpochSecond();
        Caller fresh = Caller.user("alice").claim("acr", "mfa").claim("auth_time", now);
        Caller weak = fresh.claim("acr", "password");
        Caller stale = fresh.claim("auth_time", now - 3600);

        assertThat(mvc.post().uri("/payments").headers(tokens.bearer(fresh))).hasStatus(200);
        assertThat(mvc.post().uri("/payments").headers(tokens.bearer(weak))).hasStatus(401);
        assertThat(mvc.post().uri("/payments").headers(tokens.bearer(stale))).hasStatus(401);
    }

    @Test
    @WithJwt
    void theManualQuotesTheChallenge() {
        String challenge = mvc.post().uri("/payments").exchange().getResponse().getHeader("WWW-Authenticate");
        assertThat(Path.of("../docs/recipes.md")).content().contains("WWW-Authenticate: " + challenge + "\n");
    }
}
