package dev.gatehouse.test.internal.matrix.endpoints;

import dev.gatehouse.test.internal.matrix.endpoints.RoutePredicates.Alternative;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Follows the nesting of a router function, for both web stacks' router visitors. */
class RouterWalk {
    private final Inventory.Builder inventory;
    private final Deque<List<Alternative>> nests = new ArrayDeque<>(List.of(List.of(Alternative.ANY)));

    RouterWalk(Inventory.Builder inventory) {
        this.inventory = inventory;
    }

    public void attributes(Map<String, Object> attributes) {}

    void enter(List<Alternative> nest) {
        nests.push(RoutePredicates.product(nests.element(), nest, true));
    }

    void leave() {
        nests.pop();
    }

    void add(List<Alternative> routes, Object function) {
        Handler handler = new Handler(function);
        if (handler.type().getSimpleName().startsWith("WelcomePage")) {
            inventory.framework("The welcome page");
            return;
        }
        for (Alternative route : RoutePredicates.product(nests.element(), routes, true)) {
            if (route.path() == null && route.opaque()) {
                inventory.unlisted("A route to " + handler + ", whose predicate names no path");
            } else {
                inventory.route(
                        Objects.requireNonNullElse(route.methods(), Inventory.ROUTER_METHODS),
                        Objects.requireNonNullElse(route.path(), "/**"),
                        route.conditions(),
                        handler);
            }
        }
    }

    void addResources(Object lookup) {
        inventory.framework("Static resources of a router function: " + lookup);
    }

    void addUnreadable(Object router) {
        inventory.unlisted("A router function written as code in "
                + new Handler(router).type().getName());
    }
}
