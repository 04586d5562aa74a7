package dev.gatehouse.benchmarks.matrix;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;
import org.springframework.util.FileSystemUtils;

/**
 * Prints the seconds that a matrix takes once the context is up: every request, the flaws, the checks of the whole app,
 * the report and JUnit's dynamic tests. Each line comes from a fresh JVM, as a build's would. With the arguments
 * {@code SETUP ENDPOINTS}, such as {@code ServletMock 200}, it measures that one line in this JVM.
 */
public final class MatrixBenchmark {
    private static final List<Class<?>> SETUPS = List.of(
            MatrixCase.ServletMock.class,
            MatrixCase.ReactiveMock.class,
            MatrixCase.ServletPort.class,
            MatrixCase.ReactivePort.class);

    private MatrixBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (arguments.length == 2) {
            Class<?> setup = SETUPS.stream()
                    .filter(type -> type.getSimpleName().equals(arguments[0]))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("There is no set-up named " + arguments[0]));
            // The cached context's server would keep the JVM alive.
            System.exit(measure(setup, Integer.parseInt(arguments[1])) ? 0 : 1);
        }
        System.out.println(
                "Access matrix, " + MatrixCase.CALLERS + " callers and anonymous, format 2, flaws and checks included");
        for (Class<?> setup : SETUPS) {
            fork(setup, 200);
            fork(setup, 2_000);
        }
    }

    private static void fork(Class<?> setup, int endpoints) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        MatrixBenchmark.class.getName(),
                        setup.getSimpleName(),
                        String.valueOf(endpoints))
                .inheritIO()
                .start();
        if (process.waitFor() != 0) {
            throw new IllegalStateException(setup.getSimpleName() + " failed with " + endpoints + " endpoints");
        }
    }

    /** A time counts only if every test passed against a table that was worked out beforehand. */
    private static boolean measure(Class<?> setup, int endpoints) throws IOException {
        Path folder = Files.createTempDirectory("matrix-benchmark");
        Files.writeString(folder.resolve(MatrixCase.TABLE), MatrixCase.expectedTable(endpoints));
        System.setProperty(MatrixCase.ENDPOINTS, String.valueOf(endpoints));
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        try (URLClassLoader withTable =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, MatrixBenchmark.class.getClassLoader())) {
            Thread.currentThread().setContextClassLoader(withTable);
            LauncherFactory.create()
                    .execute(
                            LauncherDiscoveryRequestBuilder.request()
                                    .selectors(DiscoverySelectors.selectClass(setup))
                                    .build(),
                            listener);
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
        TestExecutionSummary summary = listener.getSummary();
        if (summary.getTotalFailureCount() > 0 || summary.getTestsSucceededCount() < endpoints) {
            summary.printFailuresTo(new PrintWriter(System.err, true, Charset.defaultCharset()), 5);
            return false;
        }
        System.out.printf(
                "%-13s %,6d endpoints %,7d tests %6.1f s %6.1f CPU s%n",
                setup.getSimpleName(),
                endpoints,
                summary.getTestsSucceededCount(),
                MatrixCase.secondsSinceStart(),
                MatrixCase.cpuSecondsSinceStart());
        return true;
    }
}
