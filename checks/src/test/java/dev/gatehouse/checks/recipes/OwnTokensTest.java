package dev.gatehouse.checks.recipes;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Base64;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.security.oauth2.jose.jws.MacAlgorithm;
import org.springframework.security.oauth2.jwt.JwsHeader;
import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest(
        properties = {
            "spring.config.location=classpath:recipes/own-tokens.yaml",
            "gatehouse.test.enabled=false",
            "JWT_SECRET=" + OwnTokensTest.SECRET
        })
@ContextConfiguration(classes = OrdersController.class)
class OwnTokensTest {
    static final String SECRET =
            "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8gISIjJCUmJygpKissLS4vMDEyMzQ1Njc4OTo7PD0+Pw==";

    @Autowired
    MockMvcTester mvc;

    /** Signs as the app's own sign-in endpoint would. */
    private static String signIn(String authorities) {
        JwtClaimsSet claims = JwtClaimsSet.builder()
                .subject("alice")
                .expiresAt(Instant.now().plusSeconds(600))
                .claim("auth", authorities)
                .build();
        return NimbusJwtEncoder.withSecretKey(
                        new SecretKeySpec(Base64.getDecoder().decode(SECRET), "HmacSHA512"))
                .algorithm(MacAlgorithm.HS512)
                .build()
                .encode(JwtEncoderParameters.from(
                        JwsHeader.with(MacAlgorithm.HS512).build(), claims))
                .getTokenValue();
    }

    @Test
    void theAppsOwnTokensCarryTheirRoles() {
        String admin = "Bearer " + signIn("ROLE_USER ROLE_ADMIN");
        String user = "Bearer " + signIn("ROLE_USER");

        assertThat(mvc.get().uri("/admin/users").header("Authorization", admin)).hasStatus(200);
        assertThat(mvc.get().uri("/admin/users").header("Authorization", user)).hasStatus(403);
    }
}
