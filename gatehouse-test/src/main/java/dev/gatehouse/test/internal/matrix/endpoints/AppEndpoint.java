package dev.gatehouse.test.internal.matrix.endpoints;

/**
 * One HTTP method on one path pattern.
 *
 * @param name as its row spells it
 * @param management whether it is served on the separate management port
 */
public record AppEndpoint(
        String name, String method, PathTemplate path, Conditions conditions, Handler handler, boolean management) {

    AppEndpoint named(String newName) {
        return new AppEndpoint(newName, method, path, conditions, handler, management);
    }
}
