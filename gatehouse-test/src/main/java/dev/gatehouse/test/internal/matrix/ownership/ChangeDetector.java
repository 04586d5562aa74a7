package dev.gatehouse.test.internal.matrix.ownership;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.objects.Call;
import dev.gatehouse.test.internal.matrix.objects.Requester;
import dev.gatehouse.test.internal.matrix.objects.Target;
import dev.gatehouse.test.internal.matrix.users.Actor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads an object before and after a write, as somebody who may, to tell whether the write did anything. */
final class ChangeDetector {
    private static final String STATUS = " status";

    private record View(AppEndpoint endpoint, Actor reader, Map<String, String> before) {}

    private final Requester requester;
    private final Target target;
    private final List<View> views = new ArrayList<>();

    /** Takes a first look through each endpoint, as the first of the readers who is let in. */
    ChangeDetector(Requester requester, List<AppEndpoint> endpoints, List<Actor> readers, Target target) {
        this.requester = requester;
        this.target = target;
        for (AppEndpoint endpoint : endpoints) {
            readers.stream()
                    .map(reader -> requester.send(endpoint, reader, target))
                    .filter(call -> !call.seen().outcome().isRefusal())
                    .limit(2)
                    .filter(Call::succeeded)
                    .findFirst()
                    .ifPresent(call -> views.add(new View(endpoint, call.sender(), state(call))));
        }
    }

    boolean isBlind() {
        return views.isEmpty();
    }

    boolean seesChange() {
        return views.stream().anyMatch(this::hasChanged);
    }

    /** What differs between two looks in a row, such as a count of views, is not the write's doing. */
    private boolean hasChanged(View view) {
        Map<String, String> after = look(view);
        Set<String> changed = differences(view.before(), after);
        if (!changed.isEmpty()) {
            changed.removeAll(differences(after, look(view)));
        }
        return !changed.isEmpty();
    }

    private Map<String, String> look(View view) {
        return state(requester.send(view.endpoint(), view.reader(), target));
    }

    private static Map<String, String> state(Call call) {
        Map<String, String> state = call.succeeded() ? ReplyEvidence.values(call.reply()) : new HashMap<>();
        state.put(STATUS, Integer.toString(call.reply().status()));
        return state;
    }

    private static Set<String> differences(Map<String, String> one, Map<String, String> other) {
        return Stream.concat(one.keySet().stream(), other.keySet().stream())
                .filter(path -> !Objects.equals(one.get(path), other.get(path)))
                .filter(path -> !(ReplyEvidence.isMoment(one.get(path)) && ReplyEvidence.isMoment(other.get(path))))
                .collect(Collectors.toCollection(HashSet::new));
    }
}
