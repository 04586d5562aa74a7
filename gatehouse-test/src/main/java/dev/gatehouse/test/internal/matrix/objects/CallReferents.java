package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.objects.Resources.Slot;
import dev.gatehouse.test.internal.matrix.request.Referent;
import dev.gatehouse.test.internal.matrix.request.Referents;
import dev.gatehouse.test.internal.matrix.users.Actor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gives one request its target's objects, and gets it those that its body turns out to name. */
final class CallReferents implements Referents {
    private final AppEndpoint endpoint;
    private final Actor sender;
    private final Target aimedAt;
    private final Resources resources;
    private final ObjectStore store;
    private final Map<Resource, AppObject> inBody = new HashMap<>();
    private final Map<Resource, List<String>> roles = new HashMap<>();

    CallReferents(AppEndpoint endpoint, Actor sender, Target aimedAt, Resources resources, ObjectStore store) {
        this.endpoint = endpoint;
        this.sender = sender;
        this.aimedAt = aimedAt;
        this.resources = resources;
        this.store = store;
    }

    Target target() {
        Map<Resource, AppObject> all = new HashMap<>(inBody);
        all.putAll(aimedAt.objects());
        return new Target(all, aimedAt.named(), aimedAt.chosen());
    }

    @Override
    public Actor named() {
        return aimedAt.named();
    }

    @Override
    public Optional<Referent> ofParameter(String name) {
        return resources.slots(endpoint).stream()
                .filter(slot -> slot.parameter().name().equals(name))
                .findFirst()
                .map(Slot::resource)
                .flatMap(this::inTarget);
    }

    @Override
    public Optional<Referent> changed() {
        List<Resource> named = resources.named(endpoint);
        return named.isEmpty() || endpoint.method().equals("POST")
                ? Optional.empty()
                : inTarget(named.get(named.size() - 1));
    }

    @Override
    public boolean hasParent() {
        return !resources.slots(endpoint).isEmpty();
    }

    @Override
    public List<String> nouns() {
        return Resources.nouns(endpoint);
    }

    @Override
    public Optional<Referent> find(List<String> phrases, boolean wholeOnly, String role) {
        Optional<Resource> whole = first(phrases, true);
        List<Resource> named = resources.named(endpoint);
        // The "label" of a label is its text, and no reference to itself.
        if (wholeOnly && changed().isPresent() && whole.equals(Optional.of(named.get(named.size() - 1)))) {
            return Optional.empty();
        }
        return whole.filter(named::contains)
                .flatMap(this::inTarget)
                .or(() -> whole.or(() -> wholeOnly ? Optional.empty() : first(phrases, false))
                        .flatMap(resource -> shared(resource, role)));
    }

    @Override
    public Map<String, String> chosen() {
        return aimedAt.chosen();
    }

    private Optional<Resource> first(List<String> phrases, boolean whole) {
        return phrases.stream()
                .flatMap(phrase -> resources.ofPhrase(phrase, whole, endpoint).stream())
                .filter(resource -> !endpoint.equals(resource.creator))
                .findFirst();
    }

    private Optional<Referent> shared(Resource resource, String role) {
        List<String> known = roles.computeIfAbsent(resource, any -> new ArrayList<>());
        if (!known.contains(role)) {
            known.add(role);
        }
        Optional<AppObject> object = store.shared(resource, sender, known.indexOf(role));
        object.ifPresent(found -> inBody.putIfAbsent(resource, found));
        return object.map(AppObject::referent);
    }

    private Optional<Referent> inTarget(Resource resource) {
        return Optional.ofNullable(aimedAt.objects().get(resource)).map(AppObject::referent);
    }
}
