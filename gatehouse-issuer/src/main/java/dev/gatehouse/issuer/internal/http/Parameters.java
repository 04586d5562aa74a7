package dev.gatehouse.issuer.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.internal.JsonValues;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A query's or body's parameters, read as RFC 6749 says: an empty one is absent, and a repeated one is an error. */
public final class Parameters {
    /** Parameters are kept in stores, so their size is part of the stores' bounds. */
    public static final int MAX_LENGTH = 8_192;

    private final Map<String, List<String>> values = new LinkedHashMap<>();

    private Parameters() {}

    public static Parameters ofForm(@Nullable String form) {
        Parameters parameters = new Parameters();
        for (String pair : (form == null ? "" : form).split("&", -1)) {
            int equals = pair.indexOf('=');
            if (equals > 0) {
                parameters.add(decode(pair.substring(0, equals)), decode(pair.substring(equals + 1)));
            }
        }
        return parameters;
    }

    public static Parameters ofJson(Map<String, ?> object) {
        Parameters parameters = new Parameters();
        object.forEach((name, value) -> JsonValues.strings(value).forEach(text -> parameters.add(name, text)));
        return parameters;
    }

    public static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException e) {
            throw OAuthException.invalidRequest("A % in the request is not followed by two hexadecimal digits");
        }
    }

    public static String encode(Map<String, String> fields) {
        StringJoiner form = new StringJoiner("&");
        // %20 is a space to every parser; + is one to form parsers only.
        fields.forEach((name, value) ->
                form.add(name + "=" + URLEncoder.encode(value, UTF_8).replace("+", "%20")));
        return form.toString();
    }

    public static String addTo(String uri, Map<String, String> fields) {
        return uri + (uri.contains("?") ? "&" : "?") + encode(fields);
    }

    public @Nullable String optional(String name) {
        return only(name, all(name));
    }

    public String required(String name) {
        return present(name, optional(name));
    }

    /** A parameter that may be as long as the body. */
    public @Nullable String token(String name) {
        return only(name, values.getOrDefault(name, List.of()));
    }

    public String requiredToken(String name) {
        return present(name, token(name));
    }

    public List<String> all(String name) {
        List<String> given = values.getOrDefault(name, List.of());
        if (String.join(" ", given).length() > MAX_LENGTH) {
            throw OAuthException.invalidRequest(
                    "The parameter " + name + " is longer than " + MAX_LENGTH + " characters");
        }
        return given;
    }

    private static @Nullable String only(String name, List<String> given) {
        if (given.size() > 1) {
            throw OAuthException.invalidRequest("The parameter " + name + " is given more than once");
        }
        return given.isEmpty() ? null : given.get(0);
    }

    private static String present(String name, @Nullable String value) {
        if (value == null) {
            throw OAuthException.invalidRequest("The parameter " + name + " is missing");
        }
        return value;
    }

    private void add(String name, String value) {
        if (!value.isBlank()) {
            values.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
        }
    }
}
