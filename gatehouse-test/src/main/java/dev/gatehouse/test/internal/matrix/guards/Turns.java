package dev.gatehouse.test.internal.matrix.guards;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.AuthenticationException;

/** What method security did during one request. */
public final class Turns {
    private final Supplier<Set<Guard>> reachable;
    private final Set<Guard> passed = ConcurrentHashMap.newKeySet();
    private final AtomicReference<Guard> refusing = new AtomicReference<>();

    private volatile @Nullable Guard unreachedHandler;

    /** The handler's own guard is null if it has none that is watched. */
    Turns(Supplier<Set<Guard>> reachable, @Nullable Guard ofHandler) {
        this.reachable = reachable;
        this.unreachedHandler = ofHandler;
    }

    void passed(Guard guard) {
        Guard own = unreachedHandler;
        if (own != null && own.method().equals(guard.method())) {
            unreachedHandler = null;
        }
        if (!guard.judgesResult()) {
            passed.add(guard);
        }
    }

    /** The innermost guard sees a refusal first. */
    void failed(Guard guard, Throwable failure) {
        if (failure instanceof AccessDeniedException || failure instanceof AuthenticationException) {
            refusing.compareAndSet(null, guard);
        }
    }

    public Optional<Guard> refusedBy() {
        return Optional.ofNullable(refusing.get());
    }

    /** Returns the guard on the handler method itself, if the request never got past it into that method. */
    public Optional<Guard> unreachedHandler() {
        return Optional.ofNullable(unreachedHandler);
    }

    /** Names the guards that let the request through. */
    public List<String> passed() {
        return names(passed.stream());
    }

    /** Names the guards that the handler may call and that have not let the request through. */
    public List<String> pending() {
        return names(reachable.get().stream().filter(guard -> !passed.contains(guard)));
    }

    /** Whether the handler can call guards, and all of them let the request through. */
    public boolean allPassed() {
        return !reachable.get().isEmpty() && passed.containsAll(reachable.get());
    }

    private static List<String> names(Stream<Guard> guards) {
        return guards.map(Guard::toString).distinct().sorted().toList();
    }
}
