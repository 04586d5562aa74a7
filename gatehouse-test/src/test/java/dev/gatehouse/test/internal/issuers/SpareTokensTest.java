package dev.gatehouse.test.internal.issuers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.internal.run.IssuedToken;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SpareTokensTest {
    private static final Instant NOW = Instant.parse("2001-02-03T04:05:06Z");
    private static final Caller ALICE = Caller.user("alice");

    private final ContextClock clock = new ContextClock();
    private final SpareTokens spare = new SpareTokens(clock);
    private final TestIssuer issuer =
            SharedIssuerServer.add(0, builder -> builder.secret("x".repeat(32)).clock(clock));
    private final IssuerStub stub = new IssuerStub(
            "staff", issuer, new TokenRequirements(List.of(), false, Set.of(), false, false, false, List.of()), clock);

    @BeforeEach
    void stopTheClock() {
        clock.follow(Clock.fixed(NOW, ZoneOffset.UTC));
    }

    @AfterEach
    void close() {
        issuer.close();
    }

    @Test
    void aTokenGoesToOneTestOfAnEqualCaller() {
        IssuedToken token = stub.mint(ALICE);
        spare.handBack(token);

        assertThat(spare.take(ALICE.roles("admin"))).isNull();
        assertThat(spare.take(ALICE)).isSameAs(token);
        assertThat(spare.take(ALICE)).isNull();
    }

    @Test
    void aTokenOfAnotherSecondIsNeverUsed() {
        IssuedToken token = stub.mint(ALICE);
        spare.handBack(token);
        clock.follow(Clock.fixed(NOW.plusSeconds(1), ZoneOffset.UTC));

        assertThat(spare.take(ALICE)).isNull();
        spare.handBack(token);
        assertThat(spare.take(ALICE)).isNull();
    }

    @Test
    void theStoreIsBounded() {
        List<Caller> callers = IntStream.rangeClosed(0, SpareTokens.MAX_TOKENS)
                .mapToObj(n -> Caller.user("user" + n))
                .toList();
        callers.forEach(caller -> spare.handBack(stub.mint(caller)));

        assertThat(callers.stream().map(spare::take).filter(Objects::nonNull)).hasSize(SpareTokens.MAX_TOKENS);
    }
}
