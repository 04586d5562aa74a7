package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Conditions.Condition;
import dev.gatehouse.test.internal.matrix.endpoints.Conditions.Kind;
import dev.gatehouse.test.internal.matrix.endpoints.PathTemplate.Gap;
import dev.gatehouse.test.internal.matrix.endpoints.PathValues;
import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.Assert;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.web.util.UriUtils;

/** One cell's request: what the test's example says, completed with what the mapping asks for. */
public final class ExampleRequest implements AccessMatrix.Request {

    /** Where the app looks for the API version, as far as Boot's properties tell. */
    public record Versioning(
            @Nullable String header, @Nullable String query) {
        public static Versioning of(Environment settings, boolean reactive) {
            String prefix = (reactive ? "spring.webflux" : "spring.mvc") + ".apiversion.use.";
            return new Versioning(
                    settings.getProperty(prefix + "header"), settings.getProperty(prefix + "query-parameter"));
        }
    }

    private final AppEndpoint endpoint;
    private final String caller;
    final Map<String, String> pathValues = new HashMap<>();
    final MultiValueMap<String, String> query = new LinkedMultiValueMap<>();
    final HttpHeaders headers = new HttpHeaders();
    final List<PreparedRequest.Part> parts = new ArrayList<>();
    private final Set<String> partNames = new HashSet<>();

    @Nullable
    String text;

    public ExampleRequest(AppEndpoint endpoint, String caller) {
        this.endpoint = endpoint;
        this.caller = caller;
    }

    @Override
    public String caller() {
        return caller;
    }

    @Override
    public ExampleRequest path(String name, Object value) {
        Assert.isTrue(
                endpoint.path().gaps().stream().anyMatch(gap -> gap.name().equals(name)),
                () -> endpoint.name() + " has no path value named \"" + name + "\"");
        pathValues.put(name, value.toString());
        return this;
    }

    @Override
    public ExampleRequest query(String name, Object value) {
        query.add(name, value.toString());
        return this;
    }

    @Override
    public ExampleRequest header(String name, String value) {
        Assert.isTrue(
                !name.equalsIgnoreCase(HttpHeaders.AUTHORIZATION),
                "An example cannot set Authorization: the cell's caller decides it");
        headers.add(name, value);
        return this;
    }

    @Override
    public ExampleRequest json(String json) {
        return body(MediaType.APPLICATION_JSON_VALUE, json);
    }

    @Override
    public ExampleRequest body(String contentType, String body) {
        Assert.isTrue(parts.isEmpty(), "An example has either a body or parts");
        headers.set(HttpHeaders.CONTENT_TYPE, contentType);
        text = body;
        return this;
    }

    @Override
    public ExampleRequest part(String name, @Nullable String filename, byte[] content) {
        Assert.isNull(text, "An example has either a body or parts");
        headers.set(HttpHeaders.CONTENT_TYPE, PreparedRequest.MULTIPART);
        partNames.add(name);
        parts.add(new PreparedRequest.Part(name, filename, content));
        return this;
    }

    /** Returns the value that the example gave to a path variable or a query parameter. */
    public Optional<String> given(String name) {
        return Optional.ofNullable(pathValues.getOrDefault(name, query.getFirst(name)));
    }

    public boolean hasBody() {
        return text != null;
    }

    boolean hasPart(String name) {
        return partNames.contains(name);
    }

    /** Adds the values that the mapping insists on, where the example left them out. */
    void addFixedValues(Versioning versioning) {
        endpoint.conditions().all().stream()
                .filter(condition -> condition.value() != null)
                .forEach(condition -> satisfy(condition, versioning));
    }

    public PreparedRequest build(String baseUrl, Versioning versioning) {
        endpoint.conditions().all().forEach(condition -> satisfy(condition, versioning));
        StringJoiner pairs = new StringJoiner("&", "?", "").setEmptyValue("");
        query.forEach((name, values) -> values.forEach(value -> pairs.add(encode(name) + "=" + encode(value))));
        URI uri = URI.create(baseUrl + endpoint.path().expand(this::valueOf) + pairs);
        return new PreparedRequest(endpoint.method(), uri, headers, text, List.copyOf(parts));
    }

    private void satisfy(Condition condition, Versioning versioning) {
        String value = Objects.requireNonNullElse(condition.value(), "1");
        if (condition.kind() == Kind.QUERY) {
            query.putIfAbsent(condition.name(), List.of(value));
        } else if (condition.kind() == Kind.HEADER) {
            headers.putIfAbsent(condition.name(), List.of(concrete(condition.name(), value)));
        } else if (condition.kind() == Kind.VERSION) {
            String version = value.replace("+", "");
            pathValues.putIfAbsent("version", version);
            Optional.ofNullable(versioning.header()).ifPresent(name -> headers.putIfAbsent(name, List.of(version)));
            Optional.ofNullable(versioning.query()).ifPresent(name -> query.putIfAbsent(name, List.of(version)));
        }
    }

    /** A mapping may consume a range of types, and a request must name one. */
    private static String concrete(String header, String value) {
        return header.equalsIgnoreCase(HttpHeaders.CONTENT_TYPE)
                ? value.replace("*/*", MediaType.APPLICATION_JSON_VALUE).replace("*", "example")
                : value;
    }

    private String valueOf(Gap gap) {
        return Optional.ofNullable(pathValues.get(gap.name()))
                .or(() -> PathValues.simple(endpoint, gap))
                .orElseThrow(() -> new IllegalArgumentException(
                        "No simple value for {" + gap.name() + "} matches " + gap.regex()));
    }

    private static String encode(String text) {
        return UriUtils.encode(text, StandardCharsets.UTF_8);
    }
}
