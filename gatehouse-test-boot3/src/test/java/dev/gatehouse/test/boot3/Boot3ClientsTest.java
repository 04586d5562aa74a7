package dev.gatehouse.test.boot3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.boot.test.context.SpringBootTest.WebEnvironment.RANDOM_PORT;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.CallerSource;
import dev.gatehouse.test.WithJwt;
import dev.gatehouse.test.WithMockAuthentication;
import dev.gatehouse.test.WithOidcLogin;
import dev.gatehouse.test.upgrade.ReactiveTickets;
import dev.gatehouse.test.upgrade.ServletTickets;
import dev.gatehouse.test.upgrade.UpgradeTest;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.reactive.WebFluxTest;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.client.TestRestTemplate;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

/** The annotations reach each of Boot 3's test clients, and the matrix runs in its slices and on its ports. */
class Boot3ClientsTest {

    @TestPropertySource("/upgrade/app.properties")
    abstract static class Contract {
        /** Returns the caller's name, or the status of a refusal. */
        abstract String whoami() throws Exception;

        @Test
        @WithJwt(subject = "alice")
        void aTokenIsSent() throws Exception {
            assertThat(whoami()).isEqualTo("alice");
        }

        @Test
        void withoutAnAnnotationNoneIs() throws Exception {
            assertThat(whoami()).isEqualTo("401");
        }

        @ParameterizedTest
        @CallerSource({@WithJwt(subject = "ann"), @WithJwt(claims = "{\"sub\": \"ben\"}")})
        void aSourceRunsEachCaller(Caller caller, Authentication authentication) throws Exception {
            assertThat(whoami()).isEqualTo(authentication.getName()).isEqualTo(caller.toString());
        }

        @ParameterizedTest
        @CallerSource({@WithJwt(flaw = Flaw.EXPIRED), @WithJwt(flaw = Flaw.WRONG_AUDIENCE)})
        void aFlawedTokenIsRefused() throws Exception {
            assertThat(whoami()).isEqualTo("401");
        }
    }

    abstract static class MockContract extends Contract {
        @Test
        @WithOidcLogin(subject = "olive")
        void aLoginIsServed() throws Exception {
            assertThat(whoami()).isEqualTo("olive");
        }

        @Test
        @WithMockAuthentication(name = "nina", authType = JwtAuthenticationToken.class)
        void aMockCallerIsServed() throws Exception {
            assertThat(whoami()).isEqualTo("nina");
        }
    }

    static String whoami(WebTestClient client) {
        var result =
                client.get().uri("/whoami").exchange().expectBody(String.class).returnResult();
        return answer(result.getStatus().value(), result.getResponseBody());
    }

    static String answer(int status, String body) {
        return status == 200 ? body : String.valueOf(status);
    }

    @Nested
    @WebMvcTest
    @ContextConfiguration(classes = ServletTickets.class)
    class ServletSlice extends MockContract {
        @Autowired
        MockMvcTester mvc;

        @Override
        String whoami() throws Exception {
            var response = mvc.get().uri("/whoami").exchange().getResponse();
            return answer(response.getStatus(), response.getContentAsString());
        }
    }

    @Nested
    @WebFluxTest
    @ContextConfiguration(classes = ReactiveTickets.class)
    class WebFluxSlice extends MockContract {
        @Autowired
        WebTestClient client;

        @Override
        String whoami() {
            return Boot3ClientsTest.whoami(client);
        }
    }

    @Nested
    @SpringBootTest(classes = ServletTickets.class, webEnvironment = RANDOM_PORT)
    class ServletPort extends Contract {
        @Autowired
        TestRestTemplate template;

        @Override
        String whoami() {
            var response = template.getForEntity("/whoami", String.class);
            return answer(response.getStatusCode().value(), response.getBody());
        }

        @TestFactory
        Stream<DynamicNode> theTableHolds(@Autowired AccessMatrix matrix) {
            return UpgradeTest.verify(matrix, "upgrade/servlet.md");
        }
    }

    @Nested
    @SpringBootTest(
            classes = ReactiveTickets.class,
            webEnvironment = RANDOM_PORT,
            properties = "spring.main.web-application-type=reactive")
    class WebFluxPort extends Contract {
        @Autowired
        WebTestClient client;

        @Override
        String whoami() {
            return Boot3ClientsTest.whoami(client);
        }

        @TestFactory
        Stream<DynamicNode> theTableHolds(@Autowired AccessMatrix matrix) {
            return UpgradeTest.verify(matrix, "upgrade/webflux.md");
        }
    }
}
