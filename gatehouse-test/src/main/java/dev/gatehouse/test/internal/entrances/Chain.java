package dev.gatehouse.test.internal.entrances;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one of the app's filter chains does about tokens.
 *
 * @param entrance null if it has no bearer filter that the kit knows
 * @param hasOwnFilters whether it has filters of the app's own, any of which might read a token
 */
record Chain(@Nullable Entrance entrance, boolean hasOwnFilters) {

    static Chain of(List<?> filters, @Nullable Entrance gate, Function<Object, @Nullable Entrance> stockEntrance) {
        Entrance entrance = null;
        boolean hasOwnFilters = false;
        for (Object filter : filters) {
            String type = filter.getClass().getName();
            if (entrance == null) {
                entrance = type.startsWith("dev.gatehouse.spring.") ? gate : stockEntrance.apply(filter);
            }
            hasOwnFilters |= !type.startsWith("org.springframework.");
        }
        return new Chain(entrance, hasOwnFilters);
    }
}
