package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.ReactiveApp;
import dev.gatehouse.test.apps.Reply;
import dev.gatehouse.test.apps.ServletApp;
import java.lang.reflect.Method;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;

/** {@code tokens.use(caller)}, driven as Cucumber and Spock drive a Spring test: with no JUnit annotation in sight. */
class UseCallerTest {
    private static final Caller ALICE = Caller.user("alice").roles("author");

    @Contexts.StarterMvcSlice
    static class ServletSteps {
        @Autowired
        Tokens tokens;

        @Autowired
        MockMvc mvc;

        @Autowired
        ServletApp.Posts posts;
    }

    @Contexts.StarterFluxSlice
    static class ReactiveSteps {
        @Autowired
        Tokens tokens;

        @Autowired
        WebTestClient client;

        @Autowired
        ReactiveApp.Posts posts;
    }

    private static void scenario(Object steps, Executable body) throws Throwable {
        TestContextManager manager = new TestContextManager(steps.getClass());
        Method method = Object.class.getMethod("toString");
        manager.prepareTestInstance(steps);
        manager.beforeTestMethod(steps, method);
        try {
            body.execute();
        } finally {
            manager.afterTestMethod(steps, method, null);
        }
    }

    @Test
    void theCallerReachesRequestsAndServicesUntilTheScenarioEnds() throws Throwable {
        ServletSteps steps = new ServletSteps();
        scenario(steps, () -> {
            steps.tokens.use(ALICE);
            assertThat(steps.posts.write().name()).isEqualTo("alice");
            assertThat(Reply.from(steps.mvc, "/authorization", headers -> {}).body())
                    .isEqualTo("Bearer " + steps.tokens.current());

            steps.tokens.use(Caller.user("bob"));
            assertThat(Reply.from(steps.mvc, "/whoami", headers -> {}).body()).contains("bob");
            assertThatThrownBy(steps.posts::write).isInstanceOf(AccessDeniedException.class);

            assertThatThrownBy(() -> steps.tokens.use(ALICE.audience("other")))
                    .hasMessageContaining("audience_mismatch");
        });
        scenario(steps, () -> steps.mvc.perform(get("/whoami")).andExpect(status().isUnauthorized()));
    }

    @Test
    void theSameHoldsOnWebFlux() throws Throwable {
        ReactiveSteps steps = new ReactiveSteps();
        scenario(steps, () -> {
            steps.tokens.use(ALICE);
            assertThat(steps.posts.write().block().name()).isEqualTo("alice");
            assertThat(Reply.from(steps.client, "/whoami", headers -> {}).body())
                    .contains("alice");
        });
        scenario(
                steps,
                () -> steps.client
                        .get()
                        .uri("/whoami")
                        .exchange()
                        .expectStatus()
                        .isUnauthorized());
    }
}
