package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.internal.matrix.values.Input;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An object of the app's, as far as a request needs to know it.
 *
 * @param fields what was sent to make it, overlaid with what the app has shown of it
 * @param key the last segment of its address, if that is known
 * @param etag for an {@code If-Match} header
 */
public record Referent(
        Map<String, Object> fields,
        @Nullable String key,
        @Nullable String etag) {
    private static final List<String> NATURAL_KEYS =
            List.of("uuid", "key", "code", "slug", "sku", "login", "username", "name");

    public static Referent withKey(Object key) {
        return new Referent(Map.of(), key.toString(), null);
    }

    public Optional<Object> field(String name) {
        String folded = Input.fold(name);
        return fields.entrySet().stream()
                .filter(field -> Input.fold(field.getKey()).equals(folded))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    public Optional<Object> id() {
        return field("id").or(() -> Optional.ofNullable(key));
    }

    /** Returns the values by which this input could name the object, likeliest first. */
    public List<Object> idsFor(Input input, boolean inPath) {
        Stream<Optional<Object>> ids = Stream.of(Optional.ofNullable(key), field("id"));
        Stream<Optional<Object>> natural = NATURAL_KEYS.stream().map(this::field);
        boolean byId = inPath || input.lastWord().matches("ids?") || !input.is(String.class);
        Stream<Optional<Object>> named = inPath && input.name().equals("id")
                ? Stream.empty()
                : Stream.of(
                        field(input.name().replaceFirst("(?<=[iI]d)s$", "")),
                        field(input.lastWord()).filter(any -> !input.lastWord().equals("id")));
        return Stream.of(named, byId ? ids : natural, byId ? natural : ids)
                .flatMap(values -> values)
                .flatMap(Optional::stream)
                .flatMap(value -> input.convert(value).stream())
                .distinct()
                .toList();
    }
}
