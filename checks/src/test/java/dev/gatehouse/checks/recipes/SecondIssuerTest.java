package dev.gatehouse.checks.recipes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.test.WithJwt;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest(properties = "spring.config.location=classpath:recipes/second-issuer.yaml")
@ContextConfiguration(classes = OrdersController.class)
class SecondIssuerTest {
    @Autowired
    MockMvcTester mvc;

    @Test
    @WithJwt(issuer = "staff", roles = "admin")
    void staffReachAdminRoutes() {
        assertThat(mvc.get().uri("/admin/users")).hasStatus(200);
    }

    @Test
    @WithJwt(issuer = "customers", claims = "{\"permissions\": [\"ROLE_admin\"]}")
    void customersDoNotWhateverTheirTokenClaims() {
        assertThat(mvc.get().uri("/orders")).hasStatus(200);
        assertThat(mvc.get().uri("/admin/users")).hasStatus(403);
    }
}
