package dev.gatehouse.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The results, as Markdown. */
final class Table {
    private final List<String> rows =
            new ArrayList<>(List.of("| Work | Compared with | Gatehouse | Ratio | Target |", "|---|---|---|---|---|"));

    static void progress(String line) {
        System.err.println(line);
    }

    void add(String work, String peer, String ours, double ratio, String target) {
        String row = String.format(Locale.ROOT, "| %s | %s | %s | %.2fx | %s |", work, peer, ours, ratio, target);
        progress(row);
        rows.add(row);
    }

    void addTimes(String work, String peer, double peerMillis, double ourMillis) {
        add(
                work + " (time)",
                peer + ", " + figure(peerMillis, "ms"),
                figure(ourMillis, "ms"),
                ourMillis / peerMillis,
                "");
    }

    static String figure(double value, String unit) {
        return String.format(Locale.ROOT, value < 100 ? "%.2f %s" : "%,.0f %s", value, unit);
    }

    static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
    }

    @Override
    public String toString() {
        return String.format(
                "%nJava %s, %d cores, %s%n%n%s",
                Runtime.version(),
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("os.arch"),
                String.join("\n", rows));
    }
}
