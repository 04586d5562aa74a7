package dev.gatehouse.issuer;

import dev.gatehouse.issuer.TestIssuer.Endpoint;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Counts an issuer's requests, and keeps the latest for the console. It holds no query, body or token. */
final class Traffic {
    static final int MAX_RECENT = 100;
    static final int MAX_TEXT = 200;

    private final Map<Endpoint, Integer> counts = new EnumMap<>(Endpoint.class);
    private final Deque<Map<String, Object>> recent = new ArrayDeque<>();

    synchronized void arrived(Endpoint endpoint) {
        counts.merge(endpoint, 1, Integer::sum);
    }

    synchronized void answered(Instant time, Request request, Reply reply) {
        recent.addFirst(Map.of(
                "time", time.toString(),
                "method", clip(request.method()),
                "path", clip(request.path()),
                "status", reply.status(),
                "note", clip(reply.note())));
        if (recent.size() > MAX_RECENT) {
            recent.removeLast();
        }
    }

    synchronized int count(Endpoint endpoint) {
        return counts.getOrDefault(endpoint, 0);
    }

    synchronized List<Map<String, Object>> newestFirst() {
        return List.copyOf(recent);
    }

    synchronized void clear() {
        counts.clear();
        recent.clear();
    }

    private static String clip(String text) {
        return text.length() <= MAX_TEXT ? text : text.substring(0, MAX_TEXT);
    }
}
