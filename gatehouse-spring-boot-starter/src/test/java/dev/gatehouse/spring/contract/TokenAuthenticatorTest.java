package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.spring.TokenAuthenticator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;

class TokenAuthenticatorTest extends Deployed {
    @Test
    void itGivesWhatHttpGives() {
        app.bean(DeployedApp.UserRoles.class).byUser.put("main alice", () -> List.of("ROLE_admin"));
        token = ISSUER.issue(ALICE.roles("editor"));
        TokenAuthenticator tokenAuthenticator = app.bean(TokenAuthenticator.class);

        Authentication caller = tokenAuthenticator.authenticate(token);

        Answer overHttp = app.call("GET /me", token);
        assertThat(caller.getName()).isEqualTo(overHttp.name());
        assertThat(caller.getClass().getSimpleName()).isEqualTo(overHttp.json().get("type"));
        assertThat(AuthorityUtils.authorityListToSet(caller.getAuthorities()))
                .contains("ROLE_admin")
                .containsExactlyInAnyOrderElementsOf(overHttp.authorities());
    }

    @Test
    void itRefusesWithTheCodeAndTakesNoBoundToken(CapturedOutput log) {
        TokenAuthenticator tokens = app.bean(TokenAuthenticator.class);
        Map.of(
                        ISSUER.issue(ALICE.flaw(Flaw.EXPIRED)),
                        "token_expired",
                        ISSUER.issue(ALICE.claim("cnf", Map.of("jkt", "any"))),
                        "proof_required",
                        ISSUER.issue(ALICE.claim("cnf", Map.of("x5t#S256", "any"))),
                        "proof_required",
                        "",
                        "token_malformed")
                .forEach((bad, code) -> assertThatThrownBy(() -> tokens.authenticate(bad))
                        .isInstanceOf(AuthenticationException.class)
                        .hasMessage(code));
        assertThat(log).contains("TokenAuthenticator: token_expired");
    }
}
