package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.testsupport.MovableClock;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ParameterizedClass
@EnumSource(Stack.class)
@ExtendWith(OutputCaptureExtension.class)
class OwnBeansTest {
    private static final Caller ALICE = World.ALICE.tenant("acme");
    private static TestIssuer issuer;
    private static TestIssuer opaque;
    private static App app;

    @Parameter
    Stack stack;

    @BeforeParameterizedClassInvocation
    static void start(Stack stack) {
        MovableClock clock = new MovableClock();
        issuer = TestIssuer.builder()
                .issuerUri("https://{tenant}.example.com")
                .algorithm("ES256")
                .audience("api")
                .clock(clock)
                .start();
        opaque = issuer.add("opaque", it -> it.opaque().algorithm("ES256").audience("api"));
        app = new App(
                stack,
                clock,
                """
                gatehouse:
                  issuers:
                    tenants: {issuer-uri: "https://{tenant}.example.com", jwk-set-uri: "%s", audiences: api}
                    opaque: {issuer-uri: "%s", audiences: api, introspection: {client-id: a, client-secret: b}}
                  routes:
                    - { match: PUT /api/me, roles: member }
                    - { match: DELETE /api/me, roles: owner }
                    - { match: /admin/**, roles: admin }
                """.formatted(issuer.jwkSetUri(), opaque.issuerUri()),
                OwnBeans.Hooks.class,
                stack == Stack.SERVLET ? OwnBeans.OnServlet.class : OwnBeans.OnWebFlux.class);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        app.close();
        issuer.close();
    }

    @AfterEach
    void noHookRanWhereBlockingIsForbidden() {
        app.bean(OwnBeans.Hooks.class).banned.clear();
        assertThat(app.bean(OwnBeans.Hooks.class).ranOnAnEventLoop).isFalse();
    }

    @Test
    void theAppsConverterAppliesToEveryIssuer() {
        assertThat(app.call("POST /api/me", issuer.issue(ALICE)).name()).isEqualTo("own alice");
        assertThat(app.call("POST /api/me", opaque.issue(ALICE)).name()).isEqualTo("own alice");
    }

    @Test
    void theAppsValidatorConverterAndPolicyAreAskedAgainForACachedToken(CapturedOutput log) {
        String token = issuer.issue(ALICE);
        Set<String> banned = app.bean(OwnBeans.Hooks.class).banned;
        Map.of("alice", "token_rejected", "convert alice", "token_rejected", "acme", "tenant_not_allowed")
                .forEach((name, code) -> {
                    banned.clear();
                    assertThat(app.call("GET /api/me", token).status()).isEqualTo(200);
                    banned.add(name);
                    assertThat(app.call("GET /api/me", token).body()).isEqualTo(code);
                });
        banned.add("alice");
        assertThat(app.call("GET /api/me", opaque.issue(ALICE)).body()).isEqualTo("token_rejected");
        assertThat(log).contains("disabled ******").doesNotContain(token);
    }

    @Test
    void aClaimThatTheConverterCannotReadIsTheTokensFault() {
        assertThat(app.call("GET /api/me", issuer.issue(ALICE.claim("profile", "text")))
                        .body())
                .isEqualTo("token_rejected");
    }

    @Test
    void manyRequestsInTheAppsCodeAtOnceDoNotStarveItsConverter() {
        int crowd = 50;
        app.bean(OwnBeans.Hooks.class).crowd = new CountDownLatch(crowd);
        String token = issuer.issue(ALICE);
        assertThat(Stream.generate(() -> app.begin("GET /api/me", "", "Authorization", "Bearer " + token))
                        .limit(crowd)
                        .toList())
                .allSatisfy(answer -> assertThat(answer.join().status()).isEqualTo(200));
    }

    @Test
    void aListedRouteOutsideEveryChainStaysClosed(CapturedOutput log) {
        assertThat(app.call("GET /admin/me", issuer.issue(ALICE)).body()).isEqualTo("token_missing");
        assertThat(log).contains("this path is in no filter chain");
        assertThat(app.send("GET /me").name())
                .as("what is not listed is the app's to decide")
                .isEqualTo("nobody");
    }

    @Test
    void oneBeanWritesEveryRefusal() {
        Answer answer = app.send("POST /api/me");
        assertThat(answer.status()).isEqualTo(401);
        assertThat(answer.body()).isEqualTo("token_missing");
        assertThat(answer.header("Content-Type")).isEqualTo("text/plain");
        assertThat(answer.header("WWW-Authenticate")).isEqualTo("Bearer");
        assertThat(answer.headers("Set-Cookie")).isEmpty();
    }

    @Test
    void listedRoutesAndTheChainsOwnRulesBothApply() {
        assertThat(app.send("GET /api/open/me").name()).isEqualTo("nobody");
        assertThat(app.send("GET /api/open/conflict").status()).isEqualTo(409);
        assertThat(app.call("PUT /api/me", issuer.issue(ALICE)).status()).isEqualTo(200);
        assertThat(app.call("DELETE /api/me", issuer.issue(ALICE)).body()).isEqualTo("insufficient_scope");
    }

    @Test
    void aPreflightIsAnsweredFromTheAppsOwnCorsRules() {
        Answer answer = app.send(
                "OPTIONS /api/annotated",
                "Origin",
                "https://annotated.example.com",
                "Access-Control-Request-Method",
                "PUT");
        assertThat(answer.header("Access-Control-Allow-Origin")).isEqualTo("https://annotated.example.com");
        assertThat(answer.body()).isEmpty();
    }

    @Test
    void aLoginLivesBesideTheApiAndItsSessionDoesNotOpenIt() {
        assertThat(app.send("GET /web/me", "Accept", "text/html").header("Location"))
                .endsWith("/login");
        assertThat(app.send("GET /web/api/me", "Accept", "text/html").body())
                .as("an API pattern")
                .isEqualTo("token_missing");
        String session = signIn();
        assertThat(app.send("GET /web/me", "Cookie", session).name()).isEqualTo("webuser");
        assertThat(app.send("POST /web/me", "Cookie", session).status())
                .as("with no CSRF token")
                .isEqualTo(403);
        assertThat(app.send("GET /api/me", "Cookie", session).body()).isEqualTo("token_missing");

        assertThat(app.send("POST /web/me", "Cookie", session, "Authorization", "Bearer " + issuer.issue(ALICE))
                        .name())
                .isEqualTo("own alice");
        assertThat(app.send("POST /web/me", "Cookie", session, "Authorization", "Bearer eyJ.x")
                        .body())
                .isEqualTo("token_malformed");
        assertThat(app.send("GET /web/me", "Cookie", session).name()).isEqualTo("webuser");
    }

    private static String signIn() {
        Answer page = app.send("GET /login", "Accept", "text/html");
        String csrf = Pattern.compile("name=\"_csrf\"[^>]*value=\"([^\"]+)")
                .matcher(page.body())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        return cookieOf(app.postForm("/login", "username=webuser&password=pw&_csrf=" + csrf, "Cookie", cookieOf(page)));
    }

    private static String cookieOf(Answer answer) {
        return answer.header("Set-Cookie").split(";", 2)[0];
    }
}
