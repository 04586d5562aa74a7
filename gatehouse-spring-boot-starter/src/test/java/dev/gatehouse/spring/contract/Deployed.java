package dev.gatehouse.spring.contract;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.testsupport.MovableClock;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Tests of one {@link DeployedApp} for each stack, which they share. */
@ParameterizedClass
@EnumSource(Stack.class)
@ExtendWith(OutputCaptureExtension.class)
abstract class Deployed {
    static final Caller ALICE = World.ALICE;
    static final MovableClock CLOCK = new MovableClock();
    static final TestIssuer ISSUER = TestIssuer.builder()
            .issuerUri("main")
            .secret(World.SECRET)
            .algorithm("HS256")
            .audience("api")
            .clock(CLOCK)
            .start();
    private static final Map<Stack, App> STARTED = new EnumMap<>(Stack.class);

    @Parameter
    Stack stack;

    App app;
    String token;

    @BeforeEach
    void enter() {
        app = STARTED.computeIfAbsent(stack, key -> new App(key, CLOCK, DeployedApp.YAML, DeployedApp.class));
        // Opens a new window for the throttled log.
        CLOCK.advance(Duration.ofMinutes(2));
        app.bean(DeployedApp.UserRoles.class).byUser.clear();
        token = ISSUER.issue(ALICE);
    }
}
