package dev.gatehouse.core.internal.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON objects that nobody can change, so that requests can share them. Nimbus does the parsing. */
public final class Json {
    static final int MAX_DEPTH = 32;

    private Json() {}

    /** Throws {@link IllegalArgumentException}, with none of the text, for anything but a JSON object. */
    public static Map<String, Object> parseObject(byte[] utf8) {
        return parseObject(new String(utf8, UTF_8));
    }

    /** Refuses a top-level member that is written twice. */
    public static Map<String, Object> parseObject(String text) {
        return freezeObject(parse(requireObject(text)), 1);
    }

    /** For metadata and key sets: of a member that is written twice, the last counts, as most parsers have it. */
    public static Map<String, Object> parseDocument(String text) {
        // Nimbus refuses a repeated member at the top level only.
        Map<String, Object> wrapper = parse("{\"document\":" + requireObject(text) + "}");
        if (wrapper.size() == 1 && wrapper.get("document") instanceof Map<?, ?> document) {
            return freezeObject(document, 1);
        }
        throw invalid();
    }

    /** The parser would also take null, and an array of pairs. */
    private static String requireObject(String text) {
        if (!text.stripLeading().startsWith("{")) {
            throw new IllegalArgumentException("is not a JSON object");
        }
        return text;
    }

    private static Map<String, Object> parse(String text) {
        try {
            return JSONObjectUtils.parse(text);
        } catch (ParseException e) {
            throw invalid();
        }
    }

    private static IllegalArgumentException invalid() {
        return new IllegalArgumentException("is not a valid JSON object");
    }

    /** A member that is null is left out, as if it were missing. */
    private static Map<String, Object> freezeObject(Map<?, ?> object, int depth) {
        Map<String, Object> copy = new LinkedHashMap<>();
        object.forEach((name, value) -> {
            if (value != null) {
                copy.put((String) name, freeze(value, depth));
            }
        });
        return Collections.unmodifiableMap(copy);
    }

    private static Object freeze(Object value, int depth) {
        if (value instanceof String || value instanceof Number || value instanceof Boolean) {
            return value;
        }
        if (depth == MAX_DEPTH) {
            throw new IllegalArgumentException("is nested more than " + MAX_DEPTH + " levels deep");
        }
        if (value instanceof Map<?, ?> object) {
            return freezeObject(object, depth + 1);
        }
        List<?> items = (List<?>) value;
        List<Object> copy = new ArrayList<>(items.size());
        for (Object item : items) {
            if (item != null) {
                copy.add(freeze(item, depth + 1));
            }
        }
        return Collections.unmodifiableList(copy);
    }

    /** Returns the member if it is a string, else null. */
    public static @Nullable String string(Map<?, ?> object, String name) {
        return object.get(name) instanceof String value ? value : null;
    }
}
