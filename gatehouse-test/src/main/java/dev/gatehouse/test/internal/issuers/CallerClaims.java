package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes into a caller's claims without losing what the test put there. */
public final class CallerClaims {
    private CallerClaims() {}

    /** Returns whether the test has set this top-level claim or has removed it. */
    public static boolean decides(Caller caller, String claim) {
        CallerParts parts = CallerParts.of(caller);
        return parts.claims().containsKey(claim) || parts.removedClaims().contains(claim);
    }

    public static Caller withDefault(Caller caller, List<String> path, Object value) {
        return update(caller, path, present -> present == null ? value : present);
    }

    /** Changes the value at a path of nested claims. The function gets null if there is none. */
    public static Caller update(Caller caller, List<String> path, Function<@Nullable Object, Object> change) {
        CallerParts parts = CallerParts.of(caller);
        String top = path.get(0);
        if (parts.removedClaims().contains(top)
                || (parts.claims().containsKey(top) && parts.claims().get(top) == null)) {
            return caller;
        }
        return caller.claim(top, updated(parts.claims(), path, change).get(top));
    }

    /** Returns a copy of the JSON object with the value at the path changed. */
    public static Map<String, @Nullable Object> updated(
            @Nullable Object object, List<String> path, Function<@Nullable Object, Object> change) {
        Map<String, @Nullable Object> copy = new LinkedHashMap<>();
        if (object instanceof Map<?, ?> members) {
            members.forEach((name, member) -> copy.put(String.valueOf(name), member));
        }
        Object present = copy.get(path.get(0));
        copy.put(
                path.get(0),
                path.size() == 1 ? change.apply(present) : updated(present, path.subList(1, path.size()), change));
        return copy;
    }
}
