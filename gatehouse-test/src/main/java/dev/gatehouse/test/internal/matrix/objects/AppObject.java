package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.request.Referent;
import dev.gatehouse.test.internal.matrix.users.Actor;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One object in the app.
 *
 * @param referent null for the object that stands for a user's own name
 * @param owner who made it; null if the matrix only found it, or an example named it
 * @param markers texts that are in this object and in no other
 * @param parents the objects that its path and its body named
 * @param underName whether its path named its owner or its owner's tenant
 */
public record AppObject(
        @Nullable Referent referent,
        @Nullable Actor owner,
        Set<String> markers,
        Map<Resource, AppObject> parents,
        boolean underName) {

    /** Fills a parameter such as {@code /users/{name}} with the user's name, in place of an object's id. */
    public static final AppObject OWN_NAME = new AppObject(null, null, Set.of(), Map.of(), false);

    static AppObject found(Referent referent, Map<Resource, AppObject> parents) {
        return new AppObject(referent, null, Set.of(), parents, false);
    }

    public boolean isOwnName() {
        return referent == null;
    }
}
