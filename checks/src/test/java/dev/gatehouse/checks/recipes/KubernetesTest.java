package dev.gatehouse.checks.recipes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.WithJwt;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest(properties = "spring.config.location=classpath:recipes/kubernetes.yaml")
@ContextConfiguration(classes = OrdersController.class)
class KubernetesTest {
    @Autowired
    MockMvcTester mvc;

    @Test
    @WithJwt(subject = "system:serviceaccount:billing:invoicer")
    void theInvoicerMayCall() {
        assertThat(mvc.get().uri("/orders")).hasStatus(200);
    }

    @Test
    void otherPodsAreRefused(@Autowired Tokens tokens) {
        Caller otherPod = Caller.user("unused").claim("sub", "system:serviceaccount:shop:default");

        assertThat(mvc.get().uri("/orders").headers(tokens.bearer(otherPod))).hasStatus(401);
    }
}
