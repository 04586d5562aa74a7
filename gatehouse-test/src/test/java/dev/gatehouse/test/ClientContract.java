package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.apps.ReactiveApp;
import dev.gatehouse.test.apps.Reply;
import dev.gatehouse.test.apps.Seen;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.http.HttpHeaders;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.test.context.support.WithAnonymousUser;

/** What holds for every test client, on both stacks, with and without the starter. */
@WithJwt(subject = "alice", scopes = "write:posts", roles = "author")
abstract class ClientContract {
    static final String ALICE = "JwtAuthenticationToken alice [ROLE_author, SCOPE_write:posts]";

    @Autowired
    Tokens tokens;

    abstract Reply send(String path, Consumer<HttpHeaders> headers) throws Exception;

    Reply send(String path) throws Exception {
        return send(path, headers -> {});
    }

    @Test
    void theTokenIsTheOneAuthorizationHeader() throws Exception {
        assertThat(send("/authorization").body()).isEqualTo("Bearer " + tokens.current());
    }

    @Test
    void handlersAndServicesSeeTheSameCaller() throws Exception {
        assertThat(send("/whoami").body()).isEqualTo(ALICE);
        assertThat(Seen.onThisThread()).hasToString(ALICE);
        assertThat(ReactiveApp.caller().block()).hasToString(ALICE);
        assertThat(send("/whoami").body()).as("a second request").isEqualTo(ALICE);
    }

    @Test
    void theAppsRulesApply() throws Exception {
        assertThat(send("/admin/whoami").status()).isEqualTo(403);
    }

    @Test
    void anExplicitHeaderWinsAndInheritsNothing() throws Exception {
        assertThat(send("/whoami", tokens.bearer(Caller.user("bob"))).body())
                .isEqualTo("JwtAuthenticationToken bob []");
    }

    @Test
    void onlyTheHeaderAuthenticates() throws Exception {
        assertThat(send("/whoami", headers -> headers.set(HttpHeaders.AUTHORIZATION, "Other scheme"))
                        .status())
                .isEqualTo(401);
    }

    @Test
    @WithJwt(flaw = Flaw.EXPIRED)
    void aFlawedTokenIsSentAndRefused() throws Exception {
        assertThat(send("/whoami").status()).isEqualTo(401);
        assertThat(SecurityContextHolder.getContext().getAuthentication()).isNull();
    }

    @Test
    @WithOpaqueToken(subject = "olive", scopes = "read:posts")
    void anOpaqueTokenIsIntrospected() throws Exception {
        assertThat(tokens.current()).doesNotContain(".");
        assertThat(send("/opaque/whoami").body())
                .isEqualTo("BearerTokenAuthentication olive [SCOPE_read:posts]")
                .isEqualTo(Seen.onThisThread().toString());
    }

    @Test
    @WithAnonymousUser
    void anonymousOverridesTheClass() throws Exception {
        assertThat(send("/whoami").status()).isEqualTo(401);
    }
}
