package dev.gatehouse.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Starts a main class in a JVM of its own. */
final class Jvm {
    static final String ACCP = "AmazonCorrettoCryptoProvider";

    private Jvm() {}

    /** Returns this JVM's class path less the entries that hold one of these words. */
    static String classPathWithout(String... words) {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> Arrays.stream(words).noneMatch(entry::contains))
                .collect(Collectors.joining(File.pathSeparator));
    }

    static Process start(String classPath, List<String> options, Class<?> main, String... arguments)
            throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp", classPath));
        command.addAll(options);
        command.add(main.getName());
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    /** Waits for the process, and returns what it printed. */
    static String outputOf(Process process) throws IOException, InterruptedException {
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IllegalStateException("A measurement failed:\n" + output);
        }
        return output;
    }

    /** Reads the process's output up to the next line with this label. */
    static double awaitNumber(Process process, String label) {
        return number(
                label,
                process.inputReader()
                        .lines()
                        .filter(line -> line.startsWith(label))
                        .findFirst()
                        .orElse("The process has stopped."));
    }

    static double number(String label, String output) {
        Matcher figure = Pattern.compile(Pattern.quote(label) + "\\s*([\\d.]+)").matcher(output);
        if (!figure.find()) {
            throw new IllegalStateException("No " + label + " in:\n" + output);
        }
        return Double.parseDouble(figure.group(1));
    }
}
