package dev.gatehouse.checks.recipes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.Tokens;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@ExtendWith(OutputCaptureExtension.class)
@WebMvcTest(properties = "spring.config.location=classpath:recipes/roles.yaml")
@ContextConfiguration(classes = OrdersController.class)
class WhyRefusedTest {
    @Autowired
    MockMvcTester mvc;

    @Test
    void aTokenForAnotherApiIsRefused(@Autowired Tokens tokens) {
        Caller alice = Caller.user("alice").audience("account");
        assertThat(mvc.get().uri("/orders").headers(tokens.bearer(alice)))
                .hasStatus(401)
                .bodyJson()
                .extractingPath("$.code")
                .isEqualTo("audience_mismatch");
    }

    @Test
    void theManualQuotesTheAnswerAndTheLogLine(@Autowired Tokens tokens, CapturedOutput log) throws Exception {
        String body = mvc.get()
                .uri("/orders")
                .headers(tokens.bearer(Caller.user("alice").audience("account")))
                .exchange()
                .getResponse()
                .getContentAsString();
        String line =
                log.getOut().substring(log.getOut().lastIndexOf("GET /orders")).strip();
        assertThat(Path.of("../docs/recipes.md")).content().contains(body, line);
    }
}
