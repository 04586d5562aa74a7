package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.users.Users;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Gets objects for requests: from the test's hook, else by the collection's {@code POST}, else from its list. Reads
 * share their objects. A request that may change an object gets a new one.
 */
public final class ObjectStore {
    /** After this many failures in a row, a user is taken to be unable to make a kind. */
    private static final int MOST_FAILURES = 2;

    private final Requester requester;
    private final Resources resources;
    private final Users users;
    private final TestData data;
    private final ObjectReader reader;
    private final Map<List<Object>, AppObject> shared = new HashMap<>();
    private final Map<List<Object>, AppObject> spare = new HashMap<>();
    private final Map<List<Object>, Optional<AppObject>> listed = new HashMap<>();
    private final Map<List<Object>, Integer> failures = new HashMap<>();
    private final Map<List<Object>, String> lastFailure = new HashMap<>();
    private final Set<Resource> underWay = new HashSet<>();
    private Actor outsider = Actor.ANONYMOUS;

    ObjectStore(Requester requester, Resources resources, Users users, TestData data) {
        this.requester = requester;
        this.resources = resources;
        this.users = users;
        this.data = data;
        reader = new ObjectReader(requester);
    }

    /** Drops the shared objects, which may have been changed or deleted. */
    public void forget() {
        shared.clear();
        spare.clear();
        listed.clear();
    }

    /** Does something during which this user makes nothing, so that it has no part in any object that is made. */
    public <T> T without(Actor user, Supplier<T> action) {
        Actor before = outsider;
        outsider = user;
        try {
            return action.get();
        } finally {
            outsider = before;
        }
    }

    /** Returns every kind of which some user might get a new object. */
    public Set<Resource> kinds() {
        Set<Resource> kinds = new LinkedHashSet<>(resources.creatable());
        kinds.addAll(data.supplied());
        return kinds;
    }

    public boolean canBeMade(Resource resource) {
        return resource.creator != null || data.supplied().contains(resource);
    }

    /** Returns the user if it can make objects of this kind, or else the first caller in its tenant who can. */
    public Optional<Actor> maker(Resource resource, Actor user, Map<Resource, AppObject> fixed) {
        return candidates(user)
                .filter(candidate -> !candidate.isAnonymous())
                .filter(candidate -> Objects.equals(failures.get(List.of(resource, candidate)), 0)
                        || reuse(resource, candidate, fixed, 0).isPresent())
                .findFirst();
    }

    /** Says why this user has no object of this kind. */
    public String whyNot(Resource resource, Actor user) {
        String failure = lastFailure.get(List.of(resource, user));
        return failure == null
                ? "no endpoint makes " + resource
                : user + " could not make one of the " + resource + ": " + failure;
    }

    /**
     * Returns an object of each kind, the user's own where it can make them. The innermost is made first, so that the
     * outer ones are its parents.
     */
    public Target target(List<Resource> kinds, Actor user, Actor named, Map<Resource, AppObject> fixed, boolean fresh) {
        Map<Resource, AppObject> objects = new HashMap<>(fixed);
        Actor inPath = named;
        for (int index = kinds.size() - 1; index >= 0; index--) {
            Resource kind = kinds.get(index);
            AppObject object = objects.containsKey(kind)
                    ? null
                    : obtain(kind, user, fixed, fresh, 0).orElse(null);
            if (object != null) {
                objects.put(kind, object);
                object.parents().forEach(objects::putIfAbsent);
                inPath = object.underName() && object.owner() != null ? object.owner() : inPath;
            }
        }
        return new Target(objects, inPath, Map.of());
    }

    /** Returns an object for a body to refer to. The ordinal tells apart those of one kind in one body. */
    Optional<AppObject> shared(Resource resource, Actor user, int ordinal) {
        return obtain(resource, user, Map.of(), false, ordinal);
    }

    /** Keeps an object that was made for a change which the app refused. */
    void keepSpare(Resource resource, Target target) {
        AppObject object = target.objects().get(resource);
        if (object != null && object.owner() != null) {
            spare.put(List.of(resource, object.owner(), outsider), object);
        }
    }

    /** Any write may have added to a list. */
    void noteWrite() {
        listed.clear();
    }

    /** Returns a new object of this very user's. */
    public Optional<AppObject> make(Resource resource, Actor user, Map<Resource, AppObject> fixed) {
        List<Object> key = List.of(resource, user);
        Optional<Object> id = data.supply(resource, user);
        if (id.isPresent()) {
            failures.put(key, 0);
            return Optional.of(reader.supplied(resource, id.get(), user, fixed));
        }
        // A kind whose body refers to its own kind would otherwise never end.
        if (resource.creator == null || failures.getOrDefault(key, 0) >= MOST_FAILURES || !underWay.add(resource)) {
            return Optional.empty();
        }
        Call call;
        try {
            call = requester.call(resource.creator, user, fixed);
        } finally {
            underWay.remove(resource);
        }
        if (call.succeeded()) {
            failures.put(key, 0);
            return Optional.of(reader.created(resource, call));
        }
        lastFailure.put(key, call.seen().reason());
        boolean madeBefore = Objects.equals(failures.get(key), 0);
        failures.merge(key, madeBefore ? 1 : MOST_FAILURES, Integer::sum);
        if (madeBefore) {
            // What worked before may have failed on a shared object that is used up.
            forget();
            return make(resource, user, fixed);
        }
        return Optional.empty();
    }

    private Optional<AppObject> obtain(
            Resource resource, Actor user, Map<Resource, AppObject> fixed, boolean fresh, int ordinal) {
        return candidates(user)
                .map(maker -> fresh ? unused(resource, maker, fixed) : reuse(resource, maker, fixed, ordinal))
                .flatMap(Optional::stream)
                .findFirst()
                .or(() -> listed(resource, user, fixed, fresh));
    }

    private Optional<AppObject> unused(Resource resource, Actor maker, Map<Resource, AppObject> fixed) {
        return Optional.ofNullable(fixed.isEmpty() ? spare.remove(List.of(resource, maker, outsider)) : null)
                .or(() -> make(resource, maker, fixed));
    }

    private Optional<AppObject> reuse(Resource resource, Actor maker, Map<Resource, AppObject> fixed, int ordinal) {
        List<Object> key = List.of(resource, maker, outsider, Map.copyOf(fixed), ordinal);
        Optional<AppObject> object = Optional.ofNullable(shared.get(key)).or(() -> make(resource, maker, fixed));
        object.ifPresent(made -> shared.put(key, made));
        return object;
    }

    private Optional<AppObject> listed(Resource resource, Actor user, Map<Resource, AppObject> fixed, boolean fresh) {
        List<Object> key = List.of(resource, user, Map.copyOf(fixed), fresh);
        if (listed.containsKey(key) || !underWay.add(resource)) {
            return listed.getOrDefault(key, Optional.empty());
        }
        try {
            Optional<AppObject> found = reader.listed(resource, candidates(user).toList(), fixed, fresh);
            listed.put(key, found);
            return found;
        } finally {
            underWay.remove(resource);
        }
    }

    private Stream<Actor> candidates(Actor user) {
        Stream<Actor> signedIn = Stream.concat(Stream.of(user), users.colleagues(user).stream())
                .filter(candidate -> !candidate.isAnonymous())
                .map(candidate -> candidate.equals(outsider) ? users.twin(candidate) : candidate);
        return Stream.concat(signedIn, Stream.of(Actor.ANONYMOUS));
    }
}
