package dev.gatehouse.test.internal.matrix.endpoints;

/**
 * One HTTP method on one path pattern.
 *
 * @param name as its row spells it
 * @param management whether it is served on the separate management port
 */
public record Endpoint(
        String name, String method, PathTemplate path, Conditions conditions, Handler handler, boolean management) {

    Endpoint named(String newName) {
        return new Endpoint(newName, method, path, conditions, handler, management);
    }
}
