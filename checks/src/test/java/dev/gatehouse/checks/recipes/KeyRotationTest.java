package dev.gatehouse.checks.recipes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.Tokens;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.http.HttpHeaders;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@Isolated
@WebMvcTest(properties = "spring.config.location=classpath:recipes/roles.yaml")
@ContextConfiguration(classes = OrdersController.class)
class KeyRotationTest {
    @Autowired
    MockMvcTester mvc;

    @Test
    void theAppFollowsAKeyRotation(@Autowired TestIssuer issuer, @Autowired Tokens tokens) {
        Consumer<HttpHeaders> before = tokens.bearer(Caller.user("alice"));
        issuer.rotateKey();
        Consumer<HttpHeaders> after = tokens.bearer(Caller.user("alice"));
        tokens.refreshKeys();
        assertThat(mvc.get().uri("/orders").headers(before)).hasStatus(200);
        assertThat(mvc.get().uri("/orders").headers(after)).hasStatus(200);

        issuer.withdrawOldKeys();
        tokens.refreshKeys();
        assertThat(mvc.get().uri("/orders").headers(before)).hasStatus(401);
        assertThat(mvc.get().uri("/orders").headers(after)).hasStatus(200);
    }
}
