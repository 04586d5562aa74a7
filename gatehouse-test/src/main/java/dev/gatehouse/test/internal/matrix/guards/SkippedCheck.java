package dev.gatehouse.test.internal.matrix.guards;

import java.lang.reflect.Modifier;

/**
 * A secured method that a handler can reach, and whose check does not run on that way.
 *
 * @param selfInvoked whether it is called on {@code this}; otherwise, no proxy checks it at all
 */
public record SkippedCheck(Guard guard, boolean selfInvoked) {
    @Override
    public String toString() {
        return guard + " is secured, but runs without its check: "
                + (selfInvoked ? "its own class calls it (self-invocation)" : "method security does not apply to it");
    }

    public String fix() {
        if (selfInvoked) {
            return "Move " + guard + " to another bean, or secure the method that calls it";
        }
        return Modifier.isFinal(guard.method().getModifiers())
                ? "Make " + guard + " not final, so that a proxy can check it"
                : "Add @EnableMethodSecurity (@EnableReactiveMethodSecurity on WebFlux), with securedEnabled for"
                        + " @Secured or jsr250Enabled for @RolesAllowed";
    }
}
