package dev.gatehouse.examples.posts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.springframework.http.MediaType.APPLICATION_JSON;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.CallerSource;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.WithJwt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MockMvcTester.MockMvcRequestBuilder;

/** A slice with no database. Its tokens are real, and so are the issuers and routes of application.yaml. */
@WebMvcTest
class PostControllerTest {
    @Autowired
    MockMvcTester mvc;

    @Autowired
    Tokens tokens;

    @MockitoBean
    PostService posts;

    private MockMvcRequestBuilder createPost() {
        return mvc.post().uri("/posts").contentType(APPLICATION_JSON).content("""
                {"title": "Hello", "content": "First post"}""");
    }

    @Test
    @WithJwt(subject = "alice", scopes = "write:posts")
    void anAuthorCreatesAPost() {
        Author alice = new Author("https://login.example", "alice");
        given(posts.create(any(), any())).willReturn(new PostView(7, 0, "Hello", "First post", alice, alice));

        assertThat(createPost()).hasStatus(201).hasHeader("Location", "http://localhost/posts/7");
        verify(posts).create(new NewPost("Hello", "First post"), alice);
    }

    @Test
    void creatingNeedsAToken() {
        assertThat(createPost())
                .hasStatus(401)
                .bodyJson()
                .extractingPath("code")
                .isEqualTo("token_missing");
    }

    @ParameterizedTest
    @CallerSource({
        @WithJwt(subject = "rita", scopes = "read:posts"),
        @WithJwt(subject = "dana", scopes = "delete:posts"),
        @WithJwt(client = "batch")
    })
    void creatingNeedsTheWriteScope() {
        assertThat(createPost()).hasStatus(403);
        verifyNoInteractions(posts);
    }

    @ParameterizedTest
    @EnumSource
    void aFlawedTokenCreatesNothing(Flaw flaw) {
        Caller alice = Caller.user("alice").scopes("write:posts").flaw(flaw);

        assertThat(createPost().headers(tokens.bearer(alice))).hasStatus(401);
        verifyNoInteractions(posts);
    }

    @Test
    @WithJwt(scopes = "write:posts")
    void writingIsNotDeleting() {
        assertThat(mvc.delete().uri("/posts/7")).hasStatus(403);
    }

    @Test
    @WithJwt(flaw = Flaw.EXPIRED)
    void anExpiredTokenStillReads() {
        assertThat(mvc.get().uri("/posts")).hasStatusOk();
        verify(posts).list(0, 20);
    }

    @Test
    @WithJwt(subject = "alice", scopes = "write:posts", roles = "editor")
    void whoAmIShowsAStaffMember() {
        var json = assertThat(mvc.get().uri("/whoami")).hasStatusOk().bodyJson();

        json.isLenientlyEqualTo("""
                {"name": "alice", "issuer": "https://login.example", "claims": {"aud": ["posts-api"]}}""");
        json.extractingPath("authorities").asArray().contains("ROLE_editor", "SCOPE_write:posts");
    }

    @Test
    @WithJwt(issuer = "partner", subject = "alice", claims = "{\"groups\": [\"sales\"], \"roles\": [\"editor\"]}")
    void aPartnerCannotHandOutStaffRoles() {
        var json = assertThat(mvc.get().uri("/whoami")).hasStatusOk().bodyJson();

        json.extractingPath("issuer").isEqualTo("partner.example");
        json.extractingPath("authorities").asArray().contains("PARTNER_SALES").doesNotContain("ROLE_editor");
    }
}
