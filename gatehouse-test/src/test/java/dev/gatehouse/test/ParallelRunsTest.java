package dev.gatehouse.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.apps.Contexts;
import dev.gatehouse.test.apps.Fixture;
import dev.gatehouse.test.apps.ReactiveApp;
import dev.gatehouse.test.apps.Reply;
import dev.gatehouse.test.apps.Seen;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.security.test.context.support.ReactorContextTestExecutionListener;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;

/** Tests that really overlap, each of which must see its own caller alone. */
class ParallelRunsTest {
    private static final int THREADS = 4;
    private static final int ROUNDS = 15;
    private static final Map<String, String> PARALLEL = Map.of(
            "junit.jupiter.execution.parallel.enabled", "true",
            "junit.jupiter.execution.parallel.mode.default", "concurrent",
            "junit.jupiter.execution.parallel.config.strategy", "fixed",
            "junit.jupiter.execution.parallel.config.fixed.parallelism", String.valueOf(THREADS + 1));

    @Fixture
    abstract static class Overlapping {
        private static final CyclicBarrier TOGETHER = new CyclicBarrier(THREADS);

        abstract Reply whoami() throws Exception;

        /** Every test is under way during every round. */
        void expect(String name) throws Exception {
            for (int round = 0; round < ROUNDS; round++) {
                TOGETHER.await(20, TimeUnit.SECONDS);
                Reply reply = whoami();
                assertThat(reply.status() == 401 ? "nobody" : reply.body().split(" ", -1)[1])
                        .isEqualTo(name);
                assertThat(ReactiveApp.caller()
                                .map(Seen::name)
                                .defaultIfEmpty("nobody")
                                .block())
                        .isEqualTo(name);
            }
            TOGETHER.await(20, TimeUnit.SECONDS);
        }

        @Test
        @WithJwt(subject = "alice")
        void alice() throws Exception {
            expect("alice");
        }

        @Test
        @WithOpaqueToken(subject = "bob")
        void bob() throws Exception {
            expect("bob");
        }

        @Test
        @WithJwt(flaw = Flaw.EXPIRED)
        void refused() throws Exception {
            expect("nobody");
        }
    }

    abstract static class OnWebTestClient extends Overlapping {
        @Autowired
        WebTestClient client;

        @Override
        Reply whoami() {
            return Reply.from(client, "/whoami", headers -> {});
        }
    }

    @Contexts.StarterMvcSlice
    static class OnMockMvc extends Overlapping {
        @Autowired
        MockMvc mvc;

        @Override
        Reply whoami() throws Exception {
            return Reply.from(mvc, "/whoami", headers -> {});
        }

        @Test
        void anonymous() throws Exception {
            expect("nobody");
        }
    }

    @Contexts.StarterFluxPort
    static class OnAPort extends OnWebTestClient {
        @Test
        void anonymous() throws Exception {
            expect("nobody");
        }
    }

    @Contexts.StarterFluxSlice
    static class OnMockWebFlux extends OnWebTestClient {
        @Test
        @WithMockAuthentication(name = "nina")
        void withoutAToken() throws Exception {
            expect("nina");
        }
    }

    /** Spring Security's hook lends this caller to the whole JVM, which must not reach the kit's callers. */
    @Contexts.StarterFluxSlice
    static class BesideSpringsHook extends OnWebTestClient {
        @Test
        @WithMockUser("lender")
        void lender(@Autowired ApplicationContext context) throws Exception {
            for (int round = 0; round <= ROUNDS; round++) {
                Overlapping.TOGETHER.await(20, TimeUnit.SECONDS);
                // A test that began later has replaced the hook with its own.
                new ReactorContextTestExecutionListener().beforeTestMethod(null);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {OnMockMvc.class, OnAPort.class, OnMockWebFlux.class, BesideSpringsHook.class})
    void noIdentityLeaks(Class<?> fixture) {
        assertThat(Fixture.Runner.run(fixture, PARALLEL).values())
                .hasSize(THREADS)
                .containsOnly("passed");
    }
}
