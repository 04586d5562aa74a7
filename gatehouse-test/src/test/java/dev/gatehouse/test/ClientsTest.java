package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers.mockJwt;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.anonymous;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.jwt;
import static org.springframework.security.test.web.servlet.setup.SecurityMockMvcConfigurers.springSecurity;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import com.sun.net.httpserver.HttpServer;
import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.Reply;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.client.RestTestClient;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;

/** Runs {@link ClientContract} on each kind of client. */
class ClientsTest {

    abstract static class OnMockMvc extends ClientContract {
        @Autowired
        MockMvc mvc;

        @Override
        Reply send(String path, Consumer<HttpHeaders> headers) throws Exception {
            return Reply.from(mvc, path, headers);
        }

        @Test
        void noSessionIsLeftBehind() throws Exception {
            assertThat(mvc.perform(get("/whoami")).andReturn().getRequest().getSession(false))
                    .isNull();
        }

        @Test
        void aPostNeedsNoCsrfToken() throws Exception {
            mvc.perform(post("/whoami")).andExpect(content().string(ALICE));
        }

        @Test
        void theCallerSurvivesAnAsyncDispatch() throws Exception {
            assertThat(send("/later")).isEqualTo(new Reply(200, "alice"));
        }

        @Test
        void aPostProcessorWins() throws Exception {
            mvc.perform(get("/whoami").with(jwt()))
                    .andExpect(content().string("JwtAuthenticationToken user [SCOPE_read]"));
            mvc.perform(get("/whoami").with(anonymous())).andExpect(status().isUnauthorized());
        }
    }

    abstract static class OnWebTestClient extends ClientContract {
        @Autowired
        WebTestClient client;

        @Override
        Reply send(String path, Consumer<HttpHeaders> headers) {
            return Reply.from(client, path, headers);
        }
    }

    abstract static class OnMockWebFlux extends OnWebTestClient {
        @Test
        void aMutatorWins() {
            assertThat(Reply.from(client.mutateWith(mockJwt()), "/whoami", headers -> {})
                            .body())
                    .isEqualTo("JwtAuthenticationToken user [SCOPE_read]");
        }

        @Test
        @WithMockAuthentication(name = "nina", authorities = "NICE")
        void aCallerWithoutATokenIsServedToo() throws Exception {
            assertThat(send("/whoami").body()).isEqualTo("TestingAuthenticationToken nina [NICE]");
        }
    }

    abstract static class OnRestTestClient extends ClientContract {
        @Autowired
        RestTestClient client;

        @Override
        Reply send(String path, Consumer<HttpHeaders> headers) {
            return Reply.from(client, path, headers);
        }
    }

    @Nested
    @Contexts.StockMvcSlice
    class StockMockMvc extends OnMockMvc {}

    @Nested
    @Contexts.StarterMvcSlice
    class StarterMockMvc extends OnMockMvc {}

    @Nested
    @Contexts.StockMvcSlice
    class HandBuiltMockMvc extends OnMockMvc {
        @BeforeEach
        void build(WebApplicationContext context) {
            mvc = MockMvcBuilders.webAppContextSetup(context)
                    .apply(springSecurity())
                    .build();
        }
    }

    @Nested
    @Contexts.StarterMvcMock
    class Tester extends ClientContract {
        @Autowired
        MockMvcTester mvc;

        @Override
        Reply send(String path, Consumer<HttpHeaders> headers) throws Exception {
            MockHttpServletResponse response =
                    mvc.get().uri(path).headers(headers).exchange().getResponse();
            return new Reply(response.getStatus(), response.getContentAsString());
        }
    }

    @Nested
    @Contexts.StarterMvcMock
    class WebTestClientOverMockMvc extends OnWebTestClient {
        @Test
        @WithJwt(issuer = "bound")
        void aBoundTokenGoesWithItsProof() throws Exception {
            assertThat(send("/authorization?page=1").body()).isEqualTo("DPoP " + tokens.current());
        }
    }

    @Nested
    @Contexts.StockFluxSlice
    class StockMockWebFlux extends OnMockWebFlux {}

    @Nested
    @Contexts.StarterFluxSlice
    class StarterMockWebFlux extends OnMockWebFlux {
        @Test
        @WithJwt(issuer = "bound")
        void aBoundTokenGoesWithItsProof() throws Exception {
            assertThat(send("/authorization?page=1").body()).isEqualTo("DPoP " + tokens.current());
        }
    }

    @Nested
    @Contexts.StockFluxSlice
    class HandBuiltWebTestClient extends OnMockWebFlux {
        @BeforeEach
        void build(ApplicationContext context) {
            client = WebTestClient.bindToApplicationContext(context)
                    .apply(SecurityMockServerConfigurers.springSecurity())
                    .build();
        }
    }

    @Nested
    @Contexts.StarterFluxPort
    class WebFluxOnAPort extends OnWebTestClient {
        @Test
        @WithJwt(issuer = "bound")
        void aBoundTokenGoesWithItsProof() throws Exception {
            assertThat(send("/authorization?page=1").body()).isEqualTo("DPoP " + tokens.current());
        }
    }

    @Nested
    @Contexts.StockMvcPort
    class WebTestClientOnAPort extends OnWebTestClient {}

    @Nested
    @Contexts.StockMvcSlice
    class RestTestClientOverMockMvc extends OnRestTestClient {}

    @Nested
    @Contexts.StockMvcPort
    class RestTestClientOnAPort extends OnRestTestClient {}

    @Nested
    @Contexts.StockMvcPort
    @SuppressWarnings("removal")
    class Template extends ClientContract {
        @Autowired
        org.springframework.boot.resttestclient.TestRestTemplate template;

        @Override
        Reply send(String path, Consumer<HttpHeaders> given) {
            HttpHeaders headers = new HttpHeaders();
            given.accept(headers);
            var response = template.exchange(path, HttpMethod.GET, new HttpEntity<>(headers), String.class);
            return new Reply(response.getStatusCode().value(), response.getBody());
        }

        @Test
        void anotherServerNeverGetsTheToken(@Autowired RestTestClient rest, @Autowired WebTestClient web)
                throws Exception {
            List<String> received = new CopyOnWriteArrayList<>();
            HttpServer other = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
            other.createContext("/", exchange -> {
                received.add(exchange.getRequestURI().getPath() + " "
                        + exchange.getRequestHeaders().get("Authorization"));
                exchange.sendResponseHeaders(204, -1);
                exchange.close();
            });
            other.start();
            try {
                String url = "http://localhost:" + other.getAddress().getPort();
                send(url + "/template");
                send("/elsewhere?to=" + url + "/redirected");
                Reply.from(rest, url + "/rest", headers -> {});
                Reply.from(web, url + "/web", headers -> {});
            } finally {
                other.stop(0);
            }
            assertThat(received).containsExactly("/template null", "/redirected null", "/rest null", "/web null");
        }
    }
}
