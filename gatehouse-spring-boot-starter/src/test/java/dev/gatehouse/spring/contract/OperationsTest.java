package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.core.internal.claims.ClaimPath;
import dev.gatehouse.issuer.Fault;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.security.authentication.event.AbstractAuthenticationEvent;
import org.springframework.security.authentication.event.AuthenticationFailureBadCredentialsEvent;
import org.springframework.security.authentication.event.AuthenticationSuccessEvent;

class OperationsTest extends Contract {

    @Test
    void healthShowsEachIssuerAndStaysUpThroughAnOutage() {
        assertThat(healthOf("staff")).isEqualTo(Map.of("state", "OK", "keys", 1L, "keyAgeSeconds", 0L));
        staff.fault(Fault.DOWN);
        world.clock.advance(Duration.ofSeconds(30));
        app.bean(GateControl.class).refreshKeys();
        assertThat(healthOf("staff"))
                .isEqualTo(Map.of(
                        "state",
                        "DEGRADED",
                        "keys",
                        1L,
                        "keyAgeSeconds",
                        30L,
                        "lastError",
                        staff.jwkSetUri() + " answered 503"));
        world.clock.advance(Duration.ofHours(6));
        assertThat(healthOf("staff"))
                .hasFieldOrPropertyWithValue("state", "UNAVAILABLE")
                .hasFieldOrPropertyWithValue("keys", 0L);
        assertThat(app.send("GET /actuator/health").status()).isEqualTo(200);
    }

    private Object healthOf(String issuer) {
        return ClaimPath.parse("components.gatehouse.details.issuers." + issuer)
                .find(app.send("GET /actuator/health").json())
                .get(0);
    }

    @Test
    void metricsCountChecksCacheHitsAndCalls() {
        MeterRegistry meters = app.bean(MeterRegistry.class);
        Counter accepted = meters.counter("gatehouse.checks", "issuer", "staff", "result", "accepted");
        Counter expired = meters.counter("gatehouse.checks", "issuer", "staff", "result", "token_expired");
        Supplier<List<Double>> counts = () -> List.of(
                accepted.count(),
                expired.count(),
                meters.get("gatehouse.cache.gets")
                        .tag("result", "hit")
                        .functionCounter()
                        .count(),
                (double) meters.timer(
                                "gatehouse.issuer.calls",
                                "issuer",
                                "opaque",
                                "purpose",
                                "introspection",
                                "outcome",
                                "success")
                        .count());
        List<Double> before = counts.get();

        String token = staff.issue(ALICE);
        me(token);
        me(token);
        call("GET /me", ALICE.flaw(Flaw.EXPIRED));
        call("GET /me", ALICE.claim("iss", "stranger"));
        me(world.opaque.issue(ALICE));

        assertThat(counts.get())
                .containsExactly(before.get(0) + 2, before.get(1) + 1, before.get(2) + 1, before.get(3) + 1);
        assertThat(meters.get("gatehouse.checks")
                        .tags("issuer", "none", "result", "issuer_unknown")
                        .counter()
                        .count())
                .isPositive();
        assertThat(meters.getMeters().stream().map(meter -> meter.getId().toString()))
                .noneMatch(id -> id.contains("stranger") || id.contains("alice"));
    }

    @Test
    void springSecuritysEventsFireAndNeverShowTheToken() {
        List<AbstractAuthenticationEvent> events = new CopyOnWriteArrayList<>();
        ApplicationListener<ApplicationEvent> listener = event -> {
            if (event instanceof AbstractAuthenticationEvent authentication) {
                events.add(authentication);
            }
        };
        app.context.addApplicationListener(listener);
        String bad = staff.issue(ALICE.flaw(Flaw.EXPIRED));
        call("GET /me", ALICE);
        me(bad);
        app.context.removeApplicationListener(listener);

        assertThat(events)
                .hasExactlyElementsOfTypes(
                        AuthenticationSuccessEvent.class, AuthenticationFailureBadCredentialsEvent.class);
        assertThat(events.get(1) + events.get(1).getAuthentication().getName()).doesNotContain(bad);
    }

    @Test
    void springSecuritysObservationsFireInsideTheRequestsOwn() {
        Set<String> seen = ConcurrentHashMap.newKeySet();
        app.bean(ObservationRegistry.class).observationConfig().observationHandler(new ObservationHandler<>() {
            @Override
            public void onStop(Observation.Context context) {
                if (context.getParentObservation() != null) {
                    seen.add(context.getName());
                }
            }

            @Override
            public boolean supportsContext(Observation.Context context) {
                return true;
            }
        });
        call("GET /me", ALICE);
        assertThat(seen).contains("spring.security.authentications", "spring.security.authorizations");
    }

    @Test
    void theEndpointShowsWhatIsInEffectAndNoSecret() {
        Answer answer = app.send("GET /actuator/gatehouse");
        assertThat(ClaimPath.parse("issuers.partner.algorithms").find(answer.json()))
                .containsExactly(List.of("HS256", "HS384"));
        assertThat(answer.body())
                .contains("\"match\":[\"POST /posts/**\",\"PUT /posts/**\"]", staff.issuerUri())
                .doesNotContain(World.SECRET, "hidden-secret", "hidden-query", "BEGIN");
    }
}
