package dev.gatehouse.issuer.internal.realm;

import dev.gatehouse.issuer.internal.JsonValues;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An object in a realm file. It reads as leniently as Keycloak does: "true" is a boolean, and "300" a number.
 *
 * @param path where it is in the file, for messages
 */
record RealmNode(String path, Map<?, ?> members) {

    boolean has(String name) {
        return members.get(name) != null;
    }

    List<String> names() {
        return members.keySet().stream().map(String::valueOf).toList();
    }

    /** Null if it is absent or empty. */
    @Nullable
    String text(String name) {
        Object value = members.get(name);
        if (value instanceof Map || value instanceof List) {
            throw error(name, "must be one value");
        }
        return value == null || value.equals("") ? null : value.toString();
    }

    String text(String name, String fallback) {
        return Objects.requireNonNullElse(text(name), fallback);
    }

    String requiredText(String name) {
        String text = text(name);
        if (text == null || text.isBlank()) {
            throw error(name, "is missing");
        }
        return text;
    }

    boolean flag(String name, boolean fallback) {
        return switch (text(name, String.valueOf(fallback)).strip().toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw error(name, "must be true or false");
        };
    }

    int number(String name, int fallback) {
        try {
            return new BigDecimal(text(name, String.valueOf(fallback)).strip()).intValueExact();
        } catch (NumberFormatException | ArithmeticException e) {
            throw error(name, "must be a whole number");
        }
    }

    /** A list of texts, or one text. */
    List<String> texts(String name) {
        Object value = members.get(name);
        List<String> texts = new ArrayList<>();
        for (Object item : value instanceof List<?> list ? list : Collections.singletonList(value)) {
            if (item instanceof Map || item instanceof List) {
                throw error(name, "must be a list of texts");
            }
            if (item != null && !item.equals("")) {
                texts.add(item.toString());
            }
        }
        return List.copyOf(texts);
    }

    /** An object whose members are lists of texts, as attributes are. */
    Map<String, List<String>> lists(String name) {
        RealmNode object = object(name);
        Map<String, List<String>> lists = new LinkedHashMap<>();
        object.names().forEach(key -> lists.put(key, object.texts(key)));
        return lists;
    }

    /** An absent object is an empty one. */
    RealmNode object(String name) {
        if (Objects.requireNonNullElse(members.get(name), Map.of()) instanceof Map<?, ?> object) {
            return new RealmNode(pathOf(name), object);
        }
        throw error(name, "must be an object");
    }

    /** An object that is kept as JSON inside a text. */
    RealmNode embedded(String name) {
        Map<String, Object> object = JsonValues.parse(requiredText(name));
        if (object == null) {
            throw error(name, "must hold a JSON object");
        }
        return new RealmNode(pathOf(name), object);
    }

    List<RealmNode> objects(String name) {
        if (!(Objects.requireNonNullElse(members.get(name), List.of()) instanceof List<?> items)) {
            throw error(name, "must be a list");
        }
        List<RealmNode> objects = new ArrayList<>();
        for (Object item : items) {
            if (!(item instanceof Map<?, ?> object)) {
                throw error(name, "must be a list of objects");
            }
            objects.add(new RealmNode(pathOf(name) + "[" + objects.size() + "]", object));
        }
        return objects;
    }

    IllegalArgumentException error(String name, String problem) {
        return new IllegalArgumentException(pathOf(name) + " " + problem);
    }

    private String pathOf(String name) {
        return path.isEmpty() ? name : path + "." + name;
    }

    /** Members can be secrets. */
    @Override
    public String toString() {
        return path;
    }
}
