package dev.gatehouse.test.boot3;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.test.WithOpaqueToken;
import dev.gatehouse.test.upgrade.TicketController;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest(
        properties = {
            "spring.security.oauth2.resourceserver.opaquetoken.introspection-uri=https://login.example.com/introspect",
            "spring.security.oauth2.resourceserver.opaquetoken.client-id=tickets",
            "spring.security.oauth2.resourceserver.opaquetoken.client-secret=unused"
        })
class OpaqueTokensTest {

    @Configuration(proxyBeanMethods = false)
    @Import(TicketController.class)
    static class App {}

    @Test
    @WithOpaqueToken(subject = "olive")
    void anOpaqueTokenIsIntrospected(@Autowired MockMvcTester mvc) {
        assertThat(mvc.get().uri("/whoami")).hasBodyTextEqualTo("olive");
    }
}
