package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsServer;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.DpopKey;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.testsupport.MovableClock;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.security.authentication.event.AuthenticationSuccessEvent;
import reactor.core.scheduler.Schedulers;

/** DPoP, client certificates and resource metadata, on an app that serves TLS and fetches keys over it. */
@ParameterizedClass
@EnumSource(Stack.class)
class BoundTokensTest {
    private static final Caller ALICE = World.ALICE;
    private static final DpopKey KEY = DpopKey.generate();
    private static final String METADATA =
            "resource_metadata=\"https://api.example.com/.well-known/oauth-protected-resource/mcp\"";
    private static final MovableClock CLOCK = new MovableClock();
    private static Tls tls;
    private static TestIssuer issuer;
    private static TestIssuer strict;
    private static TestIssuer bearerOnly;
    private static HttpsServer keyServer;
    private static App app;

    @Parameter
    Stack stack;

    @BeforeAll
    static void startIssuers(@TempDir Path folder) throws Exception {
        tls = Tls.selfSigned(folder);
        issuer = TestIssuer.builder()
                .algorithm("ES256")
                .audience("api")
                .clock(CLOCK)
                .start();
        strict =
                issuer.add("strict", it -> it.algorithm("ES256").audience("api").opaque());
        bearerOnly =
                issuer.add("bearer", it -> it.algorithm("ES256").audience("api").issuerUri("bundle"));
        keyServer = tls.serveCopyOf(bearerOnly.jwkSetUri());
    }

    @AfterAll
    static void stopIssuers() {
        keyServer.stop(0);
        issuer.close();
    }

    @BeforeParameterizedClassInvocation
    static void start(Stack stack) {
        String keys = "https://127.0.0.1:" + keyServer.getAddress().getPort();
        app = new App(
                stack,
                CLOCK,
                """
                server.ssl: {bundle: test, client-auth: want}
                spring.ssl.bundle.jks.test:
                  keystore: {location: "%1$s", password: %2$s}
                  truststore: {location: "%6$s", password: %2$s}
                gatehouse:
                  issuers:
                    main: {issuer-uri: "%3$s", audiences: api, dpop: allowed}
                    strict: {issuer-uri: "%4$s", audiences: api, dpop: required, introspection: {client-id: a, client-secret: b}}
                    bundle: {issuer-uri: bundle, jwk-set-uri: "%5$s/moved", ssl-bundle: test, audiences: api, dpop: off}
                    untrusted: {issuer-uri: untrusted, jwk-set-uri: "%5$s/keys", audiences: api}
                    downgraded: {issuer-uri: downgraded, jwk-set-uri: "%5$s/plain", ssl-bundle: test, audiences: api}
                    looping: {issuer-uri: looping, jwk-set-uri: "%5$s/loop", ssl-bundle: test, audiences: api}
                  routes: [{match: /admin/**, scopes: [tools, files]}]
                  resource-metadata: {resource: "https://api.example.com/mcp", name: Tools}
                """.formatted(
                                tls.file().toUri(),
                                Tls.PASSWORD,
                                issuer.issuerUri(),
                                strict.issuerUri(),
                                keys,
                                tls.trust().toUri()),
                Auditor.class);
        app.callOverTls(tls.context(false));
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        app.close();
    }

    static final class Auditor {
        final List<Boolean> onEventLoop = new CopyOnWriteArrayList<>();

        @org.springframework.context.event.EventListener(AuthenticationSuccessEvent.class)
        void record() {
            onEventLoop.add(Schedulers.isInNonBlockingThread());
        }
    }

    @Test
    void aListenerForAuthenticationEventsMayBlock() {
        assertThat(app.call("GET /me", issuer.issue(ALICE)).status()).isEqualTo(200);
        assertThat(app.bean(Auditor.class).onEventLoop).containsOnly(false);
    }

    private static String proof(String token) {
        return KEY.proof("GET", app.url("/me"), token, CLOCK.instant());
    }

    private static Answer withProof(String token, String proof) {
        return app.send("GET /me?page=2", "Authorization", "DPoP " + token, "DPoP", proof);
    }

    @Test
    void aProofWorksOnce() {
        for (TestIssuer from : List.of(issuer, strict)) {
            String token = from.issue(ALICE.boundTo(KEY));
            String proof = proof(token);
            assertThat(withProof(token, proof).name()).isEqualTo("alice");
            Answer replay = withProof(token, proof);
            assertThat(replay.outcome()).isEqualTo("401 dpop_proof_invalid");
            assertThat(replay.header("WWW-Authenticate"))
                    .startsWith("DPoP error=\"invalid_dpop_proof\"")
                    .contains("algs=\"RS256 ");
            assertThat(withProof(token, proof(token)).outcome()).isEqualTo("200");
        }
    }

    @Test
    void aProofForAnythingElseIsRefused() {
        String token = issuer.issue(ALICE.boundTo(KEY));
        Instant now = CLOCK.instant();
        String url = app.url("/me");
        String good = proof(token);
        List<String> proofs = List.of(
                KEY.proof("POST", url, token, now),
                KEY.proof("GET", app.url("/other"), token, now),
                KEY.proof("GET", url.replace("https:", "http:"), token, now),
                KEY.proof("GET", url, issuer.issue(ALICE), now),
                KEY.proof("GET", url, null, now),
                KEY.proof("GET", url, token, now.minusSeconds(61)),
                KEY.proof("GET", url, token, now.plusSeconds(61)),
                KEY.proof("GET", url + "?" + "x".repeat(8192), token, now) + "x".repeat(8192),
                good.substring(0, good.lastIndexOf('.')) + token.substring(token.lastIndexOf('.')),
                token,
                "x");
        assertThat(proofs)
                .allSatisfy(
                        proof -> assertThat(withProof(token, proof).outcome()).isEqualTo("401 dpop_proof_invalid"));
        assertThat(app.send("GET /me", "Authorization", "DPoP " + token).outcome())
                .isEqualTo("401 dpop_proof_invalid");
        assertThat(app.send("GET /me", "Authorization", "DPoP " + token, "DPoP", good, "DPoP", good)
                        .outcome())
                .isEqualTo("401 dpop_proof_invalid");
        assertThat(withProof(token, DpopKey.generate().proof("GET", url, token, now))
                        .outcome())
                .isEqualTo("401 binding_mismatch");
        assertThat(withProof(token, KEY.proof("GET", url.replace("https", "HTTPS"), token, now.minusSeconds(60)))
                        .outcome())
                .isEqualTo("200");
    }

    @Test
    void theIssuersModeDecidesWhichSchemeATokenMayUse() {
        String unbound = issuer.issue(ALICE);
        assertThat(app.call("GET /me", unbound).outcome()).isEqualTo("200");
        assertThat(withProof(unbound, proof(unbound)).outcome()).isEqualTo("401 binding_mismatch");
        assertThat(app.call("GET /me", issuer.issue(ALICE.boundTo(KEY))).outcome())
                .isEqualTo("401 proof_required");
        assertThat(app.call("GET /me", strict.issue(ALICE)).outcome()).isEqualTo("401 proof_required");
        String whereOff = bearerOnly.issue(ALICE.boundTo(KEY));
        assertThat(withProof(whereOff, proof(whereOff)).outcome()).isEqualTo("401 dpop_proof_invalid");
    }

    @Test
    void aCertificateBoundTokenNeedsItsCertificate() {
        String token = issuer.issue(ALICE.boundTo(tls.certificate()));
        app.callOverTls(tls.context(true));
        assertThat(app.call("GET /me", token).name()).isEqualTo("alice");
        assertThat(app.call("GET /me", issuer.issue(ALICE.claim("cnf", Map.of("x5t#S256", "another"))))
                        .outcome())
                .isEqualTo("401 binding_mismatch");
        app.callOverTls(tls.context(false));
        assertThat(app.call("GET /me", token).outcome()).isEqualTo("401 proof_required");
    }

    @Test
    void keysComeThroughTheSslBundleAndNeverThroughPlainHttpOrEndlessRedirects() {
        assertThat(app.call("GET /me", bearerOnly.issue(ALICE)).outcome()).isEqualTo("200");
        for (String iss : List.of("untrusted", "downgraded", "looping")) {
            assertThat(app.call("GET /me", bearerOnly.issue(ALICE.claim("iss", iss)))
                            .outcome())
                    .as(iss)
                    .isEqualTo("503 issuer_unavailable");
        }
    }

    @Test
    void theChallengeLeadsToMetadataThatListsIssuersAndScopes() {
        assertThat(app.send("GET /me").headers("WWW-Authenticate"))
                .satisfiesExactly(
                        bearer -> assertThat(bearer).isEqualTo("Bearer " + METADATA),
                        dpop -> assertThat(dpop).startsWith("DPoP algs=").endsWith(METADATA));
        assertThat(app.call("GET /admin/me", issuer.issue(ALICE)).header("WWW-Authenticate"))
                .endsWith("scope=\"tools files\", " + METADATA);
        Answer metadata = app.send("GET /.well-known/oauth-protected-resource/mcp");
        assertThat(metadata.header("Access-Control-Allow-Origin")).isEqualTo("*");
        assertThat(metadata.json())
                .containsEntry("resource", "https://api.example.com/mcp")
                .containsEntry("resource_name", "Tools")
                .containsEntry("authorization_servers", List.of(issuer.issuerUri(), strict.issuerUri()))
                .containsEntry("scopes_supported", List.of("tools", "files"))
                .containsEntry("bearer_methods_supported", List.of("header"))
                .containsEntry("dpop_bound_access_tokens_required", false);
    }
}
