package dev.gatehouse.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Requests a second under {@code wrk -t1 -c16}. A stack's servers take turns, so that drift in the machine hits all. */
final class HttpBenchmark {
    // On two cores shared with the load, the compiler needs this long to finish.
    private static final int WARM_UP_SECONDS = 45;
    private static final int ROUNDS = 7;
    private static final int ROUND_SECONDS = 2;
    private static final String SCRIPT = """
            local requests, last = {}, 0
            function init(arguments)
              for token in io.lines(arguments[1]) do
                requests[#requests + 1] = wrk.format(nil, nil, {Authorization = "Bearer " .. token})
              end
            end
            function request()
              last = last % #requests + 1
              return requests[last]
            end
            """;

    private HttpBenchmark() {}

    static void measure(Table table) throws IOException, InterruptedException {
        try (Workload workload = new Workload("RS256")) {
            Path returning = workload.tokens(Workload.CALLERS, 1);
            Path spread = workload.tokens(Workload.CALLERS, Workload.CALLERS);
            Files.writeString(returning.resolveSibling("script.lua"), SCRIPT);
            Map<String, Path> setups = new LinkedHashMap<>();
            List.of("stock", "none", "one").forEach(setup -> setups.put(setup, returning));
            setups.put("new", workload.tokens(Workload.NEW_TOKENS, 1));
            addRows(table, "WebFlux", rates("webflux", workload, setups));
            setups.put("issuers", spread);
            setups.put("tenants", spread);
            Map<String, Double> servlet = rates("servlet", workload, setups);
            addRows(table, "servlet", servlet);
            compare(table, "HTTP, servlet, 1,000 issuers", servlet, "one", "issuers", "0.9x");
            compare(table, "HTTP, servlet, 1,000 tenants", servlet, "one", "tenants", "0.9x");
        }
    }

    private static void addRows(Table table, String stack, Map<String, Double> rates) {
        compare(table, "HTTP, " + stack + ", returning callers", rates, "stock", "one", "2.0x");
        compare(table, "HTTP, " + stack + ", every token new", rates, "stock", "new", "1.0x");
        compare(table, "HTTP, " + stack + ", no security at all (the ceiling)", rates, "stock", "none", "none");
    }

    private static void compare(
            Table table, String work, Map<String, Double> rates, String base, String other, String target) {
        double peer = requireNonNull(rates.get(base));
        double ours = requireNonNull(rates.get(other));
        table.add(
                work,
                (base.equals("one") ? "one issuer" : base) + ", " + Table.figure(peer, "req/s"),
                Table.figure(ours, "req/s"),
                ours / peer,
                target);
    }

    private static Map<String, Double> rates(String stack, Workload workload, Map<String, Path> setups)
            throws IOException, InterruptedException {
        List<Server> servers = new ArrayList<>();
        try {
            for (Map.Entry<String, Path> setup : setups.entrySet()) {
                Table.progress("Warming up " + stack + ", " + setup.getKey());
                Process process = Jvm.start(
                        Jvm.classPathWithout(Jvm.ACCP),
                        List.of("-Xms1g", "-Xmx1g"),
                        BenchmarkServer.class,
                        stack,
                        workload.keys(),
                        setup.getKey());
                Server server =
                        new Server(setup.getKey(), process, portOf(process), setup.getValue(), new ArrayList<>());
                servers.add(server);
                server.load(WARM_UP_SECONDS);
            }
            for (int round = 1; round <= ROUNDS; round++) {
                for (Server server : servers) {
                    server.rates().add(server.load(ROUND_SECONDS));
                }
                Table.progress("Round " + round + " of " + ROUNDS);
            }
            servers.forEach(server -> Table.progress(stack + ", " + server.setup() + ": " + server.rates()));
            return servers.stream().collect(Collectors.toMap(Server::setup, server -> Table.median(server.rates())));
        } finally {
            servers.forEach(server -> server.process().destroy());
        }
    }

    private static int portOf(Process server) {
        String line = server.inputReader()
                .lines()
                .filter(text -> text.startsWith("port "))
                .findFirst()
                .orElse("The server did not start.");
        return (int) Jvm.number("port", line);
    }

    private record Server(String setup, Process process, int port, Path tokens, List<Double> rates) {

        double load(int seconds) throws IOException, InterruptedException {
            String report = Jvm.outputOf(new ProcessBuilder(
                            "wrk",
                            "-t1",
                            "-c16",
                            "-d" + seconds + "s",
                            "--timeout",
                            "30s",
                            "-s",
                            tokens.resolveSibling("script.lua").toString(),
                            "http://127.0.0.1:" + port + "/posts",
                            "--",
                            tokens.toString())
                    .start());
            if (report.contains("Non-2xx") || report.contains("Socket errors")) {
                throw new IllegalStateException(setup + " did not answer every request:\n" + report);
            }
            return Jvm.number("Requests/sec:", report);
        }
    }
}
