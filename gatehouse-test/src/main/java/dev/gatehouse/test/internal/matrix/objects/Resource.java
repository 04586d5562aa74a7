package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.values.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A kind of object, such as orders, and the endpoints that make and show it. Each is one instance. */
public final class Resource {
    final String noun;
    final @Nullable AppEndpoint creator;
    final List<AppEndpoint> lists = new ArrayList<>();
    final List<AppEndpoint> readers = new ArrayList<>();

    private final String name;

    Resource(String name, @Nullable AppEndpoint creator) {
        this.name = name;
        this.noun = singular(name);
        this.creator = creator;
    }

    /** Returns an endpoint that shows one object. */
    public Optional<AppEndpoint> reader() {
        return readers.stream().findFirst();
    }

    /** Returns the endpoints that show one object, and then those that list them. */
    public List<AppEndpoint> views() {
        return Stream.concat(readers.stream(), lists.stream()).toList();
    }

    /** Folds a word so that its singular and its plural are equal. The result need not be a word. */
    static String singular(String word) {
        return Input.fold(word).replaceFirst("(ies|ie|y)$", "i").replaceFirst("(?<=..)[es]+$", "");
    }

    @Override
    public String toString() {
        return name;
    }
}
