package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.request.HandlerInput.Place;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.users.Users;
import dev.gatehouse.test.internal.matrix.values.Input;
import java.util.regex.Pattern;

/** Tells the inputs that stand for a user or a tenant, as in {@code /users/{name}/orders}, by their names. */
public final class OwnNames {
    private static final String PEOPLE = "user|owner|author|customer|member|account|profile|employee";
    private static final Pattern USER =
            Pattern.compile("x?(" + PEOPLE + ")(id|name|login|sub|email)?|login|sub|uid|createdby");
    private static final Pattern PLAIN = Pattern.compile("id|name|email|handle");

    private OwnNames() {}

    /** Whether the input stands for a user, and its type can hold this user's name. */
    public static boolean isUser(AppEndpoint endpoint, HandlerInput each, Actor user) {
        return user.nameFor(each.input()).isPresent()
                && (namesUser(each.input())
                        || (each.place() == Place.PATH
                                && PLAIN.matcher(each.input().foldedName()).matches()
                                && endpoint.path()
                                        .plain()
                                        .matches(".*/(" + PEOPLE + ")s?/\\{" + Pattern.quote(each.name()) + "}.*")));
    }

    public static boolean namesUser(Input input) {
        return USER.matcher(input.foldedName()).matches();
    }

    /** Whether the input stands for a tenant, and this user has one. */
    public static boolean isTenant(AppEndpoint endpoint, HandlerInput each, Actor user, Users users) {
        if (user.tenant() == null) {
            return false;
        }
        String before = endpoint.path().plain().replaceFirst("s?/\\{" + Pattern.quote(each.name()) + "}.*", "");
        return users.namesTenant(each.name())
                || (each.place() == Place.PATH && users.namesTenant(before.replaceFirst(".*/", "")));
    }
}
