package dev.gatehouse.issuer.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.URL;
import java.text.ParseException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Claims as plain maps and lists. Nimbus does the reading and writing. */
public final class JsonValues {
    static final int MAX_DEPTH = 64;

    private JsonValues() {}

    /** A token's header or payload segment. */
    public static String encode(Map<String, ?> object) {
        return Texts.base64Url(JSONObjectUtils.toJSONString(object).getBytes(UTF_8));
    }

    /** The object that a text holds, or null if it holds anything else. */
    public static @Nullable Map<String, Object> parse(String text) {
        try {
            // The parser would also take an array of pairs.
            return text.stripLeading().startsWith("{") ? JSONObjectUtils.parse(text) : null;
        } catch (ParseException e) {
            return null;
        }
    }

    /** The value of any kind that a text holds, or null if it is not JSON. */
    public static @Nullable Object parseValue(String text) {
        Map<String, Object> wrapped = parse("{\"value\":" + text + "}");
        return wrapped == null || wrapped.size() != 1 ? null : wrapped.get("value");
    }

    /** Claims as someone typed them, which may be not at all. */
    public static Map<String, Object> typed(String text) {
        Map<String, Object> claims = text.isBlank() ? Map.of() : parse(text);
        if (claims == null) {
            throw new InvalidValueException("The claims must be a JSON object, such as {\"team\": \"blue\"}");
        }
        return claims;
    }

    /** A deep, unmodifiable copy that holds JSON types only. */
    public static Map<String, @Nullable Object> copyOf(Map<?, ?> object) {
        return copyOf(object, 1);
    }

    private static Map<String, @Nullable Object> copyOf(Map<?, ?> object, int depth) {
        Map<String, @Nullable Object> copy = new LinkedHashMap<>();
        for (Map.Entry<?, ?> member : object.entrySet()) {
            String name = String.valueOf(member.getKey());
            copy.put(name, copyOf(name, member.getValue(), depth));
        }
        return Collections.unmodifiableMap(copy);
    }

    @SuppressWarnings("JavaUtilDate") // Nimbus hands out dates, and users pass them on
    private static @Nullable Object copyOf(String name, @Nullable Object value, int depth) {
        if (depth > MAX_DEPTH) {
            throw new InvalidValueException("The value of '" + name + "' is nested more than " + MAX_DEPTH + " deep");
        }
        if (value == null || value instanceof Boolean || value instanceof BigDecimal || value instanceof BigInteger) {
            return value;
        } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
            return number;
        } else if (value instanceof CharSequence
                || value instanceof Enum
                || value instanceof UUID
                || value instanceof URI
                || value instanceof URL) {
            return value.toString();
        } else if (value instanceof Instant instant) {
            return instant.getEpochSecond();
        } else if (value instanceof Date date) {
            return Math.floorDiv(date.getTime(), 1000);
        } else if (value instanceof Map<?, ?> object) {
            return copyOf(object, depth + 1);
        } else if (value instanceof Collection<?> items) {
            return copyOf(name, items.toArray(), depth);
        } else if (value.getClass().isArray()) {
            List<@Nullable Object> copy = new ArrayList<>();
            for (int i = 0; i < Array.getLength(value); i++) {
                copy.add(copyOf(name, Array.get(value, i), depth + 1));
            }
            return Collections.unmodifiableList(copy);
        }
        throw new InvalidValueException(
                "The value of '" + name + "' (" + value.getClass().getName()
                        + ") has no JSON form. Use text, a finite number, a boolean, a list or a map");
    }

    /** Sets a nested member, and keeps its neighbours. Nested maps are copied, since they may be shared. */
    public static void put(Map<String, @Nullable Object> object, List<String> path, @Nullable Object value) {
        String name = path.get(0);
        if (path.size() == 1) {
            object.put(name, value);
            return;
        }
        Map<String, @Nullable Object> child = new LinkedHashMap<>();
        if (object.get(name) instanceof Map<?, ?> existing) {
            child.putAll(copyOf(existing));
        }
        put(child, path.subList(1, path.size()), value);
        object.put(name, child);
    }

    /** A claim that is one text or an array of them, as a list. */
    public static List<String> strings(@Nullable Object value) {
        if (value instanceof Collection<?> items) {
            return items.stream().map(String::valueOf).toList();
        }
        return value == null ? List.of() : List.of(value.toString());
    }
}
