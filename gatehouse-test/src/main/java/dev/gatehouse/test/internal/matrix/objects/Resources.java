package dev.gatehouse.test.internal.matrix.objects;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.request.HandlerInput;
import dev.gatehouse.test.internal.matrix.request.HandlerInput.Place;
import dev.gatehouse.test.internal.matrix.request.OwnNames;
import dev.gatehouse.test.internal.matrix.request.RequestBuilder;
import dev.gatehouse.test.internal.matrix.values.Input;
import dev.gatehouse.test.internal.matrix.values.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.util.StringUtils;

/**
 * Reads the kinds of object off the app's paths. It takes {@code POST /orders} to make what {@code /orders/{id}},
 * {@code /admin/orders/{id}} and a parameter {@code orderId} refer to. A wrong reading costs a request that fails, and
 * never decides a cell.
 */
public final class Resources {
    private static final Pattern CREATING = Pattern.compile("create|new|add|save|upload");
    private static final Pattern SEARCHING = Pattern.compile("(search|query|find|filter|lookup).*|list");
    private static final String GAP = "{}";

    /** A parameter that names an object. */
    record Slot(HandlerInput parameter, Resource resource) {}

    private final Map<String, Resource> byPath = new LinkedHashMap<>();
    private final Map<String, List<Resource>> byNoun = new HashMap<>();
    private final Map<String, Resource> keyNames = new HashMap<>();
    private final Map<String, Resource> withoutCreator = new HashMap<>();
    private final Map<String, List<AppEndpoint>> reads = new HashMap<>();
    private final Map<String, List<Slot>> slots = new HashMap<>();
    private final Map<String, Resource> byItemPath = new HashMap<>();

    /** Takes only the endpoints that the matrix may call. */
    public Resources(List<AppEndpoint> endpoints, RequestBuilder builder) {
        List<AppEndpoint> own = endpoints.stream()
                .filter(endpoint -> !endpoint.handler().isActuator())
                .toList();
        own.stream()
                .filter(endpoint ->
                        endpoint.method().equals("GET") && !endpoint.handler().returnsStream())
                .forEach(endpoint -> reads.computeIfAbsent(key(segments(endpoint)), key -> new ArrayList<>())
                        .add(endpoint));
        own.stream().filter(endpoint -> endpoint.method().equals("POST")).forEach(this::addCreator);
        addKeyNames(builder);
        own.forEach(endpoint -> slots.put(endpoint.name(), readSlots(endpoint, builder.inputs(endpoint))));
    }

    /** Whether an endpoint only reads: a safe method, or a search that takes its terms in a body. */
    public static boolean onlyReads(AppEndpoint endpoint) {
        return Set.of("GET", "HEAD", "OPTIONS").contains(endpoint.method())
                || (endpoint.method().equals("POST")
                        && SEARCHING
                                .matcher(Input.fold(last(segments(endpoint))))
                                .matches());
    }

    /** Returns every kind that an endpoint makes. */
    Collection<Resource> creatable() {
        return byPath.values().stream()
                .filter(resource -> !resource.lists.isEmpty()
                        || !resource.readers.isEmpty()
                        || resource.toString().endsWith("s"))
                .toList();
    }

    List<Slot> slots(AppEndpoint endpoint) {
        return slots.getOrDefault(endpoint.name(), List.of());
    }

    /** Returns the kinds that an endpoint's parameters name, outermost first. */
    public List<Resource> named(AppEndpoint endpoint) {
        List<Resource> named =
                new ArrayList<>(slots(endpoint).stream().map(Slot::resource).toList());
        // A change that is sent to the collection names its object in the body.
        if (endpoint.method().matches("PUT|PATCH")) {
            Optional.ofNullable(byPath.get(key(segments(endpoint)))).ifPresent(named::add);
        }
        return named;
    }

    /** Returns the kind that a path such as {@code /admin/orders} or {@code /orders/search} lists. */
    public Optional<Resource> listedBy(AppEndpoint endpoint) {
        List<String> path = segments(endpoint);
        Resource exact = byPath.get(key(path));
        if (exact != null) {
            return Optional.of(exact);
        }
        int lastObject = slots(endpoint).stream()
                .mapToInt(slot -> path.indexOf("{" + slot.parameter().name() + "}"))
                .max()
                .orElse(-1);
        return IntStream.iterate(path.size() - 1, index -> index > lastObject, index -> index - 1)
                .mapToObj(path::get)
                .filter(segment -> !isGap(segment))
                .flatMap(segment -> ofNoun(Resource.singular(segment), endpoint).stream())
                .findFirst();
    }

    /** Returns the kind that the last variable of a path such as {@code /invoices/{id}} names. */
    Optional<Resource> ofItemPath(String path) {
        return Optional.ofNullable(byItemPath.get(key(segments(path))));
    }

    /** Returns the {@code GET} endpoints on an endpoint's own path. */
    public List<AppEndpoint> readsAt(AppEndpoint endpoint) {
        return reads.getOrDefault(key(segments(endpoint)), List.of());
    }

    /** Returns the kind that a phrase names, whole or by its end: {@code billingaddress} is an address. */
    Optional<Resource> ofPhrase(String phrase, boolean whole, AppEndpoint near) {
        String noun = Resource.singular(phrase);
        return IntStream.range(0, whole ? 1 : Math.max(1, noun.length() - 2))
                .mapToObj(start -> ofNoun(noun.substring(start), near))
                .flatMap(Optional::stream)
                .findFirst()
                .or(() -> Optional.ofNullable(whole ? null : keyNames.get(noun)));
    }

    /** Returns the nouns of a path, innermost first. */
    static List<String> nouns(AppEndpoint endpoint) {
        List<String> nouns = new ArrayList<>();
        segments(endpoint).stream()
                .filter(segment -> !isGap(segment))
                .forEach(segment -> nouns.add(
                        0, Input.fold(segment).replaceFirst("ies$", "y").replaceFirst("s$", "")));
        return nouns;
    }

    private Optional<Resource> ofNoun(String noun, AppEndpoint near) {
        String path = near.path().plain();
        return byNoun.getOrDefault(noun, List.of()).stream()
                .min(Comparator.comparing((Resource resource) -> resource.creator == null)
                        .thenComparing(resource -> resource.creator == null
                                ? 0
                                : resource.creator.path().gaps().size())
                        .thenComparing(resource -> resource.creator == null
                                ? 0
                                : -Arrays.mismatch(
                                        (path + " ").toCharArray(),
                                        resource.creator.path().plain().toCharArray())));
    }

    private void addCreator(AppEndpoint endpoint) {
        List<String> path = segments(endpoint);
        List<String> collection = CREATING.matcher(last(path)).matches() ? path.subList(0, path.size() - 1) : path;
        if (!collection.isEmpty() && !isGap(last(collection)) && !onlyReads(endpoint)) {
            byPath.computeIfAbsent(key(collection), key -> register(new Resource(last(collection), endpoint), key));
        }
    }

    /** A kind whose body alone has a text such as {@code serialId}, which names no other kind, goes by that name too. */
    private void addKeyNames(RequestBuilder builder) {
        Map<String, List<Resource>> byKeyName = new HashMap<>();
        for (Resource resource : byPath.values()) {
            builder.namedInputs(Objects.requireNonNull(resource.creator)).stream()
                    .filter(input ->
                            input.is(String.class) && input.lastWord().equals("id") && !OwnNames.namesUser(input))
                    .map(input -> Resource.singular(input.foldedName().replaceFirst("id$", "")))
                    .filter(noun -> !noun.isEmpty() && !noun.equals("tenant"))
                    .forEach(noun -> byKeyName
                            .computeIfAbsent(noun, any -> new ArrayList<>())
                            .add(resource));
        }
        byKeyName.forEach((noun, kinds) -> {
            if (kinds.size() == 1) {
                keyNames.put(noun, kinds.get(0));
            }
        });
    }

    private Resource register(Resource resource, String collection) {
        resource.lists.addAll(reads.getOrDefault(collection, List.of()));
        byNoun.computeIfAbsent(resource.noun, noun -> new ArrayList<>()).add(resource);
        return resource;
    }

    private List<Slot> readSlots(AppEndpoint endpoint, List<HandlerInput> inputs) {
        List<String> path = segments(endpoint);
        List<Slot> found = new ArrayList<>();
        for (HandlerInput each : inputs) {
            Input input = each.input();
            String noun = Resource.singular(input.foldedName().replaceFirst("(uuid|id|key|code|slug)$", ""));
            int index = path.indexOf("{" + each.name() + "}");
            if (input.convert(Words.uuid("")).or(() -> input.convert(1)).isEmpty()) {
                continue;
            }
            if (each.place() == Place.PATH && index >= 0) {
                inPath(endpoint, path.subList(0, index), input, noun).ifPresent(resource -> {
                    found.add(new Slot(each, resource));
                    byItemPath.putIfAbsent(key(path.subList(0, index + 1)), resource);
                    if (index == path.size() - 1 && endpoint.method().equals("GET")) {
                        resource.readers.add(endpoint);
                    }
                });
            } else if (each.place() == Place.QUERY
                    && input.required()
                    && input.lastWord().equals("id")) {
                (noun.isEmpty() ? listedBy(endpoint) : ofNoun(noun, endpoint))
                        .filter(resource -> !endpoint.equals(resource.creator))
                        .ifPresent(resource -> found.add(new Slot(each, resource)));
            }
        }
        return found;
    }

    private Optional<Resource> inPath(AppEndpoint endpoint, List<String> before, Input input, String noun) {
        String collection = last(before);
        Optional<Resource> known = Optional.ofNullable(byPath.get(key(before)))
                .or(() -> ofNoun(noun, endpoint).filter(resource -> resource.creator != null))
                .or(() -> ofNoun(Resource.singular(collection), endpoint).filter(resource -> resource.creator != null));
        boolean looksLikeCollection = !collection.isEmpty()
                && !isGap(collection)
                && (collection.endsWith("s") || input.lastWord().equals("id"));
        if (known.isPresent() || !looksLikeCollection) {
            return known;
        }
        String identity = key(before).contains(GAP) ? key(before) : Resource.singular(collection);
        return Optional.of(
                withoutCreator.computeIfAbsent(identity, key -> register(new Resource(collection, null), key(before))));
    }

    private static List<String> segments(AppEndpoint endpoint) {
        return segments(endpoint.path().plain());
    }

    private static List<String> segments(String path) {
        return List.of(StringUtils.tokenizeToStringArray(path, "/"));
    }

    private static String key(List<String> segments) {
        return segments.stream().map(segment -> isGap(segment) ? GAP : segment).collect(Collectors.joining("/"));
    }

    private static boolean isGap(String segment) {
        return segment.contains("{") || segment.contains("*");
    }

    private static String last(List<String> segments) {
        return segments.isEmpty() ? "" : segments.get(segments.size() - 1);
    }
}
