package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTParser;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.ReactiveApp;
import dev.gatehouse.test.apps.Reply;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.context.annotation.Bean;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.web.reactive.server.WebTestClient;
import reactor.core.publisher.Mono;

/** With the starter, the app's own tokens and mocks work beside the kit's tokens. */
class StarterOwnTokensTest {
    private static final String SECRET = "own-secret-".repeat(6);
    private static final Caller ALICE = Caller.user("alice").audience("api");
    private static final Jwt STUB =
            Jwt.withTokenValue("stub").header("alg", "none").subject("stubbed").build();

    private static final TestIssuer SELF =
            TestIssuer.builder().secret(SECRET).algorithm("HS512").start();
    private static final TestIssuer FILE =
            TestIssuer.builder().algorithm("ES256").issuerUri("file").start();
    private static final TestIssuer LOCAL =
            TestIssuer.builder().algorithm("ES256").start();
    private static final TestIssuer FAR = TestIssuer.builder()
            .algorithm("ES256")
            .issuerUri("https://login.example.com")
            .start();

    @AfterAll
    static void stop() {
        Stream.of(SELF, FILE, LOCAL, FAR).forEach(TestIssuer::close);
    }

    /** As Spring's samples mock a decoder: with a bean of the test's own. */
    static class MockBean {
        @Bean
        ReactiveJwtDecoder decoder() {
            return Mockito.mock(ReactiveJwtDecoder.class);
        }
    }

    @Nested
    @WebFluxTest(
            properties = {
                "gatehouse.issuers.self.secret=${own.secret}",
                "gatehouse.issuers.self.allow-missing-issuer=true",
                "gatehouse.issuers.self.ignore-audience=true",
                "gatehouse.issuers.self.authorities[0].claim=auth",
                "gatehouse.issuers.self.name-claims=user.login",
                "gatehouse.issuers.file.issuer-uri=file",
                "gatehouse.issuers.file.public-key-location=${own.key}",
                "gatehouse.issuers.file.audiences=api",
                "gatehouse.issuers.local.issuer-uri=${own.server}",
                "gatehouse.issuers.local.audiences=api",
                "gatehouse.issuers.local.introspection.client-id=api",
                "gatehouse.issuers.local.introspection.client-secret=secret",
                "gatehouse.issuers.far.issuer-uri=https://login.example.com",
                "gatehouse.issuers.far.audiences=api",
                "gatehouse.routes[0].match=/admin/**",
                "gatehouse.routes[0].roles=admin"
            })
    @ContextConfiguration(classes = {ReactiveApp.class, MockBean.class})
    class FourIssuers {
        @Autowired
        WebTestClient client;

        @Autowired
        Tokens tokens;

        @DynamicPropertySource
        static void own(DynamicPropertyRegistry properties) {
            properties.add("own.secret", () -> SECRET);
            properties.add("own.key", FILE::publicKeyPem);
            properties.add("own.server", LOCAL::issuerUri);
        }

        private Reply send(String token) {
            return Reply.from(client, "/whoami", headers -> headers.setBearerAuth(token));
        }

        @Test
        void theAppsOwnTokensGetTheirAnswers() {
            Caller self = ALICE.withoutClaim("iss").claim("user", Map.of("login", "alice"));
            assertThat(send(SELF.issue(self)).status()).isEqualTo(200);
            assertThat(send(SELF.issue(self.flaw(Flaw.EXPIRED))).body()).contains("token_expired");
            assertThat(send(SELF.issue(self.flaw(Flaw.UNKNOWN_KEY))).body()).contains("signature_invalid");
            for (TestIssuer issuer : List.of(FILE, LOCAL)) {
                assertThat(send(issuer.issue(ALICE)).status()).isEqualTo(200);
                assertThat(send(issuer.issue(ALICE.audience("other"))).body()).contains("audience_mismatch");
                assertThat(send(issuer.issue(ALICE.flaw(Flaw.BAD_SIGNATURE))).body())
                        .contains("signature_invalid");
            }
            assertThat(send(LOCAL.issue(ALICE.opaque())).status()).isEqualTo(200);
        }

        @Test
        void anIssuerOnTheInternetIsNeverAsked() {
            assertThat(send(FAR.issue(ALICE)).body()).contains("key_unknown");
        }

        @Test
        void theKitsTokensNeverReachTheAppsOwnIssuer() {
            LOCAL.reset();
            for (String issuer : List.of("self", "file", "local", "far")) {
                assertThat(send(tokens.issue(ALICE.issuer(issuer))).status()).isEqualTo(200);
                assertThat(send(tokens.issue(ALICE.issuer(issuer).flaw(Flaw.UNKNOWN_KEY)))
                                .status())
                        .isEqualTo(401);
            }
            assertThat(send(tokens.issue(ALICE.opaque().flaw(Flaw.BAD_SIGNATURE)))
                            .body())
                    .contains("token_inactive");
            assertThat(LOCAL.calls(TestIssuer.Endpoint.INTROSPECTION)).isZero();
        }

        @Test
        @WithJwt(subject = "alice", roles = "admin", issuer = "self")
        void aTokenLooksLikeTheAppsOwn() throws Exception {
            assertThat(Reply.from(client, "/admin/whoami", headers -> {}).body())
                    .endsWith("alice [ROLE_admin]");
            assertThat(JWTParser.parse(tokens.current()).getJWTClaimsSet().getClaims())
                    .doesNotContainKey("iss")
                    .containsEntry("auth", List.of("ROLE_admin"));
            assertThat(send(tokens.issue(ALICE.issuer("self").flaw(Flaw.WRONG_ISSUER)))
                            .body())
                    .contains("issuer_unknown");
        }

        @Test
        void aMockBeanDecidesOnceItIsStubbed(@Autowired ReactiveJwtDecoder decoder) {
            assertThat(send("stub").status()).isEqualTo(401);
            try {
                Mockito.when(decoder.decode("stub")).thenReturn(Mono.just(STUB));
                assertThat(send("stub").body()).contains("stubbed");
            } finally {
                Mockito.reset(decoder);
            }
        }
    }

    @Nested
    @Contexts.StarterFluxSlice
    class SpiedDecoder {
        @MockitoSpyBean
        ReactiveJwtDecoder decoder;

        @Test
        @WithJwt(subject = "alice")
        void answersWhatIsStubbedAndVerifiesTheRest(@Autowired WebTestClient client) {
            Mockito.doReturn(Mono.just(STUB)).when(decoder).decode("stub");

            assertThat(Reply.from(client, "/whoami", headers -> headers.setBearerAuth("stub"))
                            .body())
                    .contains("stubbed");
            assertThat(Reply.from(client, "/whoami", headers -> {}).body()).contains("alice");
        }
    }
}
