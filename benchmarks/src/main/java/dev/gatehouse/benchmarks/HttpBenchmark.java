package dev.gatehouse.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Requests a second under {@code wrk -t1 -c16}. A stack's servers take turns, so that drift in the machine hits all. */
final class HttpBenchmark {
    private static final int CONNECTIONS = 16;
    private static final int NEW_TOKENS = 20_000;
    private static final int MOST_WARM_UP_STEPS = 60;
    private static final int ROUNDS = 7;
    private static final int ROUND_SECONDS = 2;
    private static final String SCRIPT = """
            local requests, last = {}, 0
            function init(arguments)
              for token in io.lines(arguments[1]) do
                requests[#requests + 1] = wrk.format(nil, nil, {Authorization = "Bearer " .. token})
              end
              -- A short run must not begin with the tokens that the last one left in the cache.
              math.randomseed(os.time())
              last = math.random(#requests)
            end
            function request()
              last = last % #requests + 1
              return requests[last]
            end
            """;

    private HttpBenchmark() {}

    static void measure(Table table) throws IOException, InterruptedException {
        try (Workload workload = new Workload("RS256")) {
            Path returning = workload.tokens(Workload.CALLERS, Workload.ONE_REALM);
            Files.writeString(returning.resolveSibling("script.lua"), SCRIPT);
            List<Load> loads = new ArrayList<>(List.of(
                    new Load("unsecured", "unsecured", returning),
                    new Load("stock", "stock", returning),
                    new Load("one issuer", "one", returning),
                    new Load("new", "one", workload.tokens(NEW_TOKENS, Workload.ONE_REALM))));
            List<Load> onWebFlux = new ArrayList<>(loads);
            onWebFlux.add(new Load("provider", "provider", returning));
            Map<String, Double> webFlux = rates("webflux", workload, onWebFlux);
            addRows(table, "WebFlux", webFlux);
            compare(table, "HTTP, WebFlux, with an AuthoritiesProvider", webFlux, "stock", "provider", "");
            loads.add(new Load("issuers", "many", workload.tokens(Workload.CALLERS, number -> "r" + number)));
            loads.add(new Load("tenants", "many", workload.tokens(Workload.CALLERS, number -> "t" + number)));
            Map<String, Double> servlet = rates("servlet", workload, loads);
            addRows(table, "servlet", servlet);
            compare(table, "HTTP, servlet, 1,000 issuers", servlet, "one issuer", "issuers", "0.9x");
            compare(table, "HTTP, servlet, 1,000 tenants", servlet, "one issuer", "tenants", "0.9x");
        }
    }

    private static void addRows(Table table, String stack, Map<String, Double> rates) {
        compare(table, "HTTP, " + stack + ", returning callers", rates, "stock", "one issuer", "2.0x");
        compare(table, "HTTP, " + stack + ", returning callers", rates, "unsecured", "one issuer", "");
        compare(table, "HTTP, " + stack + ", every token new", rates, "stock", "new", "1.0x");
    }

    private static void compare(
            Table table, String work, Map<String, Double> rates, String base, String other, String target) {
        double peer = requireNonNull(rates.get(base));
        double ours = requireNonNull(rates.get(other));
        table.add(work, base + ", " + Table.figure(peer, "req/s"), Table.figure(ours, "req/s"), ours / peer, target);
    }

    private static Map<String, Double> rates(String stack, Workload workload, List<Load> loads)
            throws IOException, InterruptedException {
        Map<String, Server> servers = new HashMap<>();
        Map<String, List<Double>> rates = new LinkedHashMap<>();
        try {
            for (String setup : loads.stream().map(Load::setup).distinct().toList()) {
                Server server = new Server(BenchmarkServer.start(stack, workload.keys(), setup));
                servers.put(setup, server);
                server.warmUp(
                        stack + ", " + setup,
                        loads.stream()
                                .filter(load -> load.setup().equals(setup))
                                .toList());
            }
            for (int round = 1; round <= ROUNDS; round++) {
                for (Load load : loads) {
                    double rate = requireNonNull(servers.get(load.setup())).rate(load, CONNECTIONS, ROUND_SECONDS);
                    rates.computeIfAbsent(load.name(), name -> new ArrayList<>())
                            .add(rate);
                }
            }
            Table.progress(stack + ": " + rates);
            return rates.entrySet().stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, entry -> Table.median(entry.getValue())));
        } finally {
            servers.values().forEach(server -> server.process.destroy());
        }
    }

    /** Tokens to send to the server with this set-up. */
    private record Load(String name, String setup, Path tokens) {}

    private static final class Server {
        private final Process process;
        private int port;

        Server(Process process) {
            this.process = process;
        }

        /** Goes on until the compiler is nearly idle. Under the full load it would get too little of two cores. */
        void warmUp(String name, List<Load> loads) throws IOException, InterruptedException {
            port = (int) Jvm.awaitNumber(process, "port");
            double compiled = 0;
            for (int step = 1; step <= MOST_WARM_UP_STEPS; step++) {
                double rate = 0;
                for (Load load : loads) {
                    rate = rate(load, 3, 4 / loads.size());
                }
                process.getOutputStream().write('?');
                process.getOutputStream().flush();
                double before = compiled;
                compiled = Jvm.awaitNumber(process, "compiled");
                Table.progress(String.format(
                        Locale.ROOT, "Warming up %s: %.0f req/s, %.0f ms compiling", name, rate, compiled - before));
                if (step > 5 && compiled - before < 400) {
                    return;
                }
            }
            throw new IllegalStateException(name + " did not warm up");
        }

        double rate(Load load, int connections, int seconds) throws IOException, InterruptedException {
            String report = Jvm.outputOf(new ProcessBuilder(
                            "wrk",
                            "-t1",
                            "-c" + connections,
                            "-d" + seconds + "s",
                            "--timeout",
                            "30s",
                            "-s",
                            load.tokens().resolveSibling("script.lua").toString(),
                            "http://127.0.0.1:" + port + "/posts",
                            "--",
                            load.tokens().toString())
                    .start());
            if (report.contains("Non-2xx") || report.contains("Socket errors")) {
                throw new IllegalStateException(load.name() + ": not every request was answered\n" + report);
            }
            return Jvm.number("Requests/sec:", report);
        }
    }
}
