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
    private static final int RUNS = 9;
    private static final int ORDINARY_CLASS = 20;
    private static final int LONG_CLASS = 1000;
    private static final String PER_TEST = "milliseconds per test:";

    private SliceBenchmark() {}

    static void measure(Table table) throws IOException, InterruptedException {
        List<Double> mocked = new ArrayList<>();
        List<Double> besideTheKit = new ArrayList<>();
        List<Double> real = new ArrayList<>();
        for (int run = 1; run <= RUNS; run++) {
            mocked.add(processMillis("Mocked", false));
            besideTheKit.add(processMillis("Mocked", true));
            real.add(processMillis("Real", true));
            Table.progress("Run " + run + " of " + RUNS);
        }
        table.addTimes(
                "A slice test class of 20 tests, whole process", "`jwt()`", Table.median(mocked), Table.median(real));
        table.addTimes(
                "The `jwt()` class, with the unused kit on its class path",
                "no kit",
                Table.median(mocked),
                Table.median(besideTheKit));
        table.addTimes(
                "One slice test",
                "`jwt()`",
                Jvm.number(PER_TEST, run("Mocked", false, LONG_CLASS)),
                Jvm.number(PER_TEST, run("Real", true, LONG_CLASS)));
    }

    private static double processMillis(String kind, boolean withKit) throws IOException, InterruptedException {
        long start = System.nanoTime();
        run(kind, withKit, ORDINARY_CLASS);
        return (System.nanoTime() - start) / 1e6;
    }

    private static String run(String kind, boolean withKit, int tests) throws IOException, InterruptedException {
        String classPath = withKit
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
