package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.Fixture;
import dev.gatehouse.test.apps.ReactiveApp;
import dev.gatehouse.test.apps.Reply;
import dev.gatehouse.test.apps.ServletApp;
import dev.gatehouse.test.apps.Starter;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.http.HttpHeaders;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;
import reactor.core.publisher.Mono;

/** A failed test says in its own message what the kit knows about the cause. */
class FailureRemarksTest {

    @Fixture
    abstract static class Requests {
        @Autowired
        Tokens tokens;

        abstract Reply send(String path, Consumer<HttpHeaders> headers) throws Exception;

        @Test
        @WithJwt(subject = "alice", roles = "editor", scopes = "read")
        void forbidden() throws Exception {
            assertThat(send("/admin/whoami", headers -> {}).status()).isEqualTo(200);
        }

        @Test
        void foreignToken() throws Exception {
            assertThat(send("/whoami", headers -> headers.setBearerAuth("a.b.c"))
                            .status())
                    .isEqualTo(200);
        }

        @Test
        @WithJwt
        void unrelated() throws Exception {
            send("/whoami", headers -> {});
            throw new AssertionError("unrelated");
        }
    }

    @Contexts.StockMvcSlice
    static class OnMockMvc extends Requests {
        @Autowired
        MockMvc mvc;

        @Override
        Reply send(String path, Consumer<HttpHeaders> headers) throws Exception {
            return Reply.from(mvc, path, headers);
        }

        @Test
        void noFilters(WebApplicationContext context) throws Exception {
            MockMvcBuilders.webAppContextSetup(context)
                    .build()
                    .perform(get("/elsewhere?to=/"))
                    .andExpect(status().isUnauthorized());
        }

        @Test
        @WithJwt(roles = "editor")
        void service(@Autowired ServletApp.Posts posts) {
            posts.write();
        }
    }

    @Contexts.StockFluxSlice
    static class OnWebFlux extends Requests {
        @Autowired
        WebTestClient client;

        @Override
        Reply send(String path, Consumer<HttpHeaders> headers) {
            return Reply.from(client, path, headers);
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {OnMockMvc.class, OnWebFlux.class})
    void aRefusalIsExplained(Class<?> fixture) {
        Map<String, String> messages = Fixture.Runner.ownMessages(fixture);

        assertThat(messages.get("forbidden"))
                .contains(
                        "403",
                        "GET /admin/whoami was denied to the token of alice",
                        "roles [editor]",
                        "ROLE_editor, SCOPE_read]");
        assertThat(messages.get("foreignToken")).contains("401", "jwt.issuer-uri", "gatehouse.test.enabled=false");
        assertThat(messages.get("unrelated")).isEqualTo("unrelated");
        if (fixture == OnMockMvc.class) {
            assertThat(messages.get("noFilters")).contains("had no token", "skipped Spring Security");
            assertThat(messages.get("service")).contains("Access Denied", "A call was denied", "ROLE_editor");
        }
    }

    @Test
    void withoutTheExtensionTheRemarkIsAttached() {
        assertThat(Fixture.Runner.run(
                                OnMockMvc.class, Map.of("junit.jupiter.extensions.autodetection.enabled", "false"))
                        .get("forbidden"))
                .contains("Note: GET /admin/whoami was denied");
    }

    @Test
    void theExtensionIsLoadedWithNoSetting() {
        assertThat(System.getProperty("junit.jupiter.extensions.autodetection.enabled"))
                .isEqualTo("true");
    }

    @Fixture
    @Starter
    @WebFluxTest
    @ContextConfiguration(classes = ReactiveApp.class)
    static class MockedReactiveDecoder {
        @MockitoBean
        ReactiveJwtDecoder decoder;

        @Test
        void stubbed(@Autowired WebTestClient client) {
            Mockito.when(decoder.decode("stub"))
                    .thenReturn(Mono.just(Jwt.withTokenValue("stub")
                            .header("alg", "none")
                            .subject("stubbed")
                            .build()));

            assertThat(Reply.from(client, "/whoami", headers -> headers.setBearerAuth("stub"))
                            .body())
                    .contains("stubbed");
        }

        @Test
        @WithJwt
        void notStubbed(@Autowired WebTestClient client) {
            client.get().uri("/whoami").exchange().expectStatus().isOk();
        }
    }

    @Test
    void aMockedReactiveDecoderDecidesAndIsNamed() {
        Map<String, String> messages = Fixture.Runner.ownMessages(MockedReactiveDecoder.class);

        assertThat(messages.get("stubbed")).isEqualTo("passed");
        assertThat(messages.get("notStubbed")).contains("401", "decoder or introspector is a mock");
    }
}
