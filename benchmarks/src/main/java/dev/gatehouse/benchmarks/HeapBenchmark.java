package dev.gatehouse.benchmarks;

import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

/** The heap that the cache keeps after a million distinct tokens. They are signed with HMAC, to be quick to make. */
public final class HeapBenchmark {
    private static final int TOKENS = 1_000_000;
    private static final int LIMIT_MEGABYTES = 32;
    private static final String RETAINED = "retained:";

    private HeapBenchmark() {}

    static void measure(Table table) throws IOException, InterruptedException {
        double retained = Jvm.number(
                RETAINED, Jvm.outputOf(Jvm.start(Jvm.classPathWithout(), List.of("-Xmx1g"), HeapBenchmark.class)));
        table.add(
                "Heap kept after a million tokens",
                "the limit, " + LIMIT_MEGABYTES + " MB",
                Table.figure(retained, "MB"),
                retained / LIMIT_MEGABYTES,
                "0.75x to 1.25x");
    }

    public static void main(String[] arguments) {
        String secret = UUID.randomUUID().toString();
        GateControl gatehouse = TokenBenchmark.gatehouse(List.of(
                "gatehouse.issuers.main.provider=keycloak",
                "gatehouse.issuers.main.issuer-uri=" + Workload.REALMS + "r0",
                "gatehouse.issuers.main.audiences=" + Workload.AUDIENCE,
                "gatehouse.issuers.main.secret=" + secret,
                "gatehouse.cache.max-size=" + LIMIT_MEGABYTES + "MB"));
        try (TestIssuer issuer =
                Workload.builder().algorithm("HS256").secret(secret).start()) {
            gatehouse.authenticate(issuer.issue(Workload.caller(0, "r0")));
            long before = usedHeap();
            IntStream.range(0, TOKENS)
                    .parallel()
                    .forEach(number -> gatehouse.authenticate(issuer.issue(Workload.caller(number, "r0"))));
            System.out.println(RETAINED + (usedHeap() - before) / 1024.0 / 1024.0);
        } finally {
            Reference.reachabilityFence(gatehouse);
        }
    }

    private static long usedHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
