package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.internal.matrix.users.Actor;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The objects and the user that one request is about. */
public interface Referents {

    /** Returns the user whose name and tenant go where a request names one. */
    Actor named();

    /** Returns the object that a path variable or a query parameter stands for. */
    Optional<Referent> ofParameter(String name);

    /** Returns the object that a {@code PUT} or {@code PATCH} changes. */
    Optional<Referent> changed();

    /** Whether the path names an object. */
    boolean hasParent();

    /** Returns the kinds of object that the path names, as folded nouns in the singular, innermost first. */
    List<String> nouns();

    /**
     * Returns an object of the kind that the first fitting phrase names, and makes it if need be.
     *
     * @param phrases folded, such as {@code billingaddress}
     * @param wholeOnly whether a phrase must be the noun itself, and not only end in it
     * @param role tells apart two objects of one kind, such as the source and the target of a transfer
     */
    Optional<Referent> find(List<String> phrases, boolean wholeOnly, String role);

    /** Returns the values that the matrix itself sets, by the input's name: a page number, say, or a search term. */
    Map<String, String> chosen();
}
