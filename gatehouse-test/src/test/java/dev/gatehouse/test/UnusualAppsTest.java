package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.apps.Seen;
import dev.gatehouse.test.apps.ServletApp;
import dev.gatehouse.test.apps.Stock;
import dev.gatehouse.test.apps.StockServletChains;
import jakarta.servlet.http.HttpServletRequest;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.http.HttpHeaders;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.ContextHierarchy;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringExtension;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.web.servlet.MockMvc;

/** Apps whose token handling the kit cannot read from their properties. */
class UnusualAppsTest {

    /** A secret, an audience and a clock that only the app's own code knows about. */
    @Nested
    @SpringJUnitConfig(OwnDecoder.App.class)
    @TestPropertySource(
            properties = {
                "app.secret=a-test-secret-of-at-least-32-bytes",
                "gatehouse.test.secret=${app.secret}",
                "gatehouse.test.audience=legacy-api",
                "gatehouse.test.follow-clock=false"
            })
    class OwnDecoder {
        static class App {
            @Bean
            JwtDecoder decoder(@Value("${app.secret}") String secret) {
                var key = new SecretKeySpec(secret.getBytes(StandardCharsets.UTF_8), "HmacSHA256");
                NimbusJwtDecoder decoder = NimbusJwtDecoder.withSecretKey(key).build();
                decoder.setJwtValidator(
                        JwtValidators.createDefaultWithValidators(List.of(new JwtAudienceValidator("legacy-api"))));
                return decoder;
            }

            @Bean
            Clock businessTime() {
                return Clock.fixed(Instant.parse("2001-02-03T04:05:06Z"), ZoneOffset.UTC);
            }
        }

        @Test
        @WithJwt(subject = "alice", scopes = "read")
        void theTestsPropertiesFillTheGaps() {
            assertThat(Seen.onThisThread()).hasToString("JwtAuthenticationToken alice [SCOPE_read]");
        }
    }

    @Nested
    @WebMvcTest(
            properties = {
                "spring.security.oauth2.resourceserver.jwt.issuer-uri=https://login.example.com/",
                "spring.security.oauth2.resourceserver.jwt.audiences=posts-api"
            })
    @ContextConfiguration(classes = {ServletApp.class, StarterOnBootsKeys.OwnHolder.class})
    class StarterOnBootsKeys {
        static class OwnHolder {
            @Bean
            SecurityContextHolderStrategy holder() {
                return SecurityContextHolder.getContextHolderStrategy();
            }
        }

        @Test
        @WithJwt
        void theIssuerKeepsItsProductionName(@Autowired MockMvc mvc, @Autowired TestIssuer issuer) throws Exception {
            assertThat(issuer.issuerUri()).isEqualTo("https://login.example.com/");
            mvc.perform(get("/whoami")).andExpect(status().isOk());
            mvc.perform(get("/whoami").header(HttpHeaders.AUTHORIZATION, "Other scheme"))
                    .andExpect(status().isUnauthorized());
        }
    }

    @Nested
    @TestPropertySource(
            properties = "spring.security.oauth2.resourceserver.jwt.jwk-set-uri=https://login.example.com/keys")
    @ExtendWith(SpringExtension.class)
    @ContextHierarchy({
        @ContextConfiguration(classes = Hierarchy.Parent.class),
        @ContextConfiguration(classes = Hierarchy.Child.class)
    })
    class Hierarchy {
        static class Parent {
            @Bean
            JwtDecoder decoder(@Value("${spring.security.oauth2.resourceserver.jwt.jwk-set-uri}") String keys) {
                return NimbusJwtDecoder.withJwkSetUri(keys).build();
            }
        }

        @EnableMethodSecurity
        @Import(ServletApp.Posts.class)
        static class Child {}

        @Test
        @WithJwt(subject = "alice")
        void theParentsDecoderServesTheChild() {
            assertThat(Seen.onThisThread().name()).isEqualTo("alice");
        }
    }

    @Nested
    @Stock
    @WebMvcTest
    @ContextConfiguration(classes = {ServletApp.class, StockServletChains.class})
    class MockedDecoder {
        @MockitoBean
        JwtDecoder decoder;

        @Test
        @WithJwt
        void mayBeStubbedAfterTheAnnotationApplies(@Autowired MockMvc mvc, @Autowired Tokens tokens) throws Exception {
            given(decoder.decode(tokens.current()))
                    .willReturn(Jwt.withTokenValue("stub")
                            .header("alg", "none")
                            .subject("stubbed")
                            .build());

            mvc.perform(get("/whoami")).andExpect(content().string("JwtAuthenticationToken stubbed []"));
        }
    }

    /** It takes the token from the current request, as one that calls the userinfo endpoint does. */
    @Nested
    @Stock
    @WebMvcTest
    @ContextConfiguration(classes = {ServletApp.class, StockServletChains.class, DecoderThatReadsTheRequest.App.class})
    class DecoderThatReadsTheRequest {
        static class App {
            @Bean
            JwtDecoder decoder(HttpServletRequest request) {
                JwtDecoder inner = NimbusJwtDecoder.withSecretKey(new SecretKeySpec(new byte[32], "HmacSHA256"))
                        .build();
                return token -> {
                    Jwt jwt = inner.decode(
                            request.getHeader(HttpHeaders.AUTHORIZATION).substring("Bearer ".length()));
                    if (jwt.hasClaim("org") && !jwt.getClaimAsString("org").equals(request.getHeader("X-Org"))) {
                        throw new BadJwtException("Wrong organisation");
                    }
                    return jwt;
                };
            }
        }

        @Test
        @WithJwt(subject = "alice")
        void findsTheTokenThereBeforeTheTest(@Autowired MockMvc mvc) throws Exception {
            assertThat(Seen.onThisThread().name()).isEqualTo("alice");
            mvc.perform(get("/whoami")).andExpect(status().isOk());
        }

        @Test
        @WithJwt(claims = "{\"org\": \"acme\"}")
        void isLeftToTheRealRequestIfItNeedsMore(@Autowired MockMvc mvc) throws Exception {
            mvc.perform(get("/whoami").header("X-Org", "acme")).andExpect(status().isOk());
            mvc.perform(get("/whoami").header("X-Org", "other")).andExpect(status().isUnauthorized());
        }
    }
}
