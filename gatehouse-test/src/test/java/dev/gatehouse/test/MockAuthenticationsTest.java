package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.Fixture;
import dev.gatehouse.test.apps.Reply;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.core.OAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthentication;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.test.web.servlet.MockMvc;

@Contexts.StockMvcSlice
class MockAuthenticationsTest {
    @Autowired
    MockMvc mvc;

    private String overHttp() throws Exception {
        return Reply.from(mvc, "/whoami", headers -> {}).body();
    }

    private static Object principal() {
        return SecurityContextHolder.getContext().getAuthentication().getPrincipal();
    }

    @Test
    @WithMockAuthentication({"AUTHOR", "NICE"})
    void authoritiesMayBePositional() throws Exception {
        assertThat(overHttp()).isEqualTo("TestingAuthenticationToken user [AUTHOR, NICE]");
    }

    @Test
    @WithMockAuthentication(
            name = "ann",
            authorities = "NICE",
            authType = JwtAuthenticationToken.class,
            claims = "{\"sub\": \"42\", \"exp\": 7200, \"email\": \"ann@example.com\"}")
    void aJwtHasTheGivenClaimsAndNoOtherAuthority() throws Exception {
        assertThat(overHttp()).isEqualTo("JwtAuthenticationToken ann [NICE]");
        Jwt jwt = (Jwt) principal();
        assertThat(jwt.getClaims()).containsEntry("sub", "42").containsEntry("email", "ann@example.com");
        assertThat(jwt.getExpiresAt()).isEqualTo(Instant.ofEpochSecond(7200));
    }

    @Test
    @WithMockAuthentication(name = "ben", authorities = "NICE", authType = BearerTokenAuthentication.class)
    void anOpaqueTokensSubjectIsTheName() throws Exception {
        assertThat(overHttp()).isEqualTo("BearerTokenAuthentication ben [NICE]");
        assertThat(((OAuth2AuthenticatedPrincipal) principal()).getAttributes()).containsEntry("sub", "ben");
    }

    @Fixture
    @Contexts.StockMvcSlice
    static class Mistakes {
        @Test
        @WithMockAuthentication(authType = UsernamePasswordAuthenticationToken.class)
        void otherType() {}

        @Test
        @WithMockAuthentication(claims = "{}")
        void claimsWithoutAToken() {}

        @Test
        @WithMockAuthentication(authType = JwtAuthenticationToken.class, claims = "{\"exp\": \"soon\"}")
        void timeInWords() {}
    }

    @Test
    void aMistakeNamesItsFix() {
        var outcomes = Fixture.Runner.run(Mistakes.class);
        assertThat(outcomes.get("otherType")).contains("UsernamePasswordAuthenticationToken. Use @WithJwt");
        assertThat(outcomes.get("claimsWithoutAToken")).contains("Set authType");
        assertThat(outcomes.get("timeInWords")).contains("'exp' must be a number of seconds");
    }
}
