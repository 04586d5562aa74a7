package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.jsonPath;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.apps.Seen;
import dev.gatehouse.test.apps.ServletApp;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.MockMvc;

/** Every preset and every kind of issuer setting, configured as in production and tested with no setting of its own. */
@WebMvcTest(properties = "spring.config.import=classpath:apps/presets.yaml")
@ContextConfiguration(classes = ServletApp.class)
class ConfiguredIssuersTest {
    private static final String BOTH = "[ROLE_author, SCOPE_read]";

    /** Google's tokens have no place for scopes or roles, and Firebase's none for scopes. */
    private static final Map<String, String> AUTHORITIES = Map.of("google", "[]", "firebase", "[ROLE_author]");

    @Autowired
    MockMvc mvc;

    @Autowired
    Tokens tokens;

    private static Jwt token() {
        return (Jwt) SecurityContextHolder.getContext().getAuthentication().getPrincipal();
    }

    @ParameterizedTest
    @CallerSource({
        @WithJwt(issuer = "keycloak", roles = "author", scopes = "read"),
        @WithJwt(issuer = "auth0", roles = "author", scopes = "read"),
        @WithJwt(issuer = "entra", roles = "author", scopes = "read"),
        @WithJwt(issuer = "entra-b2c", roles = "author", scopes = "read"),
        @WithJwt(issuer = "google", roles = "author", scopes = "read"),
        @WithJwt(issuer = "okta", roles = "author", scopes = "read"),
        @WithJwt(issuer = "cognito", roles = "author", scopes = "read"),
        @WithJwt(issuer = "firebase", roles = "author", scopes = "read"),
        @WithJwt(issuer = "supabase", roles = "author", scopes = "read"),
        @WithJwt(issuer = "zitadel", roles = "author", scopes = "read")
    })
    void everyPresetGrantsWhatItsProviderCanCarry(Caller caller) throws Exception {
        String expected = AUTHORITIES.getOrDefault(CallerParts.of(caller).issuer(), BOTH);

        mvc.perform(get("/whoami")).andExpect(content().string("JwtAuthenticationToken user " + expected));
        for (Flaw flaw : Flaw.values()) {
            mvc.perform(get("/whoami").headers(tokens.bearer(caller.flaw(flaw))))
                    .andExpect(status().isUnauthorized());
        }
    }

    @Test
    @WithJwt(issuer = "tenants")
    void theFirstTenantIsTheDefault() throws Exception {
        assertThat(token().getClaimAsString("iss")).isEqualTo("https://login.example.com/tenants/acme");
        mvc.perform(get("/whoami")
                        .headers(tokens.bearer(
                                Caller.user("eve").issuer("tenants").tenant("initech"))))
                .andExpect(jsonPath("$.code").value("tenant_not_allowed"));
    }

    @ParameterizedTest
    @CallerSource({@WithJwt(issuer = "tenants", tenant = "globex"), @WithJwt("callers/tenant.json")})
    void anAttributeOrAFileChoosesTheTenant() {
        assertThat(token().getClaimAsString("iss")).isEqualTo("https://login.example.com/tenants/globex");
    }

    @Test
    @WithJwt(issuer = "pem", roles = "author")
    void theKeyTheAlgorithmTheRoleClaimAndRequiredClaimsFollowTheConfiguration() {
        assertThat(Seen.onThisThread().authorities()).containsExactly("ROLE_AUTHOR");
        assertThat(token().getHeaders().get("alg")).hasToString("ES384");
        assertThat(token().getHeaders()).containsEntry("typ", "at+jwt");
        assertThat(token().getClaims())
                .containsEntry("email_verified", true)
                .containsEntry("azp", "web")
                .containsEntry("org", Map.of("plan", "gold"));
    }

    @Test
    void aRequiredClaimNeverCoversForTheCaller() throws Exception {
        Caller alice = Caller.user("alice").issuer("pem");

        mvc.perform(get("/whoami").headers(tokens.bearer(alice.clientId("cli"))))
                .andExpect(status().isOk());
        for (Caller refused :
                List.of(alice.clientId("other"), alice.withoutClaim("org"), alice.claim("email_verified", false))) {
            mvc.perform(get("/whoami").headers(tokens.bearer(refused)))
                    .andExpect(jsonPath("$.code").value("claim_mismatch"));
        }
    }

    @Test
    @WithOpaqueToken
    void anOpaqueTokenComesFromTheFirstIssuerThatIntrospects() {
        assertThat(tokens.current()).startsWith("a_");
    }

    @Test
    @WithOpaqueToken(issuer = "opaque-b", scopes = "read")
    void anOpaqueTokenGoesToItsOwnIssuerAlone() throws Exception {
        mvc.perform(get("/whoami")).andExpect(content().string("BearerTokenAuthentication user [SCOPE_read]"));

        assertThat(tokens.issuer("opaque-b").calls(TestIssuer.Endpoint.INTROSPECTION))
                .isPositive();
        assertThat(tokens.issuer("opaque-a").calls(TestIssuer.Endpoint.INTROSPECTION))
                .isZero();
    }

    @Test
    @WithJwt(issuer = "bound")
    void anIssuerThatRequiresDpopGetsAFreshProofWithEachRequest() throws Exception {
        mvc.perform(get("/authorization")).andExpect(content().string("DPoP " + tokens.current()));
        mvc.perform(post("/whoami?page=2")).andExpect(status().isOk());
    }

    @Test
    void aBoundTokenIsSentByHand() throws Exception {
        Caller alice = Caller.user("alice").issuer("bound");
        Consumer<HttpHeaders> bound = tokens.dpop(alice, HttpMethod.GET, "http://localhost/whoami");

        mvc.perform(get("/whoami").headers(bound)).andExpect(status().isOk());
        mvc.perform(get("/authorization").headers(bound))
                .andExpect(jsonPath("$.code").value("dpop_proof_invalid"));
        mvc.perform(get("/whoami").headers(tokens.bearer(alice)))
                .andExpect(jsonPath("$.code").value("proof_required"));
    }

    @Test
    @WithJwt(issuer = "encrypted", subject = "alice")
    void anIssuerThatDecryptsGetsEncryptedTokens() throws Exception {
        assertThat(tokens.current().split("\\.", -1)).hasSize(5);
        mvc.perform(get("/whoami")).andExpect(content().string("JwtAuthenticationToken alice []"));
    }
}
