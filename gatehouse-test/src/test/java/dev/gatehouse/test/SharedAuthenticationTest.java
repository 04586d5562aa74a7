package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.Endpoints;
import dev.gatehouse.test.apps.Reply;
import java.util.function.Consumer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.params.ParameterizedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.http.HttpHeaders;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthentication;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;

/** The {@code Authentication} that {@code @CallerSource} gives a test equals the one that a handler gets. */
class SharedAuthenticationTest {

    abstract static class Contract {
        @Autowired
        Endpoints endpoints;

        abstract Reply send(String path, Consumer<HttpHeaders> headers) throws Exception;

        Authentication handlersOf(String path, Consumer<HttpHeaders> headers) throws Exception {
            assertThat(send(path, headers).status()).isEqualTo(200);
            return endpoints.lastCaller();
        }

        @ParameterizedTest
        @CallerSource(value = @WithJwt(subject = "ann", scopes = "read"), opaque = @WithOpaqueToken(subject = "olive"))
        void onEveryRequest(Authentication caller) throws Exception {
            assertThat(caller instanceof BearerTokenAuthentication)
                    .isEqualTo(caller.getName().equals("olive"));
            String path = caller instanceof BearerTokenAuthentication ? "/opaque/whoami" : "/whoami";
            Authentication first = handlersOf(path, headers -> {});
            Authentication second = handlersOf(path, headers -> {});
            assertThat(caller).isEqualTo(first).isEqualTo(second);
        }

        @ParameterizedTest
        @CallerSource(@WithJwt(subject = "ann"))
        void butNotForAnotherToken(Authentication caller, @Autowired Tokens tokens) throws Exception {
            assertThat(handlersOf("/whoami", tokens.bearer(Caller.user("ann").claim("other", true))))
                    .isNotEqualTo(caller);
        }
    }

    abstract static class OnMockMvc extends Contract {
        @Autowired
        MockMvc mvc;

        @Override
        Reply send(String path, Consumer<HttpHeaders> headers) throws Exception {
            return Reply.from(mvc, path, headers);
        }
    }

    abstract static class OnWebTestClient extends Contract {
        @Autowired
        WebTestClient client;

        @Override
        Reply send(String path, Consumer<HttpHeaders> headers) {
            return Reply.from(client, path, headers);
        }
    }

    @Nested
    @Contexts.StockMvcSlice
    class StockServlet extends OnMockMvc {
        @ParameterizedTest
        @CallerSource(@WithJwt)
        void theHandlerKeepsTheRequestsDetails(Authentication caller) throws Exception {
            assertThat(handlersOf("/whoami", headers -> {}).getDetails())
                    .isEqualTo(new WebAuthenticationDetails("127.0.0.1", null))
                    .isEqualTo(caller.getDetails());
        }
    }

    @Nested
    @Contexts.StarterMvcSlice
    class StarterServlet extends OnMockMvc {}

    @Nested
    @Contexts.StockMvcPort
    class StockServletOnAPort extends OnWebTestClient {}

    @Nested
    @Contexts.StockFluxSlice
    class StockWebFlux extends OnWebTestClient {}

    @Nested
    @Contexts.StarterFluxPort
    class StarterWebFluxOnAPort extends OnWebTestClient {}
}
