package dev.gatehouse.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** One {@code @WebMvcTest} class with real tokens, beside the same class with {@code jwt()} and no test kit. */
public final class SliceBenchmark {
    private static final int RUNS = 15;
    private static final int ORDINARY_CLASS = 20;
    private static final int LONG_CLASS = 1000;
    private static final String PER_TEST = "milliseconds per test:";

    private SliceBenchmark() {}

    static void measure(Table table) throws IOException, InterruptedException {
        List<Double> mocked = new ArrayList<>();
        List<Double> real = new ArrayList<>();
        for (int run = 1; run <= RUNS; run++) {
            mocked.add(processMillis("Mocked"));
            real.add(processMillis("Real"));
            Table.progress("Run " + run + " of " + RUNS);
        }
        add(
                table,
                "A slice test class of 20 tests, whole process (time)",
                Table.median(mocked),
                Table.median(real),
                "1.1x or less");
        add(
                table,
                "One slice test (time)",
                Jvm.number(PER_TEST, run("Mocked", LONG_CLASS)),
                Jvm.number(PER_TEST, run("Real", LONG_CLASS)),
                "2 ms");
    }

    private static void add(Table table, String work, double mocked, double real, String target) {
        table.add(work, "`jwt()`, " + Table.figure(mocked, "ms"), Table.figure(real, "ms"), real / mocked, target);
    }

    private static double processMillis(String kind) throws IOException, InterruptedException {
        long start = System.nanoTime();
        run(kind, ORDINARY_CLASS);
        return (System.nanoTime() - start) / 1e6;
    }

    private static String run(String kind, int tests) throws IOException, InterruptedException {
        String classPath = kind.equals("Real")
                ? Jvm.classPathWithout(Jvm.ACCP)
                : Jvm.classPathWithout(Jvm.ACCP, "gatehouse-test", "gatehouse-issuer");
        return Jvm.outputOf(
                Jvm.start(classPath, List.of("-D" + SliceCase.TESTS + "=" + tests), SliceBenchmark.class, kind));
    }

    public static void main(String[] arguments) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(
                                        DiscoverySelectors.selectClass(SliceCase.class.getName() + "$" + arguments[0]))
                                .build(),
                        listener);
        listener.getSummary().printFailuresTo(new PrintWriter(System.out, true, UTF_8), 5);
        System.out.println(PER_TEST + SliceCase.millisPerTestInSecondHalf());
        System.exit(listener.getSummary().getTestsSucceededCount() == Integer.getInteger(SliceCase.TESTS) ? 0 : 1);
    }
}
