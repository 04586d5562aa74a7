package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RoutesTest extends Contract {

    @Test
    void aPublicRouteTreatsABadTokenAsNone() {
        assertThat(app.send("GET /posts/me").name()).isEqualTo("nobody");
        assertThat(app.send("HEAD /posts/me").status()).isEqualTo(200);
        assertThat(call("GET /posts/me", ALICE.flaw(Flaw.EXPIRED)).name()).isEqualTo("nobody");
        assertThat(call("GET /posts/me", ALICE).name()).isEqualTo("alice");
    }

    @Test
    void anOptionalRouteRefusesABadToken() {
        assertThat(app.send("GET /optional/me").name()).isEqualTo("nobody");
        assertThat(call("GET /optional/me", ALICE).name()).isEqualTo("alice");
        assertThat(call("GET /optional/me", ALICE.flaw(Flaw.EXPIRED)).outcome()).isEqualTo("401 token_expired");
    }

    @Test
    void aMissingScopeIsNamedInTheChallenge() {
        Answer answer = call("POST /posts/me", ALICE.scopes("read:posts"));
        assertThat(answer.outcome()).isEqualTo("403 insufficient_scope");
        assertThat(answer.header("WWW-Authenticate"))
                .startsWith("Bearer error=\"insufficient_scope\"")
                .endsWith(", scope=\"write:posts all\"");
        assertThat(app.send("PUT /posts/me").outcome()).isEqualTo("401 token_missing");
        assertThat(call("PUT /posts/me", ALICE.scopes("all")).outcome()).isEqualTo("200");
    }

    @Test
    void everyKeyOfARouteMustHold() {
        assertThat(call("GET /both/me", ALICE.scopes("a").roles("c")).outcome()).isEqualTo("200");
        assertThat(call("GET /both/me", ALICE.scopes("a")).status()).isEqualTo(403);
        assertThat(call("GET /both/me", ALICE.roles("b")).status()).isEqualTo(403);
    }

    @Test
    void aRoleFromAnotherIssuerDoesNotOpenARouteThatNamesIssuers() {
        Caller admin = ALICE.roles("admin");
        assertThat(call("GET /admin/me", admin).outcome()).isEqualTo("200");
        assertThat(me(world.partner.issue(admin)).authorities()).contains("ROLE_admin");
        Answer answer = app.call("GET /admin/me", world.partner.issue(admin));
        assertThat(answer.outcome()).isEqualTo("403 insufficient_scope");
        assertThat(answer.header("WWW-Authenticate")).doesNotContain("scope=", "admin", "staff");
    }

    @Test
    void noSpellingOfAPathSlipsPastItsRule() {
        for (String path : List.of(
                "/%61dmin/me",
                "/admin/%6De", "/admin;x/me", "//admin/me", "/posts/../admin/me", "/posts/%2e%2e/admin/me")) {
            assertThat(call("GET " + path, ALICE).status()).as(path).isIn(400, 401, 403, 404);
        }
    }

    @Test
    void aTrailingSlashDoesNotLeadAroundARule() {
        assertThat(call("GET /report.txt/", ALICE).outcome()).isEqualTo("403 insufficient_scope");
        assertThat(call("GET /both/report.txt/", ALICE.scopes("a").roles("b")).outcome())
                .isEqualTo("403 insufficient_scope");
        assertThat(app.send("GET /closed/docs/").status())
                .as("its own route comes first")
                .isEqualTo(404);
        assertThat(app.send("GET /posts/draft.txt/").outcome()).isEqualTo("401 token_missing");
    }

    @Test
    void aDeniedRouteIsClosedToAll() {
        assertThat(app.send("GET /closed/me").outcome()).isEqualTo("401 token_missing");
        assertThat(call("GET /closed/me", ALICE.roles("admin")).outcome()).isEqualTo("403 insufficient_scope");
    }

    @Test
    void handlerErrorsSurviveTheErrorDispatch() {
        assertThat(app.send("GET /posts/conflict").status()).isEqualTo(409);
        assertThat(app.send("GET /posts/broken").status()).isEqualTo(500);
        assertThat(app.send("GET /posts/nowhere").status()).isEqualTo(404);
        assertThat(call("GET /posts/conflict", ALICE.flaw(Flaw.EXPIRED)).status())
                .isEqualTo(409);
        assertThat(call("GET /conflict", ALICE).status()).isEqualTo(409);
        assertThat(call("GET /broken", ALICE).status()).isEqualTo(500);
        assertThat(app.send("GET /error").outcome()).isEqualTo("401 token_missing");
    }

    @Test
    void aDenialByMethodSecurityIsAnsweredLikeAnyOther() {
        assertThat(call("GET /editors", ALICE.roles("editor")).body()).isEqualTo("editors");
        Answer answer = call("GET /editors", ALICE);
        assertThat(answer.outcome()).isEqualTo("403 insufficient_scope");
        assertThat(answer.header("WWW-Authenticate")).startsWith("Bearer error=\"insufficient_scope\"");
        assertThat(call("GET /later/denied", ALICE).outcome()).isEqualTo("403 insufficient_scope");
        assertThat(app.send("GET /posts/editors").outcome()).isEqualTo("401 token_missing");
        assertThat(call("GET /posts/editors", ALICE.flaw(Flaw.EXPIRED)).outcome())
                .isEqualTo("401 token_expired");
    }

    @Test
    void stepUpNamesWhatTheRouteNeeds() {
        long now = world.clock.instant().getEpochSecond();
        Caller strong = ALICE.claim("acr", "hardware").claim("auth_time", now - 300);
        assertThat(call("GET /pay/me", strong).outcome()).isEqualTo("200");
        for (Caller weak : List.of(
                strong.claim("acr", "password"),
                strong.withoutClaim("acr"),
                strong.claim("auth_time", now - 301),
                strong.withoutClaim("auth_time"),
                strong.claim("auth_time", now * 1000))) {
            Answer answer = call("GET /pay/me", weak);
            assertThat(answer.outcome()).isEqualTo("401 step_up_required");
            assertThat(answer.header("WWW-Authenticate"))
                    .startsWith("Bearer error=\"insufficient_user_authentication\"")
                    .endsWith(", acr_values=\"mfa hardware\", max_age=\"300\"");
        }
    }

    @Test
    void aPreflightNeedsNoToken() {
        Answer answer = preflight("https://app.example.com");
        assertThat(answer.status()).isEqualTo(200);
        assertThat(answer.header("Access-Control-Allow-Origin")).isEqualTo("https://app.example.com");
        assertThat(answer.header("Access-Control-Allow-Headers")).isEqualTo("authorization");
        assertThat(preflight("https://other.example.com").status()).isEqualTo(403);
        assertThat(app.send("OPTIONS /admin/me").status()).isEqualTo(401);
    }

    private Answer preflight(String origin) {
        return app.send(
                "OPTIONS /admin/me",
                "Origin",
                origin,
                "Access-Control-Request-Method",
                "DELETE",
                "Access-Control-Request-Headers",
                "authorization");
    }

    @Test
    void refusalsCarryTheCorsHeaders() {
        Map.of(401, "Bearer x", 403, "Bearer " + staff.issue(ALICE)).forEach((status, authorization) -> {
            Answer answer =
                    app.send("GET /admin/me", "Origin", "https://app.example.com", "Authorization", authorization);
            assertThat(answer.status()).isEqualTo(status);
            assertThat(answer.header("Access-Control-Allow-Origin")).isEqualTo("https://app.example.com");
            assertThat(answer.header("Access-Control-Expose-Headers")).contains("WWW-Authenticate");
        });
    }
}
