package dev.gatehouse.checks.recipes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.test.WithJwt;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest(properties = "spring.config.location=classpath:recipes/roles.yaml")
@ContextConfiguration(classes = OrdersController.class)
class MapRolesTest {
    @Autowired
    MockMvcTester mvc;

    @Test
    @WithJwt(claims = "{\"app\": {\"groups\": [\"admin\"]}}")
    void theAdminGroupOpensAdminRoutes() {
        assertThat(mvc.get().uri("/admin/users")).hasStatus(200);
    }

    @Test
    @WithJwt(claims = "{\"app\": {\"groups\": \"former admin\"}}")
    void aLoneGroupIsNotSplit() {
        assertThat(mvc.get().uri("/admin/users")).hasStatus(403);
    }

    @Test
    @WithJwt(claims = "{\"app\": {\"groups\": [\"support\"]}}")
    void otherGroupsAreForbidden() {
        assertThat(mvc.get().uri("/admin/users")).hasStatus(403);
    }
}
