package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A query's or body's parameters, read as RFC 6749 says: an empty one is absent, and a repeated one is an error. */
final class Parameters {
    private final Map<String, List<String>> values = new LinkedHashMap<>();

    private Parameters() {}

    static Parameters ofForm(@Nullable String form) {
        Parameters parameters = new Parameters();
        for (String pair : (form == null ? "" : form).split("&", -1)) {
            int equals = pair.indexOf('=');
            if (equals > 0) {
                parameters.add(decode(pair.substring(0, equals)), decode(pair.substring(equals + 1)));
            }
        }
        return parameters;
    }

    static Parameters ofJson(Map<String, ?> object) {
        Parameters parameters = new Parameters();
        object.forEach((name, value) -> Json.strings(value).forEach(text -> parameters.add(name, text)));
        return parameters;
    }

    static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw Refusal.invalidRequest("A % in the request is not followed by two hexadecimal digits");
        }
    }

    @Nullable String optional(String name) {
        List<String> given = all(name);
        if (given.size() > 1) {
            throw Refusal.invalidRequest("The parameter " + name + " is given more than once");
        }
        return given.isEmpty() ? null : given.get(0);
    }

    String required(String name) {
        String value = optional(name);
        if (value == null) {
            throw Refusal.invalidRequest("The parameter " + name + " is missing");
        }
        return value;
    }

    List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    private void add(String name, String value) {
        if (!value.isBlank()) {
            values.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
        }
    }
}
