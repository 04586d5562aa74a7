package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.Fixture;
import dev.gatehouse.test.apps.ServletApp;
import dev.gatehouse.test.apps.Starter;
import dev.gatehouse.test.scanned.ScannedApp;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.resttestclient.autoconfigure.AutoConfigureRestTestClient;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.ApplicationContext;
import org.springframework.security.test.context.annotation.SecurityTestExecutionListeners;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.client.RestTestClient;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;

/** A test that cannot work says why, and names the fix. */
class FailuresTest {

    @Fixture
    @Contexts.StarterMvcSlice
    static class WithTheStarter {
        @Test
        @WithJwt(audience = "other-api")
        void refused() {}

        @Test
        @WithJwt(issuer = "patner")
        void unknownIssuer() {}

        @Test
        @WithJwt("alice")
        void missingFile() {}

        @Test
        @WithJwt("callers/malformed.txt")
        void malformedFile() {}

        @Test
        @WithJwt(flaw = {Flaw.EXPIRED, Flaw.UNSIGNED})
        void twoFlaws() {}

        @Test
        void sentByHand(@Autowired MockMvc mvc, @Autowired Tokens tokens) throws Exception {
            mvc.perform(get("/whoami").headers(tokens.bearer(Caller.user("bob").audience("other-api"))))
                    .andExpect(status().isOk());
        }

        @Test
        void onlyTheLatestTokensAreExplained(@Autowired Tokens tokens) {
            IntStream.rangeClosed(1, 21)
                    .forEach(n -> tokens.issue(
                            Caller.user("user" + n).issuer("partner").audience("other-api")));
            throw new AssertionError("anything");
        }
    }

    @Test
    void withTheStarter() {
        Map<String, String> outcomes = Fixture.Runner.run(WithTheStarter.class);

        assertThat(outcomes.get("refused"))
                .contains("The app refuses the token of user", "audience_mismatch", "posts-api", "other-api")
                .doesNotContain("eyJ");
        assertThat(outcomes.get("unknownIssuer")).contains("no issuer named 'patner'", "staff", "partner");
        assertThat(outcomes.get("missingFile")).contains("src/test/resources/alice", "subject = \"alice\"");
        assertThat(outcomes.get("malformedFile")).contains("'callers/malformed.txt' is malformed at line 3, column 11");
        assertThat(outcomes.get("twoFlaws")).contains("at most one flaw");
        assertThat(outcomes.get("sentByHand")).contains("but was:<401>", "the token of bob", "audience_mismatch");
        assertThat(outcomes.get("onlyTheLatestTokensAreExplained"))
                .contains("user2 ", "user21 ")
                .doesNotContain("user1 ");
    }

    @Fixture
    @WithJwt(subject = "alice")
    abstract static class Stock {
        abstract void send(String path) throws Exception;

        @Test
        @WithJwt(audience = "other-api")
        void refused() {}

        @Test
        void chainWithoutBearerFilter() throws Exception {
            send("/pages/whoami");
            throw new AssertionError("went on");
        }

        @Test
        @WithOpaqueToken
        void refusedByThisChainAlone() throws Exception {
            send("/whoami");
            throw new AssertionError("went on");
        }
    }

    @Contexts.StockMvcSlice
    static class StockOnMockMvc extends Stock {
        @Autowired
        MockMvc mvc;

        @Override
        void send(String path) throws Exception {
            mvc.perform(get(path));
        }

        @Test
        void noFilters(WebApplicationContext context) throws Exception {
            MockMvcBuilders.webAppContextSetup(context).build().perform(get("/whoami"));
        }
    }

    @Contexts.StockFluxSlice
    static class StockOnWebFlux extends Stock {
        @Autowired
        WebTestClient client;

        @Override
        void send(String path) {
            client.get().uri(path).exchange();
        }
    }

    @Contexts.StockMvcPort
    static class StockOnAPort extends Stock {
        @Autowired
        RestTestClient client;

        @Override
        void send(String path) {
            client.get().uri(path).exchange();
        }

        @Test
        @WithMockAuthentication
        void noToken() {
            client.get().uri("/whoami").exchange().expectStatus().isOk();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {StockOnMockMvc.class, StockOnWebFlux.class, StockOnAPort.class})
    void withoutTheStarter(Class<?> fixture) {
        Map<String, String> outcomes = Fixture.Runner.run(fixture);

        assertThat(outcomes.get("chainWithoutBearerFilter"))
                .contains(
                        "GET /pages/whoami had the token of alice but never met a bearer filter",
                        "oauth2ResourceServer")
                .doesNotContain("went on");
        assertThat(outcomes.get("refusedByThisChainAlone"))
                .contains("The filter chain of GET /whoami", "The app refuses the token of user (opaque)")
                .doesNotContain("went on");
        assertThat(outcomes.get("refused"))
                .contains("The aud claim is not valid", "aud in [posts-api]", "aud=[other-api]");
        if (fixture == StockOnMockMvc.class) {
            assertThat(outcomes.get("noFilters")).contains("never met a bearer filter", "apply(springSecurity())");
        } else if (fixture == StockOnAPort.class) {
            assertThat(outcomes.get("noToken")).contains("only a token reaches a real port");
        }
    }

    @Fixture
    abstract static class AnyTest {
        @Test
        @WithJwt
        void token() {}

        @Test
        @WithMockAuthentication
        void mock() {}
    }

    @Starter
    @WebMvcTest
    @ContextConfiguration(classes = ScannedApp.class)
    static class SliceWithoutTheChain extends AnyTest {}

    @Test
    void aSliceThatLeftOutTheChainIsToldWhatToImport() {
        assertThat(Fixture.Runner.run(SliceWithoutTheChain.class).get("token"))
                .contains("left out the app's own security filter chain", "Add @Import(OwnChain.class)");
    }

    @Fixture
    @Starter
    @SpringBootTest(classes = ServletApp.class)
    @AutoConfigureRestTestClient
    static class ClientWithoutMockMvc {
        @Test
        @WithJwt
        void token(@Autowired RestTestClient client) {
            client.get().uri("/whoami").exchange();
        }
    }

    @Test
    void aMockClientThatBootBuiltWithoutFiltersIsToldWhatToAdd() {
        assertThat(Fixture.Runner.run(ClientWithoutMockMvc.class).get("token"))
                .contains("skipped Spring Security altogether", "Add @AutoConfigureMockMvc");
    }

    static class Empty {}

    @SpringJUnitConfig(Empty.class)
    static class WithoutADecoder extends AnyTest {}

    @Test
    void aContextWithoutADecoderIsToldWhatToUse() {
        assertThat(Fixture.Runner.run(WithoutADecoder.class).get("token"))
                .contains("nothing that reads a token", "@WithMockAuthentication");
    }

    @SpringJUnitConfig(Empty.class)
    @TestPropertySource(properties = {"gatehouse.test.enabled=false", TurnedOff.KEY + "=https://login.example.com"})
    static class TurnedOff extends AnyTest {
        static final String KEY = "spring.security.oauth2.resourceserver.jwt.issuer-uri";

        @Test
        void untouched(ApplicationContext context) {
            assertThat(context.getEnvironment().getProperty(KEY)).isEqualTo("https://login.example.com");
            assertThat(context.getBeanNamesForType(Tokens.class)).isEmpty();
        }
    }

    @Test
    void theKitCanBeTurnedOff() {
        Map<String, String> outcomes = Fixture.Runner.run(TurnedOff.class);

        assertThat(outcomes).containsEntry("untouched", "passed").containsEntry("mock", "passed");
        assertThat(outcomes.get("token")).contains("gatehouse.test.enabled is false");
    }

    @SpringJUnitConfig(Empty.class)
    @SecurityTestExecutionListeners
    static class WithOtherListeners extends AnyTest {}

    @Test
    void missingListenersAreNamed() {
        assertThat(Fixture.Runner.run(WithOtherListeners.class).get("token")).contains("MERGE_WITH_DEFAULTS");
    }
}
