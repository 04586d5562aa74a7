package dev.gatehouse.examples.login;

import static org.hamcrest.Matchers.containsString;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestBuilders.formLogin;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestBuilders.logout;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.anonymous;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.authentication;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.csrf;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.httpBasic;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.jwt;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.oauth2Client;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.oauth2Login;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.oidcLogin;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.opaqueToken;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.securityContext;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.user;
import static org.springframework.security.test.web.servlet.response.SecurityMockMvcResultMatchers.authenticated;
import static org.springframework.security.test.web.servlet.response.SecurityMockMvcResultMatchers.unauthenticated;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.redirectedUrl;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.http.MediaType;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.web.servlet.MockMvc;

/** Spring Security's own post-processors, request builders and matchers work as they do without the kit. */
@AppTest
class SpringMockMvcTest {
    private static final String PASSWORD = "demo-password";

    @Autowired
    MockMvc mvc;

    @Test
    void aUserOrNobody() throws Exception {
        mvc.perform(get("/admin").with(user("root").roles("ADMIN"))).andExpect(status().isOk());
        mvc.perform(get("/admin").accept(MediaType.TEXT_HTML).with(anonymous())).andExpect(redirectedUrl("/login"));
    }

    @Test
    void anAuthenticationOrAWholeContext() throws Exception {
        Authentication root = new TestingAuthenticationToken("root", "", "ROLE_ADMIN");

        mvc.perform(get("/admin").with(authentication(root))).andExpect(status().isOk());
        mvc.perform(get("/admin").with(securityContext(new SecurityContextImpl(root))))
                .andExpect(status().isOk());
    }

    @Test
    void basicAuthentication() throws Exception {
        mvc.perform(get("/admin").with(httpBasic("admin", PASSWORD))).andExpect(status().isOk());
        mvc.perform(get("/admin").with(httpBasic("admin", "wrong"))).andExpect(status().isUnauthorized());
    }

    @Test
    @WithMockUser
    void csrfTokens() throws Exception {
        mvc.perform(post("/profile").with(csrf())).andExpect(redirectedUrl("/profile"));
        mvc.perform(post("/profile").with(csrf().asHeader())).andExpect(redirectedUrl("/profile"));
        mvc.perform(post("/profile").with(csrf().useInvalidToken())).andExpect(status().isForbidden());
        mvc.perform(post("/profile").param("status", "x".repeat(101)).with(csrf()))
                .andExpect(status().isBadRequest());
    }

    @Test
    void mockedTokens() throws Exception {
        GrantedAuthority read = new SimpleGrantedAuthority("SCOPE_read:notices");

        mvc.perform(get("/api/notices").with(jwt().authorities(read))).andExpect(status().isOk());
        mvc.perform(get("/api/notices").with(opaqueToken().authorities(read))).andExpect(status().isOk());
        mvc.perform(get("/api/notices").with(jwt())).andExpect(status().isForbidden());
    }

    @Test
    void mockedLogins() throws Exception {
        mvc.perform(get("/profile").with(oidcLogin().idToken(token -> token.claim("email", "alice@example.com"))))
                .andExpect(content().string(containsString("alice@example.com")));
        mvc.perform(get("/profile").with(oauth2Login().attributes(user -> user.put("email", "bob@example.com"))))
                .andExpect(content().string(containsString("bob@example.com")));
    }

    @Test
    @WithMockUser
    void aMockedClient() throws Exception {
        mvc.perform(get("/consent").with(oauth2Client("sso")))
                .andExpect(content().json("[\"read\"]"));
    }

    @Test
    void signingIn() throws Exception {
        mvc.perform(formLogin().user("alice").password(PASSWORD))
                .andExpect(authenticated().withUsername("alice").withRoles("USER"));
        mvc.perform(formLogin().user("alice").password("wrong")).andExpect(unauthenticated());
    }

    @Test
    @WithMockUser
    void signingOut() throws Exception {
        mvc.perform(logout()).andExpect(redirectedUrl("/login?logout")).andExpect(unauthenticated());
    }
}
