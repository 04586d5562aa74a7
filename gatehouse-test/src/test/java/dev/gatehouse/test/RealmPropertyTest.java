package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.apps.ServletApp;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.MockMvc;

@WebMvcTest(
        properties = {
            "gatehouse.test.realm=../gatehouse-issuer/src/test/resources/realms/minimal.json",
            "gatehouse.issuers.staff.provider=keycloak",
            "gatehouse.issuers.staff.issuer-uri=https://login.example.com/realms/minimal",
            "gatehouse.issuers.staff.audiences=posts-api",
            "gatehouse.issuers.partner.issuer-uri=https://partner.example.com",
            "gatehouse.issuers.partner.audiences=posts-api"
        })
@ContextConfiguration(classes = ServletApp.class)
class RealmPropertyTest {
    @Autowired
    MockMvc mvc;

    @Autowired
    Tokens tokens;

    @Test
    @WithJwt(subject = "alice", issuer = "staff")
    void aUserHasWhatTheRealmGivesHer() throws Exception {
        mvc.perform(get("/whoami"))
                .andExpect(content().string(containsString("[ROLE_author, SCOPE_email, SCOPE_profile]")));
    }

    @Test
    void aClientWithNoAudienceMapperIsRefused() throws Exception {
        mvc.perform(get("/whoami").headers(tokens.bearer(Caller.client("batch").issuer("staff"))))
                .andExpect(status().isUnauthorized())
                .andExpect(content().string(containsString("audience")));
    }

    @Test
    @WithJwt(subject = "alice", issuer = "partner", scopes = "read")
    void anotherIssuerIsLeftAsItWas() throws Exception {
        mvc.perform(get("/whoami")).andExpect(content().string("JwtAuthenticationToken alice [SCOPE_read]"));
    }

    @Test
    @WithOAuth2Client(scopes = "inventory")
    void aTokenForAnotherServiceNeedsNoClientInTheRealm(@Autowired ApplicationContext context) {
        assertThat(IssuerStubs.in(context)
                        .outgoing()
                        .mint(Caller.user("al").clientId("other").scopes("inventory"))
                        .token())
                .isNotEmpty();
    }
}
