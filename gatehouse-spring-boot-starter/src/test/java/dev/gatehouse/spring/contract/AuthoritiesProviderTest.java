package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.security.authentication.DisabledException;

class AuthoritiesProviderTest extends Deployed {
    private void rolesOfAlice(Supplier<List<String>> roles) {
        app.bean(DeployedApp.UserRoles.class).byUser.put("main alice", roles);
    }

    @Test
    void itAddsToTheMappedAuthoritiesOnEveryRequest() {
        String editor = ISSUER.issue(ALICE.roles("editor").scopes("read"));
        assertThat(app.call("GET /admin/me", editor).status()).isEqualTo(403);

        rolesOfAlice(() -> List.of("ROLE_admin", "ROLE_editor"));
        assertThat(app.call("GET /admin/me", editor).authorities())
                .containsExactly("FACTOR_BEARER", "ROLE_admin", "ROLE_editor", "SCOPE_read");

        rolesOfAlice(List::of);
        assertThat(app.call("GET /admin/me", editor).status()).isEqualTo(403);
    }

    @Test
    void ifItThrowsNobodyGetsIn(CapturedOutput log) {
        rolesOfAlice(() -> {
            throw new IllegalStateException("no database for " + token);
        });
        assertThat(app.call("GET /me", token).outcome()).isEqualTo("503 issuer_unavailable");
        assertThat(app.call("GET /posts/me", token).name()).isEqualTo("nobody");
        assertThat(log)
                .contains("AuthoritiesProvider failed", "no database for ******")
                .doesNotContain(token);

        rolesOfAlice(() -> {
            throw new DisabledException("locked");
        });
        assertThat(app.call("GET /me", token).outcome()).isEqualTo("401 token_rejected");
    }
}
