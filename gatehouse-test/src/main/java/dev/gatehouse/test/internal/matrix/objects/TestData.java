package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.internal.matrix.users.Actor;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the test's hooks: those that reset the data, and the one that adds a user and what the user owns. */
public final class TestData {

    /** Carries a hook's exception past the code that turns other exceptions into undecided cells. */
    public static final class HookFailure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        HookFailure(Actor user, RuntimeException cause) {
            super("The eachUser hook failed for " + user + ": " + cause.getMessage(), cause);
        }
    }

    private final List<Runnable> resets;
    private final Consumer<AccessMatrix.User> hook;
    private final Resources resources;
    private final Map<Actor, Map<Resource, Supplier<?>>> prepared = new HashMap<>();
    private final Set<Resource> supplied = new LinkedHashSet<>();

    public TestData(List<Runnable> resets, Consumer<AccessMatrix.User> hook, Resources resources) {
        this.resets = resets;
        this.hook = hook;
        this.resources = resources;
    }

    /** Returns whether there was a hook to run, which may have deleted any user and any object. */
    boolean reset() {
        resets.forEach(Runnable::run);
        if (!resets.isEmpty()) {
            prepared.clear();
        }
        return !resets.isEmpty();
    }

    /** Has the hook run again for a user whom a request may have deleted. */
    void forget(Actor user) {
        prepared.remove(user);
    }

    Set<Resource> supplied() {
        return supplied;
    }

    /** Runs the hook for this user unless it has run, and returns what can make the user's objects. */
    Map<Resource, Supplier<?>> prepare(Actor user) {
        return user.isAnonymous() ? Map.of() : prepared.computeIfAbsent(user, this::runHook);
    }

    /** Returns the id of a new object of this user's, if the hook said how to make one. */
    Optional<Object> supply(Resource resource, Actor user) {
        Supplier<?> maker = prepare(user).get(resource);
        try {
            return maker == null
                    ? Optional.empty()
                    : Optional.of(Objects.requireNonNull(maker.get(), "it gave no id for one of the " + resource));
        } catch (RuntimeException failure) {
            throw new HookFailure(user, failure);
        }
    }

    private Map<Resource, Supplier<?>> runHook(Actor user) {
        HookUser view = new HookUser(user);
        try {
            hook.accept(view);
        } catch (RuntimeException failure) {
            throw new HookFailure(user, failure);
        }
        supplied.addAll(view.makers.keySet());
        return view.makers;
    }

    private final class HookUser implements AccessMatrix.User {
        private final Actor actor;
        private final Map<Resource, Supplier<?>> makers = new LinkedHashMap<>();

        HookUser(Actor actor) {
            this.actor = actor;
        }

        @Override
        public String caller() {
            return actor.column();
        }

        @Override
        public String name() {
            return actor.name();
        }

        @Override
        public @Nullable String tenant() {
            return actor.tenant();
        }

        @Override
        public @Nullable Object claim(String name) {
            return actor.claim(name).orElse(null);
        }

        @Override
        public AccessMatrix.User owns(String path, Supplier<?> newObject) {
            Resource resource = resources
                    .ofItemPath(path)
                    .orElseThrow(() ->
                            new IllegalArgumentException("No endpoint that the matrix calls names an object at " + path
                                    + ". Spell the path as in a row, up to the object's id: \"/invoices/{id}\"."));
            makers.put(resource, newObject);
            return this;
        }
    }
}
