package dev.gatehouse.test.internal.matrix.ownership;

import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.objects.AppObject;
import dev.gatehouse.test.internal.matrix.objects.Call;
import dev.gatehouse.test.internal.matrix.objects.Replies;
import dev.gatehouse.test.internal.matrix.request.Referent;
import dev.gatehouse.test.internal.matrix.values.JsonTree;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells whether a reply shows an object. What the request itself held proves nothing, since apps echo it. */
final class ReplyEvidence {
    private static final Pattern MOMENT = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:.*|1\\d{9}(\\d{3}|\\.\\d+)?");
    private static final Set<String> SAYS_NOTHING = Set.of("", "0", "0.0", "0.00", "false");

    private ReplyEvidence() {}

    /**
     * Whether the reply holds one of the object's markers, or an item with its id and no other values.
     *
     * @param ofItsKind whether the path says that the reply is of this object's kind, since ids repeat across kinds
     */
    static boolean shows(Call call, AppObject object, boolean ofItsKind) {
        if (!call.succeeded() || object.referent() == null) {
            // An error page can give an object away too.
            return showsMarker(call, object);
        }
        Referent known = object.referent();
        List<Object> items = Replies.items(call.reply());
        String listed = items.stream()
                .filter(item -> !JsonTree.isScalar(item))
                .toList()
                .toString()
                .toLowerCase(Locale.ROOT);
        return showsMarker(call, object)
                || object.markers().stream().anyMatch(listed::contains)
                || items.stream().anyMatch(item -> isSame(JsonTree.members(item), known, ofItsKind ? 0 : 2, !ofItsKind))
                || isSame(Replies.object(call.reply()), known, ofItsKind ? 1 : 2, !ofItsKind);
    }

    static boolean showsMarker(Call call, AppObject object) {
        String body = call.reply().body().toLowerCase(Locale.ROOT);
        return object.markers().stream().anyMatch(marker -> body.contains(marker) && !call.sent(marker));
    }

    /** Returns the values of a reply that say something and do not change with the clock, by their paths. */
    static Map<String, String> facts(AppReply reply) {
        Map<String, String> facts = values(reply);
        facts.values().removeIf(value -> SAYS_NOTHING.contains(value) || isMoment(value));
        return facts;
    }

    /** Returns every value of a reply by its path. A body that is not JSON is one value. */
    static Map<String, String> values(AppReply reply) {
        Map<String, String> values = new HashMap<>();
        JsonTree.leaves(Replies.tree(reply).orElse(reply.body().strip()))
                .forEach((path, value) -> values.put(path, value.toString()));
        return values;
    }

    /** Whether a reply is a list or a page with nothing in it. */
    static boolean isEmptyList(AppReply reply) {
        Optional<Object> body = Replies.tree(reply);
        return Replies.items(reply).isEmpty()
                && body.stream().flatMap(JsonTree::walk).anyMatch(List.class::isInstance)
                && !Replies.object(reply).containsKey("id");
    }

    /** Whether a reply has no value that differs from what is known of its object. */
    static boolean isUnchanged(AppReply reply, Referent known) {
        return Replies.object(reply).entrySet().stream()
                .filter(member -> JsonTree.isScalar(member.getValue())
                        && !isMoment(member.getValue().toString()))
                .allMatch(member -> isEqual(known.fields().getOrDefault(member.getKey(), ""), member.getValue()));
    }

    static boolean isMoment(@Nullable String value) {
        return value != null && MOMENT.matcher(value).matches();
    }

    private static boolean isSame(Map<String, Object> item, Referent known, int leastShared, boolean nothingElse) {
        Optional<String> id = known.id().map(Object::toString);
        if (id.isEmpty() || !id.get().equals(String.valueOf(item.get("id")))) {
            return false;
        }
        int shared = 0;
        for (Map.Entry<String, Object> member : item.entrySet()) {
            String value = member.getValue().toString();
            if (member.getKey().equals("id") || !JsonTree.isScalar(member.getValue()) || isMoment(value)) {
                continue;
            }
            Object expected = known.fields().get(member.getKey());
            if (expected == null ? nothingElse : !isEqual(expected, member.getValue())) {
                return false;
            }
            shared += expected == null ? 0 : 1;
        }
        return shared >= leastShared;
    }

    /** A database gives 1 back as 1.00. */
    private static boolean isEqual(Object one, Object other) {
        return (one instanceof BigDecimal first && other instanceof BigDecimal second)
                ? first.compareTo(second) == 0
                : one.toString().equals(other.toString());
    }
}
