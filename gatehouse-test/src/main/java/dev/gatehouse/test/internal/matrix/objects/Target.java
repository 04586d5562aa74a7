package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.users.Actor;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What a request is aimed at.
 *
 * @param named whose name and tenant the request carries, where it carries one
 * @param chosen values for inputs, by name, such as a page number
 */
public record Target(Map<Resource, AppObject> objects, Actor named, Map<String, String> chosen) {

    public Target with(Resource resource, AppObject object) {
        Map<Resource, AppObject> changed = new HashMap<>(objects);
        changed.put(resource, object);
        return new Target(changed, named, chosen);
    }

    public Target naming(Actor other) {
        return new Target(objects, other, chosen);
    }

    public Target choosing(Map<String, String> values) {
        Map<String, String> all = new LinkedHashMap<>(chosen);
        all.putAll(values);
        return new Target(objects, named, all);
    }

    /** Returns the objects that the matrix neither made nor found: a user's name, and what an example gave. */
    Map<Resource, AppObject> given() {
        Map<Resource, AppObject> given = fixed();
        given.values()
                .removeIf(object ->
                        object.referent() != null && !object.referent().fields().isEmpty());
        return given;
    }

    /** Returns the objects that are the same for every user: those that nobody is known to own. */
    public Map<Resource, AppObject> fixed() {
        Map<Resource, AppObject> fixed = new HashMap<>(objects);
        fixed.values().removeIf(object -> object.owner() != null);
        return fixed;
    }
}
