package dev.gatehouse.test.internal.callers;

import dev.gatehouse.issuer.internal.SavedText;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.json.JsonFactory;

/** Reads a JSON object of claims from a file or an annotation's attribute. */
final class ClaimsJson {
    static final int MAX_DEPTH = 32;

    private ClaimsJson() {}

    /** Reads a class path or {@code file:} location; an empty one gives no claims. */
    static Map<String, @Nullable Object> readFile(String location) {
        if (location.isEmpty()) {
            return new LinkedHashMap<>();
        }
        String source = "The claims file '" + location + "'";
        Resource resource = location.startsWith("file:")
                ? new DefaultResourceLoader().getResource(location)
                : new ClassPathResource(location.replaceFirst("^classpath:", ""));
        try (InputStream in = resource.getInputStream()) {
            return Parser.parse(source, SavedText.read(in, "the claims file '" + location + "'"));
        } catch (FileNotFoundException e) {
            String advice = resource instanceof ClassPathResource file
                    ? " is not on the test class path. Put it at src/test/resources/" + file.getPath()
                            + ". To name a user instead, write subject = \"" + location + "\"."
                    : " does not exist";
            throw new IllegalArgumentException(source + advice, e);
        } catch (IOException e) {
            throw new UncheckedIOException(source + " cannot be read: " + e.getMessage(), e);
        }
    }

    static Map<String, @Nullable Object> readAttribute(String name, String json) {
        return json.isBlank() ? new LinkedHashMap<>() : Parser.parse("The attribute '" + name + "'", json);
    }

    /** Apart, so that a test without JSON does not load the parser. */
    private static final class Parser {
        private static final JsonFactory JSON = JsonFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .build())
                .build();

        static Map<String, @Nullable Object> parse(String source, String text) {
            try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), text)) {
                try {
                    if (parser.nextToken() != JsonToken.START_OBJECT) {
                        throw new StreamReadException(parser, "Expected an object of claims, which starts with {");
                    }
                    Map<String, @Nullable Object> claims = object(parser);
                    if (parser.nextToken() != null) {
                        throw new StreamReadException(parser, "Expected nothing after the object of claims");
                    }
                    return claims;
                } catch (JacksonException e) {
                    TokenStreamLocation at = Objects.requireNonNullElseGet(e.getLocation(), parser::currentLocation);
                    // Jackson would quote a pasted token in its message, and so would the cause.
                    String reason = text.stripLeading().matches("(?s)(Bearer )?eyJ.*")
                            ? "This is an encoded token. Use its decoded payload, which `gatehouse inspect` prints"
                            : e.getOriginalMessage();
                    throw new IllegalArgumentException(source + " is malformed at line " + at.getLineNr() + ", column "
                            + at.getColumnNr() + ": " + reason);
                }
            }
        }

        private static Map<String, @Nullable Object> object(JsonParser parser) {
            Map<String, @Nullable Object> members = new LinkedHashMap<>();
            for (String name = parser.nextName(); name != null; name = parser.nextName()) {
                parser.nextToken();
                members.put(name, value(parser));
            }
            return members;
        }

        private static @Nullable Object value(JsonParser parser) {
            return switch (parser.currentToken()) {
                case START_OBJECT -> object(parser);
                case START_ARRAY -> {
                    List<@Nullable Object> items = new ArrayList<>();
                    while (parser.nextToken() != JsonToken.END_ARRAY) {
                        items.add(value(parser));
                    }
                    yield items;
                }
                case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getNumberValue();
                case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
                case VALUE_NULL -> null;
                default -> parser.getString();
            };
        }
    }
}
