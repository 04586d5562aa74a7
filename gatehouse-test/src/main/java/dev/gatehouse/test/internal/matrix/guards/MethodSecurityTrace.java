package dev.gatehouse.test.internal.matrix.guards;

import dev.gatehouse.test.internal.matrix.guards.SecuredCallGraph.ReachedGuards;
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
public final class MethodSecurityTrace {
    private final Supplier<ReachedGuards> reachable;
    private final @Nullable Guard ofHandler;
    private final Set<Guard> entered = ConcurrentHashMap.newKeySet();
    private final AtomicReference<Guard> refusing = new AtomicReference<>();

    /** The handler's own guard is null if it has none that is watched. */
    MethodSecurityTrace(Supplier<ReachedGuards> reachable, @Nullable Guard ofHandler) {
        this.reachable = reachable;
        this.ofHandler = ofHandler;
    }

    void entered(Guard guard) {
        entered.add(guard);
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
        return Optional.ofNullable(ofHandler)
                .filter(own -> entered.stream().map(Guard::method).noneMatch(own.method()::equals));
    }

    /** Names the guards that let the request through. */
    public List<String> passed() {
        return names(entered.stream().filter(guard -> hasPassed(guard) && !isUnchecked(guard)));
    }

    /** Names the guards that the handler may call and that have not let the request through. */
    public List<String> pending() {
        return names(reachable.get().guards().stream().filter(guard -> !hasPassed(guard)));
    }

    public Set<SkippedCheck> skipped() {
        return reachable.get().skipped();
    }

    /** Whether the request has entered a secured method, and has passed all that the handler can call. */
    public boolean allPassed() {
        Set<Guard> guards = reachable.get().guards();
        return guards.isEmpty()
                ? entered.stream().anyMatch(this::isUnchecked)
                : guards.stream().allMatch(this::hasPassed);
    }

    private boolean isUnchecked(Guard guard) {
        return skipped().contains(new SkippedCheck(guard, false));
    }

    /** Entering a method proves nothing where the check comes after it. */
    private boolean hasPassed(Guard guard) {
        return entered.contains(guard) && !guard.judgesResult();
    }

    private static List<String> names(Stream<Guard> guards) {
        return guards.map(Guard::toString).distinct().sorted().toList();
    }
}
