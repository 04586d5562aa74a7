package dev.gatehouse.test.boot3;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.WithJwt;
import dev.gatehouse.test.upgrade.ReactiveTickets;
import dev.gatehouse.test.upgrade.ServletTickets;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.reactive.WebFluxTest;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;
import org.springframework.context.annotation.Bean;
import org.springframework.security.oauth2.jose.jws.MacAlgorithm;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.reactive.server.WebTestClient;

/** The kit reaches into the app's own decoder, whose insides differ between Spring Security 6 and 7. */
class OwnDecoderTest {
    private static final SecretKey KEY = new SecretKeySpec(new byte[64], "HmacSHA512");

    static class ServletDecoder {
        @Bean
        JwtDecoder decoder() {
            return NimbusJwtDecoder.withSecretKey(KEY)
                    .macAlgorithm(MacAlgorithm.HS512)
                    .build();
        }
    }

    static class ReactiveDecoder {
        @Bean
        ReactiveJwtDecoder decoder() {
            return NimbusReactiveJwtDecoder.withSecretKey(KEY)
                    .macAlgorithm(MacAlgorithm.HS512)
                    .build();
        }
    }

    abstract static class Contract {
        @Test
        @WithJwt(subject = "alice")
        void aTokenNeedsNoProperty(@Autowired WebTestClient client) {
            assertThat(Boot3ClientsTest.whoami(client)).isEqualTo("alice");
        }

        @Test
        @WithJwt(flaw = Flaw.BAD_SIGNATURE)
        void aBadSignatureIsStillRefused(@Autowired WebTestClient client) {
            assertThat(Boot3ClientsTest.whoami(client)).isEqualTo("401");
        }
    }

    @Nested
    @WebMvcTest
    @ContextConfiguration(classes = {ServletTickets.class, ServletDecoder.class})
    class OnServlet extends Contract {}

    @Nested
    @WebFluxTest
    @ContextConfiguration(classes = {ReactiveTickets.class, ReactiveDecoder.class})
    class OnWebFlux extends Contract {}
}
