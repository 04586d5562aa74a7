package dev.gatehouse.interop.browser;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A packaged jar in a process of its own, started from another folder as a user would. */
final class Jar {
    private static final int PATIENCE_SECONDS = 120;

    private final Process process;
    private final Path log;

    /** The home folder of every jar, so that none writes to the real one. */
    static final Path HOME = Path.of("target", "processes", "home").toAbsolutePath();

    private Jar(String name, List<String> args) throws IOException {
        Path folder = Files.createDirectories(Path.of("target", "processes"));
        log = Files.createTempFile(folder, name, ".log");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Duser.home=" + HOME,
                "-jar",
                System.getProperty("jar." + name)));
        command.addAll(args);
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    }

    static Jar issuer(String... options) throws IOException {
        return start("gatehouse", List.of("serve", "--port=0"), options);
    }

    static Jar app(String name, String... options) throws IOException {
        return start(name, List.of("--server.address=127.0.0.1", "--server.port=0"), options);
    }

    private static Jar start(String name, List<String> usual, String... options) throws IOException {
        List<String> args = new ArrayList<>(usual);
        args.addAll(List.of(options));
        return new Jar(name, args);
    }

    /** Waits until it says on which port it listens. */
    String url() throws IOException, InterruptedException {
        Pattern listening = Pattern.compile("(?:Console +http(s?)://127.0.0.1:|Tomcat started on port )(\\d+)\\D");
        for (int tenths = 0; tenths < PATIENCE_SECONDS * 10; tenths++) {
            Matcher port = listening.matcher(Files.readString(log));
            if (port.find()) {
                return ("s".equals(port.group(1)) ? "https" : "http") + "://127.0.0.1:" + port.group(2);
            }
            if (process.waitFor(100, TimeUnit.MILLISECONDS)) {
                break;
            }
        }
        throw new AssertionError("It did not start:\n" + Files.readString(log));
    }

    void stop() throws InterruptedException {
        process.destroy();
        process.waitFor();
    }
}
