package dev.gatehouse.test.internal.matrix.ownership;

import dev.gatehouse.test.internal.matrix.objects.AppObject;
import dev.gatehouse.test.internal.matrix.objects.Call;
import dev.gatehouse.test.internal.matrix.objects.ObjectStore;
import dev.gatehouse.test.internal.matrix.objects.PagedList;
import dev.gatehouse.test.internal.matrix.objects.Requester;
import dev.gatehouse.test.internal.matrix.objects.Resource;
import dev.gatehouse.test.internal.matrix.objects.Resources;
import dev.gatehouse.test.internal.matrix.objects.Target;
import dev.gatehouse.test.internal.matrix.request.OwnNames;
import dev.gatehouse.test.internal.matrix.request.Referent;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.users.Users;
import dev.gatehouse.test.internal.matrix.values.Input;
import dev.gatehouse.test.internal.matrix.values.JsonTree;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.SafeText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for other users' objects in one caller's lists and searches. Other users first make one object of every kind,
 * since a path need not say what it lists.
 */
final class ListTrial {
    private static final Pattern SEARCH_TERM = Pattern.compile("q|query|search.*|term|keywords?|text|filter");
    /** How many kinds a search is tried with when its path names none. */
    private static final int MOST_SEARCHED_KINDS = 20;

    private static final int MOST_SETTINGS = 8;

    /** Another user's object, which the caller has no part in. */
    private record Exhibit(
            Resource kind, Actor owner, @Nullable AppObject object) {}

    private record Pair(Exhibit near, @Nullable Exhibit foreign) {}

    private final Requester requester;
    private final ObjectStore store;
    private final Resources resources;
    private final Users users;
    private final Actor caller;
    private final List<Pair> exhibits = new ArrayList<>();

    ListTrial(Requester requester, Resources resources, Users users, Actor caller) {
        this.requester = requester;
        this.store = requester.store();
        this.resources = resources;
        this.users = users;
        this.caller = caller;
        requester.introduce(caller);
        for (Resource kind : store.kinds()) {
            store.maker(kind, caller, Map.of())
                    .map(maker -> maker.equals(caller) ? users.twin(caller) : maker)
                    .ifPresent(owner -> exhibits.add(new Pair(
                            exhibit(kind, owner),
                            users.foreignTwin(owner)
                                    .map(foreign -> exhibit(kind, foreign))
                                    .orElse(null))));
        }
    }

    private Exhibit exhibit(Resource kind, Actor owner) {
        return new Exhibit(
                kind,
                owner,
                store.without(caller, () -> store.make(kind, owner, Map.of())).orElse(null));
    }

    /** Returns the cell, or nothing if the endpoint shows none of the objects to anybody. */
    Optional<Observation> decide(Call own) {
        Row row = new Row(own);
        List<Pair> named =
                exhibits.stream().filter(pair -> row.lists(pair.near())).toList();
        List<Observation> cells = row.decide(named);
        if (cells.isEmpty()) {
            cells = row.decide(
                    exhibits.stream().filter(pair -> !named.contains(pair)).toList());
        }
        // A reply with several kinds gets the widest of their values.
        return cells.stream()
                .min(Comparator.comparing(ListTrial::narrowness))
                .or(() -> resources
                        .listedBy(own.endpoint())
                        .filter(kind -> !own.namesUser()
                                && !own.namesTenant()
                                && kind.views().size() > 0)
                        .map(kind -> own.seen().withUntried(SafeText.line(whyUntried(kind, named)))));
    }

    private String whyUntried(Resource kind, List<Pair> named) {
        Exhibit exhibit = named.isEmpty() ? null : named.get(0).near();
        return exhibit != null && exhibit.object() != null
                ? "the list does not show a new one of the " + kind + ", even to its owner"
                : store.whyNot(kind, exhibit == null ? caller : exhibit.owner());
    }

    /** A switch such as {@code ?all=true} may lift the owner's filter. */
    private static Stream<String> switches(Input input) {
        if (input.is(Boolean.class)) {
            return Stream.of("true", "false");
        }
        return input.rawType().isEnum()
                ? Stream.of(input.rawType().getEnumConstants())
                        .limit(MOST_SETTINGS)
                        .map(constant -> ((Enum<?>) constant).name())
                : Stream.empty();
    }

    private static int narrowness(Observation cell) {
        return switch (cell.outcome()) {
            case ANY -> 0;
            case TENANT -> 2;
            case OWN -> 3;
            default -> cell.untried().isEmpty() ? 4 : 1;
        };
    }

    private final class Row {
        private final Call own;
        private final @Nullable Resource listed;
        private final PagedList pages;
        private final List<Input> inputs;
        private final Map<List<Object>, PagedList.Reading> readings = new HashMap<>();
        private int searchedKinds;

        Row(Call own) {
            this.own = own;
            listed = resources.listedBy(own.endpoint()).orElse(null);
            pages = new PagedList(requester, own.endpoint());
            inputs = requester.namedInputs(own.endpoint());
        }

        boolean lists(Exhibit exhibit) {
            return exhibit.kind().equals(listed);
        }

        List<Observation> decide(List<Pair> pairs) {
            List<Observation> cells = new ArrayList<>();
            for (Pair pair : pairs) {
                boolean search = lists(pair.near()) || (listed == null && searchedKinds++ < MOST_SEARCHED_KINDS);
                look(pair.near(), search).ifPresent(near -> {
                    Exhibit other = pair.foreign();
                    TrialResult foreign = other == null
                            ? null
                            : look(other, search)
                                    .orElseGet(() -> TrialResult.untried(
                                            other.object() == null
                                                    ? store.whyNot(other.kind(), other.owner())
                                                    : "nobody in the other tenant sees its object"));
                    cells.add(TrialResult.decide(own.seen(), caller, near, foreign));
                });
                if (!cells.isEmpty() && cells.get(cells.size() - 1).outcome() == Outcome.ANY) {
                    break;
                }
            }
            return cells;
        }

        /** Returns nothing if neither the caller nor the object's own side sees it here. */
        private Optional<TrialResult> look(Exhibit exhibit, boolean search) {
            AppObject object = exhibit.object();
            if (object == null) {
                return Optional.empty();
            }
            Predicate<Call> shows = call -> ReplyEvidence.shows(call, object, lists(exhibit));
            String what = "one of the " + exhibit.kind() + " of " + exhibit.owner();
            List<Target> targets = targets(exhibit.owner(), object, search);
            boolean whole = true;
            for (Target target : targets) {
                PagedList.Reading reading = read(caller, target, exhibit, shows);
                Optional<Call> page = reading.calls().stream().filter(shows).findFirst();
                if (page.isPresent()) {
                    return Optional.of(
                            TrialResult.reached(page.get(), TrialResult.answer(page.get()) + " and showed " + what));
                }
                whole &= reading.isWhole() || !reading.first().succeeded();
            }
            Stream<Actor> insiders = Stream.of(
                            exhibit.owner(),
                            caller.isAnonymous()
                                    ? caller
                                    : users.inTenant(caller, exhibit.owner().tenant()))
                    .filter(user -> !user.equals(caller))
                    .distinct();
            Optional<Target> seenAt = insiders.flatMap(user -> targets.stream()
                            .filter(target ->
                                    read(user, target.naming(exhibit.owner()), exhibit, shows).calls().stream()
                                            .anyMatch(shows))
                            .limit(1))
                    .findFirst();
            if (!whole && (seenAt.isPresent() || lists(exhibit))) {
                return Optional.of(TrialResult.untried("the list could not be read to its end"));
            }
            return seenAt.map(target -> read(caller, target, exhibit, shows).first())
                    .map(mine -> mine.succeeded() || mine.wasTurnedAway()
                            ? TrialResult.keptOut(
                                    mine,
                                    TrialResult.answer(mine) + " and left out " + what
                                            + ", which is listed for its owner")
                            : TrialResult.untried(TrialResult.answer(mine)));
        }

        /** The kind that the path names is sought until it is found. All other kinds share one whole reading. */
        private PagedList.Reading read(Actor user, Target target, Exhibit exhibit, Predicate<Call> shows) {
            boolean alone = lists(exhibit);
            return readings.computeIfAbsent(
                    List.of(user, target.named(), target.chosen(), alone ? exhibit.owner() : ""),
                    key -> pages.read(user, target, alone ? shows : any -> false));
        }

        /** Returns the ways to ask: as the caller would, in the owner's name, and with each as a search. */
        private List<Target> targets(Actor owner, AppObject object, boolean search) {
            Map<String, String> ownerFilters = new LinkedHashMap<>();
            for (Input input : inputs) {
                Optional<Object> value = users.namesTenant(input.name())
                        ? Optional.ofNullable(owner.tenant())
                        : owner.nameFor(input).filter(any -> OwnNames.namesUser(input));
                value.ifPresent(name -> ownerFilters.put(input.name(), name.toString()));
            }
            boolean named = own.namesUser() || own.namesTenant();
            List<Target> plain = named || !ownerFilters.isEmpty()
                    ? List.of(own.target(), own.target().naming(owner).choosing(ownerFilters))
                    : List.of(own.target());
            Stream<Target> searches = (search ? terms(object) : List.<Map<String, String>>of())
                    .stream().flatMap(term -> plain.stream().map(target -> target.choosing(term)));
            return Stream.concat(plain.stream(), searches).toList();
        }

        /** An input that is named like a field of the object gets its value, and a search term gets each marker. */
        private List<Map<String, String>> terms(AppObject object) {
            Referent fields = Objects.requireNonNull(object.referent());
            List<Input> free = Stream.concat(inputs.stream(), requester.pathInputs(own.endpoint()).stream())
                    .filter(input -> !OwnNames.namesUser(input) && !users.namesTenant(input.name()))
                    .filter(input -> !own.namesUser() || !input.name().matches("id|name"))
                    .toList();
            Map<String, String> required = new LinkedHashMap<>();
            List<Map<String, String>> terms = new ArrayList<>();
            for (Input input : free) {
                switches(input).forEach(setting -> terms.add(Map.of(input.name(), setting)));
                Optional<String> value =
                        fields.field(input.name()).filter(JsonTree::isScalar).map(Object::toString);
                if (value.isPresent() && input.required()) {
                    required.put(input.name(), value.get());
                } else if (value.isPresent() && input.is(String.class)) {
                    terms.add(Map.of(input.name(), value.get()));
                } else if (input.is(String.class)
                        && (input.required()
                                || SEARCH_TERM.matcher(input.foldedName()).matches())) {
                    object.markers().stream().limit(3).forEach(marker -> terms.add(Map.of(input.name(), marker)));
                }
            }
            Stream<Map<String, String>> withRequired = terms.stream().map(term -> {
                Map<String, String> both = new LinkedHashMap<>(required);
                both.putAll(term);
                return both;
            });
            return Stream.concat(Stream.of(required).filter(any -> !required.isEmpty()), withRequired)
                    .toList();
        }
    }
}
