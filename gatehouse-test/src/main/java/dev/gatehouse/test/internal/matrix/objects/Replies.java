package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.values.JsonTree;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.web.util.UriUtils;

/** Finds objects in a reply, whatever envelope the app puts around them. */
public final class Replies {

    private static final Map<String, Optional<Object>> TREES =
            new ConcurrentReferenceHashMap<>(16, ConcurrentReferenceHashMap.ReferenceType.WEAK);

    private Replies() {}

    /** Returns the items of a list or a page: the longest of the outermost arrays. */
    public static List<Object> items(AppReply reply) {
        return tree(reply).stream()
                .flatMap(Replies::outermostLists)
                .max(Comparator.comparing(List::size))
                .map(List::<Object>copyOf)
                .orElse(List.of());
    }

    /** Returns the items of a list, or the keys of a map from key to object. */
    static List<Object> itemsOrKeys(AppReply reply) {
        Map<String, Object> members = JsonTree.members(tree(reply).orElse(null));
        boolean byKey = members.size() > 1
                && members.values().stream().allMatch(Map.class::isInstance)
                && members.keySet().stream().noneMatch(key -> key.matches("_.*|data|meta|page"));
        return byKey ? List.copyOf(members.keySet()) : items(reply);
    }

    /** Returns the reply's JSON. One reply is searched for many objects, so it is parsed once. */
    public static Optional<Object> tree(AppReply reply) {
        return TREES.computeIfAbsent(reply.body(), JsonTree::parse);
    }

    /** Returns the members of the one object that a reply describes. */
    public static Map<String, Object> object(AppReply reply) {
        Object value = tree(reply).orElse(Map.of());
        while (true) {
            Map<String, Object> members = JsonTree.members(value);
            Object inner = value instanceof List<?> list && !list.isEmpty()
                    ? list.get(0)
                    : members.containsKey("id")
                            ? null
                            : Stream.of(
                                            "data",
                                            "result",
                                            "payload",
                                            members.size() == 1
                                                    ? members.keySet()
                                                            .iterator()
                                                            .next()
                                                    : "")
                                    .map(members::get)
                                    .filter(member -> member != null && !JsonTree.isScalar(member))
                                    .findFirst()
                                    .orElse(null);
            if (inner == null) {
                return members;
            }
            value = inner;
        }
    }

    /** Returns the last segment of an object's own link, as HAL and its kin write one. */
    static Optional<String> selfKey(Map<String, Object> object) {
        Map<String, Object> leaves = JsonTree.leaves(object);
        return Stream.of("_links.self.href", "links.self", "self", "href")
                .flatMap(path -> Stream.ofNullable(leaves.get(path)))
                .findFirst()
                .map(link -> lastSegment(link.toString()));
    }

    static String lastSegment(String address) {
        return decode(
                address.replaceFirst("[?#{].*", "").replaceFirst("/+$", "").replaceFirst(".*/", ""));
    }

    static String decode(String segment) {
        try {
            return UriUtils.decode(segment, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return segment;
        }
    }

    private static Stream<List<?>> outermostLists(Object value) {
        return value instanceof List<?> list
                ? Stream.of(list)
                : JsonTree.members(value).entrySet().stream()
                        .filter(member -> !member.getKey().matches("_?links|sort|pageable"))
                        .flatMap(member -> outermostLists(member.getValue()));
    }
}
