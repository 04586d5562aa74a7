package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.apps.ReactiveApp;
import dev.gatehouse.test.apps.Reply;
import dev.gatehouse.test.apps.ServletApp;
import dev.gatehouse.test.apps.Starter;
import dev.gatehouse.test.apps.Stock;
import jakarta.servlet.http.Cookie;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.boot.webtestclient.autoconfigure.AutoConfigureWebTestClient;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.web.BearerTokenResolver;
import org.springframework.security.oauth2.server.resource.web.DefaultBearerTokenResolver;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.authentication.ServerAuthenticationConverter;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.util.WebUtils;
import reactor.core.publisher.Mono;

/** An annotation's token and the matrix's arrive where the app takes tokens. */
class TokenSourcesTest {

    @RestController
    static class Where {
        @RequestMapping({"/cookie", "/header", "/query", "/resolver", "/plain"})
        String where(
                Authentication caller,
                @RequestHeader Map<String, String> headers,
                @CookieValue Optional<String> session,
                @CookieValue Optional<String> own,
                @RequestParam Optional<String> ticket) {
            List<String> places = new ArrayList<>();
            headers.forEach((name, value) -> {
                if (value.contains("eyJ") && !name.equalsIgnoreCase(HttpHeaders.COOKIE)) {
                    places.add((name + " " + value.substring(0, value.indexOf("eyJ")))
                            .strip()
                            .toLowerCase(Locale.ROOT));
                }
            });
            session.ifPresent(value -> places.add("cookie session"));
            own.ifPresent(value -> places.add("cookie own"));
            ticket.ifPresent(value -> places.add("query ticket"));
            return caller.getName() + " " + places;
        }
    }

    static class ServletResolver {
        @Bean
        BearerTokenResolver resolver() {
            return request -> Optional.ofNullable(WebUtils.getCookie(request, "own"))
                    .map(Cookie::getValue)
                    .orElse(null);
        }
    }

    static class ReactiveResolver {
        @Bean
        ServerAuthenticationConverter resolver() {
            return exchange -> Mono.justOrEmpty(
                            exchange.getRequest().getCookies().getFirst("own"))
                    .map(cookie -> new BearerTokenAuthenticationToken(cookie.getValue()));
        }
    }

    @Starter
    @WithJwt(subject = "alice")
    @TestPropertySource(
            properties = {
                "gatehouse.token-sources[0].cookie=session",
                "gatehouse.token-sources[0].match=/cookie",
                "gatehouse.token-sources[1].header=X-Assertion",
                "gatehouse.token-sources[1].match=/header",
                "gatehouse.token-sources[2].query=ticket",
                "gatehouse.token-sources[2].match=GET /query",
                "gatehouse.token-sources[3].resolver=true",
                "gatehouse.token-sources[3].match=/resolver"
            })
    abstract static class WithTheStarter {
        @Autowired
        WebTestClient client;

        @Autowired
        Tokens tokens;

        @ParameterizedTest
        @CsvSource({
            "/cookie, cookie session",
            "/header, x-assertion",
            "/query?a=%20b, query ticket",
            "/resolver, cookie own",
            "/plain, authorization bearer"
        })
        void theTokenIsInTheFirstSourceOfTheRequest(String path, String place) {
            assertThat(Reply.from(client, path, headers -> {}).body()).isEqualTo("alice [" + place + "]");
        }

        @Test
        void aTokenThatTheTestPlacesStaysThere() {
            Caller bob = Caller.user("bob");
            assertThat(Reply.from(client, "/cookie", tokens.bearer(bob)).body())
                    .isEqualTo("bob [authorization bearer]");
            client.get()
                    .uri("/cookie")
                    .cookie("session", tokens.issue(bob))
                    .exchange()
                    .expectBody(String.class)
                    .isEqualTo("bob [cookie session]");
        }

        @Test
        void anotherSiteCannotPostWithTheCookie() {
            client.post().uri("/cookie").exchange().expectStatus().isOk();
            client.post()
                    .uri("/cookie")
                    .header("Sec-Fetch-Site", "cross-site")
                    .exchange()
                    .expectStatus()
                    .isForbidden();
        }

        @Test
        @WithJwt(flaw = Flaw.BAD_SIGNATURE)
        void aFlawIsStillRefused() {
            assertThat(Reply.from(client, "/resolver", headers -> {}).body()).contains("signature_invalid");
        }
    }

    @Nested
    @SpringBootTest(
            classes = {ServletApp.class, Where.class, ServletResolver.class},
            webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
    @AutoConfigureWebTestClient
    class OnAServletPort extends WithTheStarter {}

    @Nested
    @WebFluxTest
    @ContextConfiguration(classes = {ReactiveApp.class, Where.class, ReactiveResolver.class})
    class OnWebFlux extends WithTheStarter {}

    @Nested
    @Stock
    @WebMvcTest
    @ContextConfiguration(classes = StockServlet.Chains.class)
    class StockServlet {
        static class Chains {
            @Bean
            RouterFunction<ServerResponse> routes() {
                HandlerFunction<ServerResponse> where = request -> ServerResponse.ok()
                        .body(new Where()
                                .where(
                                        (Authentication) request.principal().orElseThrow(),
                                        request.headers().asHttpHeaders().toSingleValueMap(),
                                        Optional.empty(),
                                        Optional.empty(),
                                        Optional.empty()));
                return RouterFunctions.route()
                        .GET("/resolver", where)
                        .GET("/header", where)
                        .build();
            }

            @Bean
            @Order(1)
            SecurityFilterChain ownScheme(HttpSecurity http) {
                BearerTokenResolver scheme =
                        request -> Optional.ofNullable(request.getHeader(HttpHeaders.AUTHORIZATION))
                                .filter(header -> header.matches("^Token .*"))
                                .map(header -> header.substring(6))
                                .orElse(null);
                return chain(http.securityMatcher("/resolver"), scheme);
            }

            @Bean
            SecurityFilterChain ownHeader(HttpSecurity http) {
                DefaultBearerTokenResolver resolver = new DefaultBearerTokenResolver();
                resolver.setBearerTokenHeaderName("X-Assertion");
                return chain(http, resolver);
            }

            private static SecurityFilterChain chain(HttpSecurity http, BearerTokenResolver resolver) {
                return http.authorizeHttpRequests(
                                requests -> requests.anyRequest().authenticated())
                        .oauth2ResourceServer(
                                server -> server.bearerTokenResolver(resolver).jwt(Customizer.withDefaults()))
                        .build();
            }
        }

        @Test
        @WithJwt(subject = "alice")
        void eachChainsResolverIsServed(@Autowired MockMvc mvc) throws Exception {
            assertThat(Reply.from(mvc, "/resolver", headers -> {}).body()).isEqualTo("alice [authorization token]");
            assertThat(Reply.from(mvc, "/header", headers -> {}).body()).isEqualTo("alice [x-assertion bearer]");
        }

        @TestFactory
        Stream<DynamicNode> theMatrixSendsItsTokensThereToo(@Autowired AccessMatrix matrix) {
            return matrix.caller("user", Caller.user("alice")).verify("matrix/token-sources.md");
        }
    }

    @Nested
    @Stock
    @WebFluxTest
    @ContextConfiguration(classes = {ReactiveApp.class, Where.class, ReactiveResolver.class, StockWebFlux.Chain.class})
    class StockWebFlux {
        static class Chain {
            @Bean
            SecurityWebFilterChain api(ServerHttpSecurity http, ServerAuthenticationConverter resolver) {
                return http.authorizeExchange(
                                exchanges -> exchanges.anyExchange().authenticated())
                        .oauth2ResourceServer(
                                server -> server.bearerTokenConverter(resolver).jwt(Customizer.withDefaults()))
                        .build();
            }
        }

        @Test
        @WithJwt(subject = "alice")
        void requestsAndServicesSeeTheCaller(@Autowired WebTestClient client) {
            assertThat(Reply.from(client, "/plain", headers -> {}).body()).isEqualTo("alice [cookie own]");
            assertThat(ReactiveApp.caller().block().name()).isEqualTo("alice");
        }
    }
}
