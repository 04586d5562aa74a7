package dev.gatehouse.issuer.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A thread-safe map that forgets its least recently used entry when full. */
public final class BoundedStore<V> {
    /** For each kind of sign-in step that waits on a user or a client. */
    public static final int MAX_PENDING = 1_000;

    private final int capacity;
    private final Map<String, V> entries = new LinkedHashMap<>(16, 0.75f, true);

    public BoundedStore(int capacity) {
        this.capacity = capacity;
    }

    /** Returns the value that it replaces. */
    public synchronized @Nullable V put(String key, V value) {
        V replaced = entries.put(key, value);
        if (entries.size() > capacity) {
            entries.remove(entries.keySet().iterator().next());
        }
        return replaced;
    }

    public synchronized @Nullable V get(String key) {
        return entries.get(key);
    }

    public synchronized @Nullable V remove(String key) {
        return entries.remove(key);
    }
}
