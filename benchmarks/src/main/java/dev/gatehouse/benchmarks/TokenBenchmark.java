package dev.gatehouse.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.gatehouse.spring.GatehouseAutoConfiguration;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationProvider;

/** From token text to an {@code Authentication}, under JMH. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class TokenBenchmark {
    private static final int NEW_TOKENS = 4000;

    /** {@code RS256} or {@code ES256} for stock Spring Security; else {@code one}, {@code many} or {@code new}. */
    @Param("one")
    public String setup;

    @Param("")
    public String keys;

    @Param("")
    public String file;

    private Function<String, Authentication> authenticator;
    private byte[][] tokens;
    private int next;

    @Setup
    public void start() throws IOException {
        tokens = Files.readAllLines(Path.of(file)).stream()
                .map(token -> token.getBytes(US_ASCII))
                .toArray(byte[][]::new);
        if (setup.endsWith("256")) {
            JwtAuthenticationProvider provider = new JwtAuthenticationProvider(Stock.decoder(keys, setup));
            provider.setJwtAuthenticationConverter(Stock.converter());
            authenticator = token -> provider.authenticate(new BearerTokenAuthenticationToken(token));
        } else {
            List<String> properties = Workload.properties(setup.equals("many"), keys);
            if (setup.equals("new")) {
                // Holds about one in a hundred of the new tokens, so each is verified, stored and evicted.
                properties.add("gatehouse.cache.max-size=256KB");
            }
            authenticator = gatehouse(properties)::authenticate;
        }
        for (int each = 0; each < Workload.CALLERS; each++) {
            if (!AuthorityUtils.authorityListToSet(authenticate().getAuthorities())
                    .containsAll(List.of("ROLE_author", "SCOPE_read:posts"))) {
                throw new IllegalStateException(setup + " does not do the whole job");
            }
        }
    }

    static GateControl gatehouse(List<String> properties) {
        return new SpringApplicationBuilder(GatehouseAutoConfiguration.class)
                .web(WebApplicationType.NONE)
                .properties(properties.toArray(String[]::new))
                .properties("spring.main.banner-mode=off", "logging.level.root=warn")
                .run()
                .getBean(GateControl.class);
    }

    /** The string is made afresh, as a server makes it for each request, so no hash code is remembered. */
    @Benchmark
    public Authentication authenticate() {
        next = (next + 1) % tokens.length;
        return authenticator.apply(new String(tokens[next], US_ASCII));
    }

    static void measure(Table table) throws IOException, RunnerException {
        try (Workload rsa = new Workload("RS256");
                Workload ec = new Workload("ES256")) {
            Path returning = rsa.tokens(Workload.CALLERS, Workload.ONE_REALM);
            Path fresh = rsa.tokens(NEW_TOKENS, Workload.ONE_REALM);
            Path freshEc = ec.tokens(NEW_TOKENS, Workload.ONE_REALM);
            double stock = micros("RS256", rsa, returning, false);
            double seen = micros("one", rsa, returning, false);
            speedUp(table, "A token seen before", stock, seen, "25x");
            speedUp(table, "A new RS256 token", stock, micros("new", rsa, fresh, false), "1.1x");
            speedUp(table, "A new RS256 token, with ACCP", stock, micros("new", rsa, fresh, true), "1.7x");
            double stockEc = micros("ES256", ec, freshEc, false);
            speedUp(table, "A new ES256 token", stockEc, micros("new", ec, freshEc, false), "none");
            speedUp(table, "A new ES256 token, with ACCP", stockEc, micros("new", ec, freshEc, true), "10x");
            double many = micros(
                    "many", rsa, rsa.tokens(Workload.CALLERS, number -> (number % 2 == 0 ? "r" : "t") + number), false);
            table.add(
                    "A token seen before, among 1,000 issuers and 1,000 tenants",
                    "one issuer, " + Table.figure(seen, "µs"),
                    Table.figure(many, "µs"),
                    seen / many,
                    "none");
        }
    }

    private static void speedUp(Table table, String work, double stock, double ours, String target) {
        table.add(work, "stock, " + Table.figure(stock, "µs"), Table.figure(ours, "µs"), stock / ours, target);
    }

    private static double micros(String setup, Workload workload, Path tokens, boolean accp) throws RunnerException {
        Table.progress("JMH: " + setup + (accp ? " with ACCP" : ""));
        // JMH gives its fork the class path that this property names.
        String whole =
                System.setProperty("java.class.path", accp ? Jvm.classPathWithout() : Jvm.classPathWithout(Jvm.ACCP));
        try {
            return new Runner(new OptionsBuilder()
                            .include(TokenBenchmark.class.getName())
                            .param("setup", setup)
                            .param("keys", workload.keys())
                            .param("file", tokens.toString())
                            .mode(Mode.AverageTime)
                            .timeUnit(TimeUnit.MICROSECONDS)
                            .forks(1)
                            .jvmArgs("-Xms1g", "-Xmx1g")
                            .warmupIterations(10)
                            .warmupTime(TimeValue.seconds(1))
                            .measurementIterations(7)
                            .measurementTime(TimeValue.seconds(1))
                            .shouldFailOnError(true)
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .runSingle()
                    .getPrimaryResult()
                    .getStatistics()
                    .getPercentile(50);
        } finally {
            System.setProperty("java.class.path", whole);
        }
    }
}
