package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.core.Revocations;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class RevocationTest extends Contract {
    private static final Caller IN_SESSION = ALICE.claim("sid", "s1");

    @Test
    void aRevocationEndsCachedTokensWithinItsIssuerOnly() {
        Map<String, Consumer<Revocations>> ways = Map.of(
                "id", revocations -> revocations.revokeToken("staff", "t1"),
                "session", revocations -> revocations.revokeSession(staff.issuerUri(), "s1"),
                "subject", revocations -> revocations.revokeSubject("staff", "alice"));
        ways.forEach((way, revoke) -> {
            Caller caller = IN_SESSION.claim("jti", "t1");
            String token = staff.issue(caller);
            assertThat(me(token).outcome()).isEqualTo("200");
            revoke.accept(app.bean(Revocations.class));
            assertThat(me(token).outcome()).as(way).isEqualTo("401 token_revoked");
            assertThat(me(world.partner.issue(caller)).outcome()).isEqualTo("200");
            assertThat(me(staff.issue(Caller.user("bob"))).outcome()).isEqualTo("200");
            assertThat(app.bean(GateControl.class).forgetRevocations()).isTrue();
        });
    }

    @Test
    void anUnknownIssuerIsAnErrorAndNotASilentNothing() {
        assertThatThrownBy(() -> app.bean(Revocations.class).revokeSubject("realms", "alice"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("\"realms\" is neither");
    }

    @Test
    void withLogoutOnATokenThatCouldOutlastItsRevocationIsRefused() {
        assertThat(call("GET /me", ALICE.lifetime(Duration.ofHours(24))).outcome())
                .isEqualTo("200");
        assertThat(call("GET /me", ALICE.lifetime(Duration.ofHours(25))).outcome())
                .isEqualTo("401 lifetime_too_long");
    }

    @Test
    void aBackChannelLogoutEndsThatSessionAlone() {
        String token = staff.issue(IN_SESSION);
        Answer answer = logOut(staff.logoutToken(IN_SESSION.audience("web-app")));
        assertThat(answer.status()).isEqualTo(200);
        assertThat(answer.header("Cache-Control")).isEqualTo("no-store");
        assertThat(me(token).outcome()).isEqualTo("401 token_revoked");
        assertThat(call("GET /me", ALICE.claim("sid", "s2")).outcome()).isEqualTo("200");
    }

    @Test
    void anInvalidLogoutEndsNothing() {
        Caller caller = IN_SESSION.audience("web-app");
        for (Flaw flaw : Flaw.values()) {
            assertThat(logOut(staff.logoutToken(caller.flaw(flaw))).json())
                    .as(flaw.name())
                    .containsEntry("error", "invalid_request");
        }
        assertThat(logOut(staff.issue(caller.header("typ", "JWT"))).outcome()).isEqualTo("400 wrong_token_type");
        assertThat(logOut(world.partner.logoutToken(caller)).outcome()).isEqualTo("400 issuer_unknown");
        assertThat(app.postForm("/gatehouse/back-channel-logout", "other=1").outcome())
                .isEqualTo("400 token_missing");
        assertThat(app.postForm("/gatehouse/back-channel-logout?logout_token=" + staff.logoutToken(caller), "")
                        .outcome())
                .isEqualTo("400 token_missing");
        assertThat(app.send("GET /gatehouse/back-channel-logout").status()).isEqualTo(401);
        assertThat(call("GET /me", IN_SESSION).outcome()).isEqualTo("200");
    }

    private Answer logOut(String token) {
        return app.postForm("/gatehouse/back-channel-logout", "logout_token=" + token);
    }
}
