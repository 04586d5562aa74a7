package dev.gatehouse.examples.login;

import static org.hamcrest.Matchers.containsString;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.redirectedUrl;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.WithJwt;
import dev.gatehouse.test.WithOAuth2Client;
import dev.gatehouse.test.WithOAuth2Login;
import dev.gatehouse.test.WithOidcLogin;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.http.MediaType;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.web.servlet.MockMvc;

@AppTest
class KitAnnotationsTest {
    @Autowired
    MockMvc mvc;

    @Test
    @WithOidcLogin(subject = "alice", claims = "{\"email\": \"alice@example.com\"}")
    void anOpenIdUserSeesTheirEmail() throws Exception {
        mvc.perform(get("/profile")).andExpect(content().string(containsString("alice@example.com")));
        mvc.perform(get("/admin")).andExpect(status().isForbidden());
    }

    @Test
    @WithOidcLogin(claims = "{\"roles\": [\"admin\"]}")
    void theAppsOwnMapperMakesAnAdministrator() throws Exception {
        mvc.perform(get("/admin")).andExpect(status().isOk());
    }

    @Test
    @WithOAuth2Login(attributes = "{\"login\": \"<b>bob</b>\"}", nameAttribute = "login")
    void aNameStaysText() throws Exception {
        mvc.perform(get("/profile")).andExpect(content().string(containsString("Signed in as &lt;b&gt;bob")));
    }

    @Test
    @WithMockUser
    @WithOAuth2Client(scopes = "calendar")
    void anAuthorizedClientGoesWithAnyUser() throws Exception {
        mvc.perform(get("/consent")).andExpect(content().json("[\"calendar\"]"));
    }

    @Test
    @WithJwt(scopes = "read:notices")
    void theApiTakesTokens() throws Exception {
        mvc.perform(get("/api/notices")).andExpect(status().isOk());
    }

    @Test
    @WithJwt
    void theApisRoutesApply() throws Exception {
        mvc.perform(get("/api/notices")).andExpect(status().isForbidden());
    }

    @Test
    void aTokenOpensNoPage(@Autowired Tokens tokens) throws Exception {
        mvc.perform(get("/profile").accept(MediaType.TEXT_HTML).headers(tokens.bearer(Caller.user("alice"))))
                .andExpect(redirectedUrl("/login"));
    }
}
