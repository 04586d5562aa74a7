package dev.gatehouse.examples.login;

import static org.hamcrest.Matchers.containsString;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.redirectedUrl;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.http.MediaType;
import org.springframework.security.authentication.RememberMeAuthenticationToken;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.test.context.support.WithAnonymousUser;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.security.test.context.support.WithSecurityContext;
import org.springframework.security.test.context.support.WithSecurityContextFactory;
import org.springframework.security.test.context.support.WithUserDetails;
import org.springframework.test.web.servlet.MockMvc;

/** Spring Security's own annotations work as they do without the kit. */
@AppTest
@WithMockUser("alice")
class SpringAnnotationsTest {
    @Autowired
    MockMvc mvc;

    @Retention(RetentionPolicy.RUNTIME)
    @WithMockUser(username = "root", roles = "ADMIN")
    @interface WithAdministrator {}

    @Retention(RetentionPolicy.RUNTIME)
    @WithSecurityContext(factory = RememberedUserFactory.class)
    @interface WithRememberedUser {
        String value();
    }

    static class RememberedUserFactory implements WithSecurityContextFactory<WithRememberedUser> {
        @Override
        public SecurityContext createSecurityContext(WithRememberedUser user) {
            return new SecurityContextImpl(new RememberMeAuthenticationToken(
                    "key", user.value(), AuthorityUtils.createAuthorityList("ROLE_USER")));
        }
    }

    @Test
    void withMockUser() throws Exception {
        mvc.perform(get("/profile")).andExpect(content().string(containsString("Signed in as alice")));
        mvc.perform(get("/admin")).andExpect(status().isForbidden());
    }

    @Test
    @WithAnonymousUser
    void withAnonymousUser() throws Exception {
        mvc.perform(get("/")).andExpect(status().isOk());
        mvc.perform(get("/profile").accept(MediaType.TEXT_HTML)).andExpect(redirectedUrl("/login"));
    }

    @Test
    @WithUserDetails("admin")
    void withUserDetails() throws Exception {
        mvc.perform(get("/admin")).andExpect(status().isOk());
    }

    @Test
    @WithAdministrator
    void aMetaAnnotation() throws Exception {
        mvc.perform(get("/admin")).andExpect(status().isOk());
    }

    @Test
    @WithRememberedUser("rita")
    void aCustomSecurityContext() throws Exception {
        mvc.perform(get("/profile")).andExpect(content().string(containsString("Signed in as rita")));
    }
}
