package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.http.AppReply;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.values.Input;
import dev.gatehouse.test.internal.matrix.values.JsonTree;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;

/** Reads a list page by page: by the reply's link or cursor, or else by a page number or an offset. */
public final class PagedList {
    public static final int MOST_PAGES = 50;
    private static final BigDecimal LARGE_PAGE = BigDecimal.valueOf(100);
    private static final Pattern NEXT_LINK = Pattern.compile("<([^>]*)>[^,]*rel=\"?next");

    /**
     * The pages that were read.
     *
     * @param isWhole whether they are all of the list
     */
    public record Reading(List<Call> calls, boolean isWhole) {
        public Call first() {
            return calls.get(0);
        }
    }

    private final Requester requester;
    private final AppEndpoint endpoint;
    private final List<Input> inputs;
    private final boolean pageable;

    public PagedList(Requester requester, AppEndpoint endpoint) {
        this.requester = requester;
        this.endpoint = endpoint;
        inputs = requester.namedInputs(endpoint);
        pageable = endpoint.handler().parameters().stream()
                .anyMatch(parameter ->
                        parameter.getParameterType().getSimpleName().equals("Pageable"));
    }

    /** Reads until a page is what the reader looks for, or the list ends. */
    public Reading read(Actor user, Target target, Predicate<Call> isEnough) {
        Target large = target.choosing(largePage());
        Call call = requester.send(endpoint, user, large);
        if (!large.equals(target) && !call.succeeded() && !call.wasTurnedAway()) {
            large = target;
            call = requester.send(endpoint, user, target);
        }
        List<Call> calls = new ArrayList<>(List.of(call));
        Set<List<Object>> distinct = new HashSet<>();
        int count = 0;
        while (call.succeeded() && call.reply().isWhole() && !isEnough.test(call) && calls.size() <= MOST_PAGES) {
            List<Object> items = Replies.items(call.reply());
            boolean repeated = !distinct.add(items);
            count += repeated ? 0 : items.size();
            int total = total(call.reply());
            // Page 1 repeats the first page where pages count from 1.
            if (items.isEmpty() || count == total || (repeated && calls.size() > 2)) {
                return new Reading(calls, count >= total);
            }
            Map<String, String> next = next(call.reply(), calls.size(), count);
            if (next.isEmpty()) {
                return new Reading(calls, count >= total);
            }
            call = requester.send(endpoint, user, large.choosing(next));
            calls.add(call);
        }
        return new Reading(calls, call.wasTurnedAway());
    }

    private Map<String, String> largePage() {
        return input("(page)?size|limit|perpage|take|maxresults")
                .map(size -> Map.of(
                        size.name(),
                        size.constraints()
                                .max()
                                .orElse(LARGE_PAGE)
                                .min(LARGE_PAGE)
                                .toString()))
                .orElse(pageable ? Map.of("size", LARGE_PAGE.toString()) : Map.of());
    }

    /** Of a link, only the query is taken, so that no request leaves this endpoint. */
    private Map<String, String> next(AppReply reply, int pagesRead, int itemsRead) {
        Optional<String> link = reply.headers(HttpHeaders.LINK).stream()
                .flatMap(header -> NEXT_LINK.matcher(header).results())
                .map(match -> match.group(1))
                .findFirst()
                .or(() -> leaf(reply, "(links|page|paging)?next(href|url|link|page)?")
                        .filter(text -> text.contains("?")));
        if (link.isPresent()) {
            Map<String, String> query = new LinkedHashMap<>();
            for (String pair : link.get().replaceFirst("[^?]*\\?", "").split("&", -1)) {
                String[] parts = pair.split("=", 2);
                query.put(Replies.decode(parts[0]), parts.length == 2 ? Replies.decode(parts[1]) : "");
            }
            return query;
        }
        Optional<Input> cursor = input("cursor|(page|next|continuation)token|(starting)?after(id)?");
        if (cursor.isPresent()) {
            List<Object> items = Replies.items(reply);
            return leaf(reply, ".*(next|nextcursor|endcursor|nextpagetoken|nexttoken|continuationtoken)|cursor")
                    .or(() -> Optional.ofNullable(JsonTree.members(items.get(items.size() - 1))
                                    .get("id"))
                            .filter(any -> cursor.get().foldedName().contains("after"))
                            .map(Object::toString))
                    .map(value -> Map.of(cursor.get().name(), value))
                    .orElse(Map.of());
        }
        return input("page(number|no|num|index)?")
                .map(page -> Map.of(page.name(), Integer.toString(pagesRead)))
                .or(() -> input("offset|skip|start").map(offset -> Map.of(offset.name(), Integer.toString(itemsRead))))
                .orElse(pageable ? Map.of("page", Integer.toString(pagesRead)) : Map.of());
    }

    /** Returns how many items the reply says that the list has, or -1. */
    private static int total(AppReply reply) {
        return reply.header("X-Total-Count")
                .or(() -> leaf(reply, "(page|meta)?total(elements|count|items)?"))
                .filter(text -> text.matches("\\d{1,9}"))
                .map(Integer::valueOf)
                .orElse(-1);
    }

    /** Returns a value from outside the list's items. */
    private static Optional<String> leaf(AppReply reply, String foldedPath) {
        return Replies.tree(reply).stream()
                .flatMap(body -> JsonTree.leaves(body).entrySet().stream())
                .filter(leaf -> !leaf.getKey().contains("[")
                        && Input.fold(leaf.getKey()).matches(foldedPath))
                .map(leaf -> leaf.getValue().toString())
                .findFirst();
    }

    private Optional<Input> input(String foldedName) {
        return inputs.stream()
                .filter(input -> input.foldedName().matches(foldedName))
                .findFirst();
    }
}
