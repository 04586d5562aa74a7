package dev.gatehouse.spring.contract;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A part of the contract. Each test in it runs over real HTTP, on both stacks. */
@ParameterizedClass
@EnumSource(Stack.class)
abstract class Contract {
    static final Caller ALICE = World.ALICE;

    @Parameter
    Stack stack;

    World world;
    App app;
    TestIssuer staff;

    @BeforeEach
    void enterWorld() {
        world = World.on(stack);
        app = world.app;
        staff = world.staff;
    }

    @AfterEach
    void resetWorld() {
        world.reset();
    }

    Answer call(String request, Caller caller) {
        return app.call(request, staff.issue(caller));
    }

    Answer me(String token) {
        return app.call("GET /me", token);
    }
}
