package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers.csrf;
import static org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers.mockJwt;
import static org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers.mockOAuth2Client;
import static org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers.mockOAuth2Login;
import static org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers.mockOidcLogin;
import static org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers.mockOpaqueToken;
import static org.springframework.security.test.web.reactive.server.SecurityMockServerConfigurers.mockUser;

import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.ReactiveApp;
import dev.gatehouse.test.apps.Seen;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.web.reactive.server.WebTestClient;
import reactor.test.StepVerifier;

/** Spring Security's own WebFlux test support, with the kit on the class path. */
@Contexts.StockFluxSlice
class SpringReactiveSupportTest {
    @Autowired
    WebTestClient client;

    private static String body(WebTestClient client, String path) {
        return client.get()
                .uri(path)
                .exchange()
                .expectStatus()
                .isOk()
                .expectBody(String.class)
                .returnResult()
                .getResponseBody();
    }

    @Test
    void mutatorsSignACallerIn() {
        assertThat(body(client.mutateWith(mockUser("alice")), "/pages/whoami")).contains("alice [ROLE_USER]");
        assertThat(body(client.mutateWith(mockJwt()), "/whoami")).startsWith("JwtAuthenticationToken");
        assertThat(body(client.mutateWith(mockOpaqueToken()), "/opaque/whoami"))
                .startsWith("BearerTokenAuthentication");
        assertThat(body(client.mutateWith(mockOidcLogin()), "/pages/whoami")).contains("OIDC_USER");
        assertThat(body(client.mutateWith(mockOAuth2Login()), "/pages/whoami")).contains("OAUTH2_USER");
    }

    @Test
    @WithMockUser
    void aMutatorAuthorizesAClient() {
        assertThat(body(client.mutateWith(mockOAuth2Client("sso")), "/pages/client"))
                .isEqualTo("test-client user [read]");
    }

    @Test
    @WithMockUser
    void aPostNeedsACsrfToken() {
        client.post().uri("/pages/whoami").exchange().expectStatus().isForbidden();
        client.mutateWith(csrf())
                .post()
                .uri("/pages/whoami")
                .exchange()
                .expectStatus()
                .isOk();
    }

    @Test
    @WithMockUser(username = "alice", roles = "author")
    void methodSecurityGrants(@Autowired ReactiveApp.Posts posts) {
        StepVerifier.create(posts.write().map(Seen::name)).expectNext("alice").verifyComplete();
    }

    @Test
    @WithMockUser
    void methodSecurityDenies(@Autowired ReactiveApp.Posts posts) {
        StepVerifier.create(posts.write()).verifyError(AccessDeniedException.class);
    }
}
