package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.request.BuiltRequest;
import dev.gatehouse.test.internal.matrix.request.Referent;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.values.JsonTree;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;

/** Learns an object's id and fields from the app's replies. */
final class ObjectReader {
    private static final Pattern BARE_ID = Pattern.compile("\"?([\\w-]{1,64})\"?");
    /** An id of this length is found in a reply only where the object is. */
    private static final int DISTINCTIVE_LENGTH = 16;

    private final Requester requester;

    ObjectReader(Requester requester) {
        this.requester = requester;
    }

    /** Takes the id from {@code Location}, else from the reply, else from the list. */
    AppObject created(Resource resource, Call call) {
        BuiltRequest built = Objects.requireNonNull(call.built());
        Map<String, Object> shown = Replies.object(call.reply());
        Optional<String> key = call.reply()
                .header(HttpHeaders.LOCATION)
                .map(Replies::lastSegment)
                .filter(segment -> !Resource.singular(segment).equals(resource.noun))
                .or(() -> bareId(call.reply(), built));
        if (key.isEmpty() && new Referent(shown, null, null).id().isEmpty() && !mentions(shown, built.words())) {
            shown = findInList(resource, call, built.words());
        }
        Map<String, Object> fields = new LinkedHashMap<>(built.fields());
        fields.putAll(shown);
        Referent referent = new Referent(
                fields,
                key.orElse(Replies.selfKey(shown).orElse(null)),
                call.reply().header(HttpHeaders.ETAG).orElse(null));
        AppObject object = new AppObject(
                referent,
                call.sender().isAnonymous() ? null : call.sender(),
                markers(built.words(), referent),
                call.target().objects(),
                call.namesUser() || call.namesTenant());
        return shown.size() > 1 ? object : readBack(resource, object, call.sender());
    }

    AppObject supplied(Resource resource, Object id, Actor owner, Map<Resource, AppObject> parents) {
        Referent referent = Referent.withKey(id);
        return readBack(resource, new AppObject(referent, owner, markers(Set.of(), referent), parents, true), owner);
    }

    /** Takes an object that is there already: the first to read, and the last to change, as the first are often in use. */
    Optional<AppObject> listed(
            Resource resource, List<Actor> readers, Map<Resource, AppObject> fixed, boolean toChange) {
        for (AppEndpoint list : resource.lists) {
            for (Actor reader : readers) {
                Call call = requester.call(list, reader, fixed);
                List<Object> items = call.succeeded() ? Replies.itemsOrKeys(call.reply()) : List.of();
                if (!items.isEmpty()) {
                    Object item = items.get(toChange ? items.size() - 1 : 0);
                    Map<String, Object> fields = JsonTree.members(item);
                    Referent referent = JsonTree.isScalar(item)
                            ? Referent.withKey(item)
                            : new Referent(fields, Replies.selfKey(fields).orElse(null), null);
                    return Optional.of(AppObject.found(referent, call.target().objects()));
                }
            }
        }
        return Optional.empty();
    }

    /** A reply that holds only the id does not give the version that a change must repeat. */
    private AppObject readBack(Resource resource, AppObject object, Actor owner) {
        Referent known = Objects.requireNonNull(object.referent());
        if (resource.readers.isEmpty()) {
            return object;
        }
        Target target = new Target(object.parents(), owner, Map.of()).with(resource, object);
        Call call = requester.send(resource.readers.get(0), owner, target);
        if (!call.succeeded()) {
            return object;
        }
        Map<String, Object> fields = new LinkedHashMap<>(known.fields());
        fields.putAll(Replies.object(call.reply()));
        Referent referent = new Referent(
                fields, known.key(), call.reply().header(HttpHeaders.ETAG).orElse(known.etag()));
        return new AppObject(referent, object.owner(), object.markers(), object.parents(), object.underName());
    }

    private Map<String, Object> findInList(Resource resource, Call creation, Set<String> words) {
        return resource.lists.stream()
                .limit(words.isEmpty() ? 0 : 1)
                .flatMap(list -> new PagedList(requester, list)
                                .read(
                                        creation.sender(),
                                        creation.target(),
                                        page -> mentions(page.reply().body(), words))
                                .calls()
                                .stream())
                .flatMap(page -> Replies.items(page.reply()).stream())
                .filter(item -> mentions(item, words))
                .findFirst()
                .map(JsonTree::members)
                .orElse(Map.of());
    }

    /** A word such as "created" is no id, and an id has a digit or is what was sent. */
    private static Optional<String> bareId(AppReply reply, BuiltRequest built) {
        Matcher bare = BARE_ID.matcher(reply.body().strip());
        return bare.matches()
                ? Optional.of(bare.group(1)).filter(id -> id.matches(".*\\d.*") || built.holds(id))
                : Optional.empty();
    }

    private static Set<String> markers(Set<String> words, Referent referent) {
        Stream<String> id = referent.id().stream()
                .map(value -> value.toString().toLowerCase(Locale.ROOT))
                .filter(text -> text.length() >= DISTINCTIVE_LENGTH && text.matches(".*\\d.*"));
        return Stream.concat(words.stream(), id).collect(Collectors.toSet());
    }

    private static boolean mentions(Object value, Set<String> words) {
        return words.stream().anyMatch(value.toString().toLowerCase(Locale.ROOT)::contains);
    }
}
