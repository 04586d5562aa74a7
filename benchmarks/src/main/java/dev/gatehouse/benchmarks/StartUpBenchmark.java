package dev.gatehouse.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** From the launch of a JVM until its API listens, with the starter and with stock Spring Security. */
final class StartUpBenchmark {
    private static final int RUNS = 7;

    private StartUpBenchmark() {}

    static void measure(Table table) throws IOException, InterruptedException {
        try (Workload workload = new Workload("RS256")) {
            for (String stack : List.of("servlet", "webflux")) {
                List<Double> stock = new ArrayList<>();
                List<Double> starter = new ArrayList<>();
                for (int run = 0; run < RUNS; run++) {
                    stock.add(millis(stack, workload, "stock"));
                    starter.add(millis(stack, workload, "one"));
                }
                table.addTimes("Start-up, " + stack, "stock", Table.median(stock), Table.median(starter));
            }
        }
    }

    private static double millis(String stack, Workload workload, String setup)
            throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process server = BenchmarkServer.start(stack, workload.keys(), setup);
        try {
            Jvm.awaitNumber(server, "port");
            return (System.nanoTime() - start) / 1e6;
        } finally {
            server.destroyForcibly().waitFor();
        }
    }
}
