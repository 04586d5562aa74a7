package dev.gatehouse.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import no.nav.security.mock.oauth2.MockOAuth2Server;

/**
 * From the launch of a JVM until it has started an issuer, minted one RS256 token and fetched the keys once. Its exit is
 * not timed: with any server's thread in native code, the JVM waits a fixed 0.3 s there.
 */
final class IssuerStartBenchmark {
    private static final int RUNS = 41;
    private static final int DONE = 0;

    private IssuerStartBenchmark() {}

    static void measure(Table table) throws IOException, InterruptedException {
        // Both get the same class path, and neither pays for a logging framework's start.
        String[] neither = {"springframework", "logback", "log4j", "tomcat", "org/junit", "projectreactor", Jvm.ACCP};
        List<Double> ours = new ArrayList<>();
        List<Double> peer = new ArrayList<>();
        for (int run = 0; run < RUNS; run++) {
            ours.add(millis(Jvm.classPathWithout(neither), Ours.class));
            peer.add(millis(Jvm.classPathWithout(neither), Peer.class));
        }
        table.add(
                "Issuer cold start (time)",
                "mock-oauth2-server, " + Table.figure(Table.median(peer), "ms"),
                Table.figure(Table.median(ours), "ms"),
                Table.median(ours) / Table.median(peer),
                "0.6x or less");
    }

    private static double millis(String classPath, Class<?> main) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = Jvm.start(classPath, List.of("-Dslf4j.internal.verbosity=ERROR"), main);
        int signal = process.getInputStream().read();
        double millis = (System.nanoTime() - start) / 1e6;
        String rest = Jvm.outputOf(process);
        if (signal != DONE) {
            throw new IllegalStateException(main.getSimpleName() + " printed something else first: " + rest);
        }
        return millis;
    }

    private static void finish(String token, URL keys) throws IOException {
        try (InputStream body = keys.openStream()) {
            boolean worked = token.startsWith("eyJ") && new String(body.readAllBytes(), UTF_8).contains("RSA");
            System.out.write(DONE);
            System.out.flush();
            Runtime.getRuntime().halt(worked ? 0 : 1);
        }
    }

    public static final class Ours {
        private Ours() {}

        public static void main(String[] arguments) throws IOException {
            TestIssuer issuer = TestIssuer.start();
            finish(issuer.issue(Caller.user("alice")), issuer.jwkSetUri().toURL());
        }
    }

    public static final class Peer {
        private Peer() {}

        public static void main(String[] arguments) throws IOException {
            MockOAuth2Server server = new MockOAuth2Server();
            server.start(InetAddress.getLoopbackAddress(), 0);
            finish(server.issueToken().serialize(), server.jwksUrl("default").url());
        }
    }
}
