package dev.gatehouse.test.internal.matrix.apps;

import jakarta.validation.constraints.NotBlank;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** The data of both test apps. Ids start above the matrix's own path value, which therefore finds nothing. */
public class NoteStore {
    public record Draft(@NotBlank String title) {}

    public enum Colour {
        RED
    }

    public final AtomicInteger openStreams = new AtomicInteger();
    private final Set<Long> ids = ConcurrentHashMap.newKeySet();
    private final AtomicLong lastId = new AtomicLong(100);

    public long add() {
        long id = lastId.incrementAndGet();
        ids.add(id);
        return id;
    }

    public boolean has(long id) {
        return ids.contains(id);
    }

    long require(long id) {
        if (!has(id)) {
            throw new ResponseStatusException(HttpStatus.NOT_FOUND);
        }
        return id;
    }

    void remove(long id) {
        ids.remove(id);
    }
}
