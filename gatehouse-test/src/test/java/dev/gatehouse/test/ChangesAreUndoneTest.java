package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.jsonPath;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Fault;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.apps.Reply;
import dev.gatehouse.test.apps.ServletApp;
import dev.gatehouse.test.apps.Starter;
import dev.gatehouse.testsupport.MovableClock;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Bean;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.MockMvc;

/** Each test runs twice and starts by checking that all is well, so it fails if its first run left anything behind. */
@Starter
// The second issuer comes first here, and must not become the default by that.
@WebMvcTest(properties = {"gatehouse.issuers.partner.clock-skew=1s", "gatehouse.issuers.staff.logout-audiences=web"})
@ContextConfiguration(classes = {ServletApp.class, ChangesAreUndoneTest.AppClock.class})
@Isolated
class ChangesAreUndoneTest {
    private static final Instant LONG_AGO = Instant.parse("2001-02-03T04:05:06Z");
    private static final Caller ALICE = Caller.user("alice");

    @Autowired
    MockMvc mvc;

    @Autowired
    Tokens tokens;

    @Autowired
    TestIssuer issuer;

    @Autowired
    MovableClock clock;

    static class AppClock {
        @Bean
        MovableClock clock() {
            return new MovableClock(LONG_AGO);
        }
    }

    @AfterEach
    void turnTheClockBack() {
        clock.set(LONG_AGO);
    }

    private int statusOf(String token) throws Exception {
        return Reply.from(mvc, "/whoami", headers -> headers.setBearerAuth(token))
                .status();
    }

    @RepeatedTest(2)
    @WithJwt
    void tokensFollowTheAppsClock() throws Exception {
        Jwt token = (Jwt) SecurityContextHolder.getContext().getAuthentication().getPrincipal();
        assertThat(token.getIssuedAt()).isEqualTo(LONG_AGO);

        clock.set(LONG_AGO.plus(Duration.ofHours(2)));

        mvc.perform(get("/whoami")).andExpect(jsonPath("$.code").value("token_expired"));
        assertThat(statusOf(tokens.issue(ALICE))).isEqualTo(200);
    }

    @RepeatedTest(2)
    void keysAreRotatedAndWithdrawn() throws Exception {
        String old = tokens.issue(ALICE);
        assertThat(statusOf(old)).isEqualTo(200);

        issuer.rotateKey();
        tokens.refreshKeys();
        assertThat(statusOf(tokens.issue(ALICE))).isEqualTo(200);
        assertThat(statusOf(old)).isEqualTo(200);

        issuer.withdrawOldKeys();
        tokens.refreshKeys();
        assertThat(statusOf(old)).isEqualTo(401);
    }

    @RepeatedTest(2)
    void anUnknownKeysCooldownEndsWithItsTest() throws Exception {
        assertThat(statusOf(tokens.issue(ALICE))).isEqualTo(200);
        clock.set(LONG_AGO.plusSeconds(11));
        int before = issuer.calls(TestIssuer.Endpoint.JWKS);

        assertThat(statusOf(tokens.issue(ALICE.flaw(Flaw.UNKNOWN_KEY)))).isEqualTo(401);

        assertThat(issuer.calls(TestIssuer.Endpoint.JWKS)).isEqualTo(before + 1);
    }

    @RepeatedTest(2)
    void theIssuerGoesDownAndCountsCalls() throws Exception {
        String opaque = tokens.issue(ALICE.opaque());
        assertThat(statusOf(opaque)).isEqualTo(200);
        assertThat(issuer.calls(TestIssuer.Endpoint.INTROSPECTION)).isOne();

        issuer.fault(Fault.DOWN);

        assertThat(statusOf(opaque)).isEqualTo(503);
    }

    @RepeatedTest(2)
    void aDelayEndsWithItsTest() throws Exception {
        assertThat(statusOf(tokens.issue(ALICE.opaque()))).isEqualTo(200);

        issuer.delay(Duration.ofMinutes(1));
    }

    @Test
    void theInjectedIssuerIsTheFirstInTheAppsOwnFile() {
        assertThat(issuer).isSameAs(tokens.issuer("staff"));
    }

    @RepeatedTest(2)
    @WithOpaqueToken
    void theIssuerRevokes() throws Exception {
        mvc.perform(get("/whoami")).andExpect(status().isOk());

        issuer.revoke(tokens.current());

        mvc.perform(get("/whoami")).andExpect(jsonPath("$.code").value("token_inactive"));
    }

    @RepeatedTest(2)
    void aLogoutRevokesTheSession() throws Exception {
        Caller session = ALICE.claim("sid", "s-1");
        String token = tokens.issue(session);
        assertThat(statusOf(token)).isEqualTo(200);

        mvc.perform(post("/gatehouse/back-channel-logout").formField("logout_token", tokens.logoutToken(session)))
                .andExpect(status().isOk());

        assertThat(statusOf(token)).isEqualTo(401);
    }
}
