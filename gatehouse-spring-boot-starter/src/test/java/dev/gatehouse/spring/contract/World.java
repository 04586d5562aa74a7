package dev.gatehouse.spring.contract;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import dev.gatehouse.testsupport.MovableClock;
import java.security.KeyPair;
import java.time.Duration;
import java.util.Base64;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** One app per stack and its issuers, shared by the contract tests and put back after each. */
final class World {
    static final String SECRET = "a secret of well over thirty-two bytes, for tests";
    static final Caller ALICE = Caller.user("alice");
    private static final Map<Stack, CompletableFuture<World>> STARTED = new EnumMap<>(Stack.class);

    final MovableClock clock = new MovableClock();
    final TestIssuer staff = TestIssuer.builder().audience("api").clock(clock).start();
    final TestIssuer partner = staff.add(
            "partner",
            it -> it.issuerUri("partner.example")
                    .secret(SECRET)
                    .algorithm("HS256")
                    .audience("api"));
    final TestIssuer edwards = staff.add("edwards", it -> it.algorithm("EdDSA").audience("api"));
    final TestIssuer pinned = staff.add(
            "pinned", it -> it.issuerUri("urn:pinned").algorithm("PS384").audience("api"));
    final TestIssuer opaque =
            staff.add("opaque", it -> it.algorithm("ES256").opaque().audience("api"));
    final TestIssuer realms = staff.add(
            "realms",
            it -> it.issuerUri("https://sso.example.com/{tenant}")
                    .algorithm("ES256")
                    .audience("api"));
    final KeyPair encryption = ecKeys();
    final TestIssuer sealed = staff.add(
            "sealed",
            it -> it.algorithm("ES256").encryptTo(encryption.getPublic()).audience("api"));
    final App app;

    private World(Stack stack) {
        app = new App(stack, clock, """
                gatehouse:
                  issuers:
                    staff:
                      issuer-uri: %s
                      audiences: api
                      logout-audiences: web-app
                      authorities: [{claim: roles, prefix: ROLE_}]
                    partner:
                      issuer-uri: partner.example
                      secret: %s
                      audiences: api
                      authorities:
                        - { claim: groups, prefix: ROLE_, case: upper }
                        - { claim: roles, prefix: ROLE_ }
                    edwards: {issuer-uri: "%s", jwk-set-uri: "%s?key=hidden-query", audiences: api}
                    pinned:
                      issuer-uri: urn:pinned
                      public-key-location: "%s"
                      audiences: api
                      required-claims: {org.plan: [gold, silver]}
                    opaque:
                      issuer-uri: %s
                      audiences: api
                      authorities: [{claim: roles, prefix: ROLE_}]
                      introspection: {client-id: api, client-secret: hidden-secret}
                    realms: {issuer-uri: "https://sso.example.com/{tenant}", jwk-set-uri: "%s", tenants: [acme], audiences: api}
                    sealed: {issuer-uri: "%s", decryption-key-location: "%s", audiences: api}
                  routes:
                    - { match: [/posts/draft.txt, /both/report.txt, /report.txt], roles: admin }
                    - { match: /closed/docs/, access: public }
                    - { match: GET /posts/**, access: public }
                    - { match: [POST /posts/**, PUT /posts/**], scopes: ["write:posts", "all"] }
                    - { match: /optional/**, access: optional }
                    - { match: /admin/**, roles: admin, issuers: staff }
                    - { match: /both/**, scopes: a, authorities: [ROLE_b, ROLE_c] }
                    - { match: /closed/**, access: denied }
                    - { match: /pay/**, acr: [mfa, hardware], max-age: 300 }
                    - { match: /actuator/**, access: public }
                  cors:
                    allowed-origins: https://app.example.com
                management:
                  endpoints.web.exposure.include: health,gatehouse
                  endpoint.health.show-details: always
                """.formatted(
                staff.issuerUri(),
                SECRET,
                edwards.issuerUri(),
                edwards.jwkSetUri(),
                pinned.publicKeyPem().replace("\n", "\\n"),
                opaque.issuerUri(),
                realms.jwkSetUri(),
                sealed.issuerUri(),
                "-----BEGIN PRIVATE KEY----- "
                        + Base64.getEncoder()
                                .encodeToString(encryption.getPrivate().getEncoded()) + " -----END PRIVATE KEY-----"));
        reset();
    }

    /** A start that failed is remembered too, so that it is not tried again for every test. */
    static synchronized World on(Stack stack) {
        return STARTED.computeIfAbsent(stack, key -> completedFuture(key).thenApply(World::new))
                .join();
    }

    void reset() {
        staff.reset();
        // Also opens a new window for the throttled log.
        clock.advance(Duration.ofMinutes(2));
        app.bean(GateControl.class).reset();
        app.bean(GateControl.class).refreshKeys();
    }

    private static KeyPair ecKeys() {
        try {
            return new ECKeyGenerator(Curve.P_256).generate().toKeyPair();
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }
}
