package dev.gatehouse.issuer.internal.http;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts an issuer's requests, and keeps the latest for the console. It holds no query, body or token. */
public final class RequestLog {
    public static final int MAX_RECENT = 100;
    static final int MAX_TEXT = 200;

    private final Map<String, Integer> counts = new HashMap<>();
    private final Deque<Map<String, Object>> recent = new ArrayDeque<>();

    public synchronized void arrived(String endpoint) {
        counts.merge(endpoint, 1, Integer::sum);
    }

    public synchronized void answered(Instant time, EndpointRequest request, EndpointResponse reply) {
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

    public synchronized int count(String endpoint) {
        return counts.getOrDefault(endpoint, 0);
    }

    public synchronized List<Map<String, Object>> newestFirst() {
        return List.copyOf(recent);
    }

    public synchronized void clear() {
        counts.clear();
        recent.clear();
    }

    private static String clip(String text) {
        return text.length() <= MAX_TEXT ? text : text.substring(0, MAX_TEXT);
    }
}
