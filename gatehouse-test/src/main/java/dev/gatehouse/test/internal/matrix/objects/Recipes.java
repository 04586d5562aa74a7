package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.request.Recipe;
import dev.gatehouse.test.internal.matrix.values.Words;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What one run has learned about filling each endpoint's inputs. */
final class Recipes {
    private static final Set<Integer> ABOUT_AN_OBJECT = Set.of(400, 409, 412, 422);

    private final Words words;
    private final Map<String, RecipeSearch> searches = new HashMap<>();
    private final Set<String> fillingEverything = new HashSet<>();
    private final Set<String> triedFullerObjects = new HashSet<>();

    Recipes(Words words) {
        this.words = words;
    }

    RecipeSearch of(AppEndpoint endpoint, boolean sparing) {
        return searches.computeIfAbsent(endpoint.name(), name -> new RecipeSearch(Recipe.first(sparing), words));
    }

    /** Whether a call failed in a way that objects with all their optional parts might mend. True once per endpoint. */
    boolean mayNeedFullerObjects(Call call, List<AppEndpoint> creators) {
        return ABOUT_AN_OBJECT.contains(call.reply().status())
                && !call.seen().outcome().isRefusal()
                && !of(call.endpoint(), false).isAccepted()
                && creators.stream().anyMatch(creator -> !fillingEverything.contains(creator.name()))
                && triedFullerObjects.add(call.endpoint().name());
    }

    /** Has the creators send all their inputs, and the endpoint search afresh. Returns what undoes both. */
    Runnable fillEverythingFor(AppEndpoint endpoint, List<AppEndpoint> creators) {
        Map<String, RecipeSearch> before = new HashMap<>();
        for (AppEndpoint creator : creators) {
            if (fillingEverything.add(creator.name())) {
                before.put(creator.name(), of(creator, false));
                searches.put(creator.name(), new RecipeSearch(Recipe.fullest(), words));
            }
        }
        Set<String> filled = Set.copyOf(before.keySet());
        before.putIfAbsent(endpoint.name(), of(endpoint, false));
        searches.remove(endpoint.name());
        return () -> {
            searches.putAll(before);
            fillingEverything.removeAll(filled);
        };
    }
}
