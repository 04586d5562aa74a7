package dev.gatehouse.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.gatehouse.benchmarks.matrix.MatrixBenchmark;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the parts that the arguments name, or all, and prints one table. Every ratio is from within one run. */
public final class Benchmarks {
    private Benchmarks() {}

    private interface Part {
        void measure(Table table) throws Exception;
    }

    public static void main(String[] arguments) throws Exception {
        Map<String, Part> parts = new LinkedHashMap<>();
        parts.put("tokens", TokenBenchmark::measure);
        parts.put("http", HttpBenchmark::measure);
        parts.put("start-up", StartUpBenchmark::measure);
        parts.put("issuer", IssuerStartBenchmark::measure);
        parts.put("realm", RealmStartBenchmark::measure);
        parts.put("slice", SliceBenchmark::measure);
        parts.put("heap", HeapBenchmark::measure);
        parts.put("revocation", RevocationBenchmark::measure);
        parts.put("matrix", unused -> MatrixBenchmark.main(new String[0]));
        List<String> chosen = arguments.length == 0 ? List.copyOf(parts.keySet()) : List.of(arguments);
        if (!parts.keySet().containsAll(chosen)) {
            System.err.println("The parts are " + String.join(", ", parts.keySet()) + ".");
            System.exit(2);
        }
        Table table = new Table();
        for (String name : chosen) {
            Table.progress("== " + name);
            requireNonNull(parts.get(name)).measure(table);
        }
        System.out.println(table);
    }
}
