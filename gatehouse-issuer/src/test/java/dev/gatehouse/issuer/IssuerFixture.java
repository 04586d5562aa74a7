package dev.gatehouse.issuer;

import dev.gatehouse.issuer.internal.SharedKeys;
import dev.gatehouse.testsupport.MovableClock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;

/** Gives each test fresh issuers on one shared server. They use ES256, whose keys cost next to nothing. */
abstract class IssuerFixture {
    private static final TestIssuer SERVER =
            TestIssuer.builder().algorithm("ES256").start();
    private static final AtomicInteger COUNT = new AtomicInteger();

    /** Starts at the real time, because the Nimbus client checks tokens against the system clock. */
    final MovableClock clock = new MovableClock(Instant.now());

    private final List<TestIssuer> opened = new ArrayList<>();

    TestIssuer issuer() {
        return issuer(builder -> {});
    }

    TestIssuer issuer(Consumer<TestIssuer.Builder> settings) {
        TestIssuer issuer = SERVER.add(
                "issuer" + COUNT.incrementAndGet(),
                builder ->
                        settings.accept(builder.algorithm("ES256").clock(clock).audience("posts-api")));
        opened.add(issuer);
        return issuer;
    }

    TestIssuer issuerSigningWith(String algorithm) {
        return issuer(builder -> {
            SharedKeys.use(builder.algorithm(algorithm), "tests");
            if (algorithm.startsWith("HS")) {
                builder.secret(Signatures.SECRET);
            }
        });
    }

    @AfterEach
    void closeIssuers() {
        opened.forEach(TestIssuer::close);
    }
}
