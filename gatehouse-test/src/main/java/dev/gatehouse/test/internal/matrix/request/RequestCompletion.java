package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.PathTemplate.Gap;
import dev.gatehouse.test.internal.matrix.endpoints.PathValues;
import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.request.HandlerInput.Place;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.values.Constraints;
import dev.gatehouse.test.internal.matrix.values.Input;
import dev.gatehouse.test.internal.matrix.values.JsonTree;
import dev.gatehouse.test.internal.matrix.values.TextValues;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** Completes one request. A value comes from the example, else from an object, else from the user, else it is made up. */
final class RequestCompletion {
    private static final Set<String> METHODS_WITH_BODY = Set.of("POST", "PUT", "PATCH");

    private final RequestBuilder builder;
    private final AppEndpoint endpoint;
    private final ExampleRequest draft;
    private final Recipe recipe;
    private final Referents referents;
    private final ValueFiller filler;
    private final Map<String, Object> fields = new LinkedHashMap<>();
    private boolean namesUser;
    private boolean namesTenant;
    private boolean asksForBodyType;

    RequestCompletion(
            RequestBuilder builder,
            AppEndpoint endpoint,
            ExampleRequest draft,
            Recipe recipe,
            Referents referents,
            ValueFiller filler) {
        this.builder = builder;
        this.endpoint = endpoint;
        this.draft = draft;
        this.recipe = recipe;
        this.referents = referents;
        this.filler = filler;
    }

    BuiltRequest build(Actor sender, String baseUrl) {
        replaceOwnNames(builder.users.of(sender.column()));
        draft.addFixedValues(builder.versioning);
        List<HandlerInput> inputs = builder.inputs(endpoint);
        referents.chosen().forEach((name, value) -> choose(inputs, name, value));
        boolean multipart = !draft.parts.isEmpty()
                || inputs.stream().anyMatch(each -> each.place() == Place.FILE || each.place() == Place.PART)
                || String.valueOf(draft.headers.getFirst(HttpHeaders.CONTENT_TYPE))
                        .startsWith("multipart/");
        for (HandlerInput each : inputs) {
            switch (each.place()) {
                case PATH -> draft.pathValues.computeIfAbsent(each.name(), name -> pathValue(each));
                case QUERY -> addQuery(each);
                case HEADER, COOKIE -> addHeader(each);
                case BODY -> addBody(each.input());
                case PART, FILE -> addPart(each);
                case FORM -> addForm(each.input(), multipart);
            }
        }
        if (METHODS_WITH_BODY.contains(endpoint.method()) && draft.parts.isEmpty()) {
            addUndeclaredBody();
        }
        PreparedRequest request = draft.build(baseUrl, builder.versioning);
        String values = (fields + " " + draft.text).toLowerCase(Locale.ROOT);
        Set<String> words = filler.words.stream().filter(values::contains).collect(Collectors.toSet());
        return new BuiltRequest(
                request, filler.inputs, filler.sent, fields, words, namesUser, namesTenant, asksForBodyType);
    }

    /** Where the example gave the column's own name or tenant, the request takes that of the user whom it is about. */
    private void replaceOwnNames(Actor column) {
        Actor named = referents.named();
        UnaryOperator<String> replace = value -> {
            if (value.equals(column.tenant()) && named.tenant() != null) {
                namesTenant = true;
                return named.tenant();
            }
            for (Map.Entry<String, String> name : column.names().entrySet()) {
                if (name.getValue().equals(value) && column.isNamed(value)) {
                    namesUser = true;
                    return named.names().getOrDefault(name.getKey(), named.name());
                }
            }
            return value;
        };
        draft.pathValues.replaceAll((name, value) -> replace.apply(value));
        draft.query.replaceAll((name, values) -> values.stream().map(replace).toList());
        Map<String, String> headers = new HashMap<>();
        draft.headers.forEach(
                (name, values) -> headers.put(name, values.size() == 1 ? replace.apply(values.get(0)) : ""));
        headers.forEach((name, value) -> {
            if (!value.isEmpty()) {
                draft.headers.set(name, value);
            }
        });
    }

    private void choose(List<HandlerInput> inputs, String name, String value) {
        if (inputs.stream()
                .anyMatch(each -> each.place() == Place.PATH && each.name().equals(name))) {
            draft.pathValues.put(name, value);
        } else {
            draft.query.put(name, List.of(value));
        }
    }

    /** Returns the id of the object or the name of the user that a parameter stands for. */
    private Optional<Object> reference(HandlerInput each) {
        Optional<Object> id = referents
                .ofParameter(each.name())
                .flatMap(object -> object.idsFor(each.input(), true).stream().findFirst());
        if (id.isPresent() || !each.input().required()) {
            return id;
        }
        Actor named = referents.named();
        if (OwnNames.isTenant(endpoint, each, named, builder.users)) {
            namesTenant = true;
            return Optional.ofNullable(named.tenant());
        }
        Optional<Object> name = named.nameFor(each.input()).filter(any -> OwnNames.isUser(endpoint, each, named));
        namesUser |= name.isPresent();
        return name;
    }

    private String pathValue(HandlerInput each) {
        Gap gap = endpoint.path().gaps().stream()
                .filter(candidate -> candidate.name().equals(each.name()))
                .findFirst()
                .orElseThrow();
        String regex = gap.regex();
        Predicate<Object> fits = value -> regex == null || value.toString().matches(regex);
        // With no object at hand, 1 has the best chance of naming one that the test's data holds.
        boolean anId = each.input().lastWord().equals("id") || each.input().is(Number.class);
        boolean plain = anId
                && each.input().constraints().examples().findAny().isEmpty()
                && !each.input().constraints().has("Min", "Size", "Pattern");
        return reference(each)
                .filter(fits)
                .or(() -> plain || endpoint.handler().isActuator() || gap.name().startsWith("*")
                        ? Optional.empty()
                        : filler.parameter(each.input(), builder.forms)
                                .filter(JsonTree::isScalar)
                                .filter(fits))
                .map(value -> {
                    fields.put(each.name(), value);
                    return value.toString();
                })
                .or(() -> PathValues.simple(endpoint, gap))
                .or(() -> TextValues.matches(String.valueOf(regex), gap.name()).findFirst())
                .orElseThrow(() -> new IllegalArgumentException("No value for {" + gap.name() + "} matches " + regex));
    }

    private void addQuery(HandlerInput each) {
        if (!draft.query.containsKey(each.name())) {
            reference(each)
                    .or(() -> filler.parameter(asParameter(each), builder.forms))
                    .ifPresent(value -> {
                        fields.put(each.name(), value);
                        JsonTree.leaves(value).values().forEach(single -> draft.query(each.name(), single));
                    });
        }
    }

    /** Spring converts a parameter from one text, whatever its class. */
    private Input asParameter(HandlerInput each) {
        boolean converted = !builder.forms.properties(each.input()).isEmpty();
        return converted ? each.input().withType(ResolvableType.forClass(String.class)) : each.input();
    }

    private void addHeader(HandlerInput each) {
        boolean cookie = each.place() == Place.COOKIE;
        String header = cookie ? HttpHeaders.COOKIE : each.name();
        String present = draft.headers.getFirst(header);
        if ((present != null && (!cookie || present.contains(each.name() + "=")))
                || header.matches(
                        "(?i)authorization|host|content-.*|accept.*|connection|expect|upgrade|origin|x-forwarded-.*")) {
            return;
        }
        Optional<Object> etag = referents
                .changed()
                .filter(any -> header.equalsIgnoreCase(HttpHeaders.IF_MATCH))
                .flatMap(object -> Optional.<Object>ofNullable(object.etag()).or(() -> object.field("version")));
        etag.or(() -> reference(each))
                .or(() ->
                        each.input().required() ? filler.parameter(asParameter(each), builder.forms) : Optional.empty())
                .flatMap(value -> JsonTree.leaves(value).values().stream().findFirst())
                .ifPresent(value -> draft.headers.set(
                        header,
                        cookie
                                ? (present == null ? "" : present + "; ") + each.name() + "=" + value
                                : value.toString()));
    }

    /** An example's JSON object keeps all that it says, and gains the properties that the app insists on. */
    private void addBody(Input input) {
        Object given =
                draft.text == null ? Map.of() : JsonTree.parse(draft.text).orElse("");
        boolean extensible = given instanceof Map && !BodyWriter.isRaw(input) && !input.isCollection();
        if (!draft.parts.isEmpty() || (draft.text != null && !extensible)) {
            return;
        }
        Input readable = BodyWriter.isRaw(input) ? input.withType(ResolvableType.forClass(String.class)) : input;
        Object body = filler.body(readable, builder.json, JsonTree.members(given));
        fields.putAll(JsonTree.members(body instanceof List<?> items ? items.get(0) : body));
        if (draft.text == null || !body.equals(given)) {
            BodyWriter.writeBody(draft, input, body);
        }
    }

    /** A handler function declares no body. JSON that fits no class makes the app's mapper name the one it wanted. */
    private void addUndeclaredBody() {
        boolean function = endpoint.handler().method() == null;
        if (function && recipe.bodyType() != null) {
            addBody(Input.of("body", ResolvableType.forClass(recipe.bodyType()), Constraints.NONE, true));
        } else if (draft.text == null && (function || endpoint.handler().isActuator())) {
            asksForBodyType = function;
            String declared = draft.headers.getFirst(HttpHeaders.CONTENT_TYPE);
            draft.body(declared == null ? MediaType.APPLICATION_JSON_VALUE : declared, function ? "true" : "{}");
        }
    }

    private void addPart(HandlerInput each) {
        if (draft.text != null || draft.hasPart(each.name())) {
            return;
        }
        Input input = each.input();
        Optional<Object> value =
                each.place() == Place.PART && !builder.json.properties(input).isEmpty()
                        ? Optional.of(filler.body(input, builder.json, Map.of()))
                        : filler.parameter(each.place() == Place.FILE ? input.asRequired() : input, builder.json);
        value.ifPresent(part -> {
            fields.putAll(part instanceof Map ? JsonTree.members(part) : Map.of(each.name(), part));
            BodyWriter.writePart(draft, each.name(), part);
        });
    }

    private void addForm(Input input, boolean multipart) {
        if (builder.forms.properties(input).isEmpty()) {
            return;
        }
        Map<String, Object> form = JsonTree.leaves(filler.body(input, builder.forms, Map.of()));
        form.keySet().removeIf(name -> draft.query.containsKey(name) || draft.hasPart(name));
        fields.putAll(form);
        boolean hasOtherBody = builder.inputs(endpoint).stream().anyMatch(each -> each.place() == Place.BODY);
        if (hasOtherBody || !METHODS_WITH_BODY.contains(endpoint.method())) {
            form.forEach(draft::query);
        } else if (draft.text == null
                && (multipart || form.values().stream().anyMatch(GeneratedFile.class::isInstance))) {
            form.forEach((name, value) -> BodyWriter.writePart(draft, name, value));
        } else if (draft.text == null) {
            BodyWriter.writeForm(draft, form);
        }
    }
}
