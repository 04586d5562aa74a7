package dev.gatehouse.issuer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A thread-safe map that forgets its least recently used entry when full. For things that fail closed when lost. */
final class BoundedStore<V> {
    private final int capacity;
    private final Map<String, V> entries = new LinkedHashMap<>(16, 0.75f, true);

    BoundedStore(int capacity) {
        this.capacity = capacity;
    }

    synchronized void put(String key, V value) {
        entries.put(key, value);
        if (entries.size() > capacity) {
            entries.remove(entries.keySet().iterator().next());
        }
    }

    synchronized @Nullable V get(String key) {
        return entries.get(key);
    }

    synchronized @Nullable V remove(String key) {
        return entries.remove(key);
    }

    synchronized List<V> values() {
        return List.copyOf(entries.values());
    }
}
