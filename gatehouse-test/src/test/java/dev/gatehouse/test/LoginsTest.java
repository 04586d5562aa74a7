package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.oauth2Client;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.user;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;

import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.Reply;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.client.ClientAuthorizationRequiredException;
import org.springframework.security.oauth2.client.authentication.OAuth2AuthenticationToken;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.security.test.context.support.WithAnonymousUser;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;

/** The login and client annotations, on both stacks. */
class LoginsTest {

    abstract static class Contract {
        abstract String body(String path) throws Exception;

        private static OAuth2AuthenticationToken login() {
            return (OAuth2AuthenticationToken)
                    SecurityContextHolder.getContext().getAuthentication();
        }

        @Test
        @WithOidcLogin(
                registrationId = "sso",
                claims = "{\"email\": \"alice@example.com\"}",
                nameAttribute = "email",
                scopes = {"openid", "email"},
                authorities = "ROLE_admin")
        void anOidcLoginHasAUserAndAClient() throws Exception {
            assertThat(body("/pages/whoami"))
                    .isEqualTo(
                            "OAuth2AuthenticationToken alice@example.com [OIDC_USER, ROLE_admin, SCOPE_email, SCOPE_openid]");
            assertThat(body("/pages/client")).isEqualTo("web alice@example.com [openid, email]");
            assertThat(((OidcUser) login().getPrincipal()).getAudience()).containsExactly("web");
        }

        @Test
        @WithMockUser
        @WithOAuth2Client(registrationId = "sso", subject = "carol", scopes = "read:events")
        void aClientNeedsNoLogin() throws Exception {
            assertThat(body("/pages/client")).isEqualTo("web carol [read:events]");
        }

        @Test
        @WithOidcLogin("callers/copied.json")
        void anOidcLoginReadsAFile() {
            OidcUser user = (OidcUser) login().getPrincipal();
            assertThat(user.getName()).isEqualTo("7c1e5b0a");
            assertThat(user.getFullName()).isEqualTo("Zoë Müller");
            assertThat(user.getExpiresAt()).isAfter(Instant.now());
        }

        @Test
        @WithOAuth2Login(registrationId = "github", attributes = "{\"id\": 42}", scopes = "read:user")
        void anOAuth2LoginIsNamedAsItsRegistrationSays() throws Exception {
            assertThat(body("/pages/whoami")).isEqualTo("OAuth2AuthenticationToken 42 [OAUTH2_USER, SCOPE_read:user]");
            assertThat(login().getAuthorizedClientRegistrationId()).isEqualTo("github");
        }
    }

    @WithOAuth2Client(registrationId = "sso", subject = "carol", scopes = "read:events")
    @Nested
    @Contexts.StockMvcSlice
    class ClientOnTheClass {
        @Autowired
        MockMvc mvc;

        @Test
        @WithMockUser
        void combinesWithAnyCaller() throws Exception {
            mvc.perform(get("/pages/client")).andExpect(content().string("web carol [read:events]"));
        }

        @Test
        @WithOidcLogin
        void replacesTheLoginsOwn() throws Exception {
            mvc.perform(get("/pages/client")).andExpect(content().string("web carol [read:events]"));
        }

        @Test
        @WithMockUser
        @WithOAuth2Client(registrationId = "sso")
        void givesWayToANearerOne() throws Exception {
            mvc.perform(get("/pages/client")).andExpect(content().string("web user []"));
        }

        @Test
        @WithMockUser
        void givesWayToAPostProcessor() throws Exception {
            mvc.perform(get("/pages/client").with(oauth2Client("sso")))
                    .andExpect(content().string("test-client user [read]"));
        }

        @Test
        @WithAnonymousUser
        void givesWayToAnonymous() throws Exception {
            assertThatThrownBy(() -> mvc.perform(get("/pages/client").with(user("dave"))))
                    .hasRootCauseInstanceOf(ClientAuthorizationRequiredException.class);
        }
    }

    @Nested
    @Contexts.StockMvcSlice
    class Servlet extends Contract {
        @Autowired
        MockMvc mvc;

        @Override
        String body(String path) throws Exception {
            return Reply.from(mvc, path, headers -> {}).body();
        }

        @Test
        void noRegistrationPointsAtARealProvider(
                @Autowired ClientRegistrationRepository registrations, @Autowired TestIssuer issuer) {
            for (String id : List.of("sso", "github")) {
                var provider = registrations.findByRegistrationId(id).getProviderDetails();
                assertThat(List.of(
                                provider.getAuthorizationUri(),
                                provider.getTokenUri(),
                                provider.getJwkSetUri(),
                                provider.getUserInfoEndpoint().getUri()))
                        .allMatch(uri -> uri.startsWith(issuer.url().toString()));
            }
        }
    }

    @Nested
    @Contexts.StockFluxSlice
    class WebFlux extends Contract {
        @Autowired
        WebTestClient client;

        @Override
        String body(String path) {
            return Reply.from(client, path, headers -> {}).body();
        }
    }
}
