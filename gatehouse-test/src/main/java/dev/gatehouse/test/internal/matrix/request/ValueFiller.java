package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.internal.matrix.request.Recipe.Detail;
import dev.gatehouse.test.internal.matrix.users.Actor;
import dev.gatehouse.test.internal.matrix.users.Users;
import dev.gatehouse.test.internal.matrix.values.BodyTypes;
import dev.gatehouse.test.internal.matrix.values.Constraints;
import dev.gatehouse.test.internal.matrix.values.Input;
import dev.gatehouse.test.internal.matrix.values.JsonTree;
import dev.gatehouse.test.internal.matrix.values.Scalars;
import dev.gatehouse.test.internal.matrix.values.TextValues;
import dev.gatehouse.test.internal.matrix.values.Words;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** Fills the inputs of one request with values, and remembers what it did. */
final class ValueFiller {
    private static final int DEEPEST = 5;
    private static final int MOST_ITEMS = 100;
    private static final Pattern VERSION =
            Pattern.compile("(lock|row|entity|expected|optlock)?(version|revision)|rev|etag");
    private static final Pattern OWNER =
            Pattern.compile("(user|owner|author|creator|customer)(id|sub)?|ownername|createdby");
    private static final Pattern TYPE_AFFIX =
            Pattern.compile("(dto|request|body|input|model|resource|entity|ref|reference|assignment|fields|view)+$");

    final Map<String, Input> inputs = new LinkedHashMap<>();
    final Map<String, Integer> sent = new LinkedHashMap<>();
    final Set<String> words = new LinkedHashSet<>();

    private final Recipe recipe;
    private final Referents referents;
    private final Actor sender;
    private final Users users;
    private final Words source;
    private final Deque<Class<?>> enclosing = new ArrayDeque<>();

    ValueFiller(Recipe recipe, Referents referents, Actor sender, Users users, Words source) {
        this.recipe = recipe;
        this.referents = referents;
        this.sender = sender;
        this.users = users;
        this.source = source;
    }

    /** Returns a parameter's value, or nothing if it is left out. An optional parameter is sent only as a last resort. */
    Optional<Object> parameter(Input input, BodyTypes types) {
        String path = "?" + input.name();
        inputs.put(path, input);
        boolean wanted = input.required() || recipe.insistsOn(path) || recipe.detail() == Detail.EVERYTHING;
        return wanted ? value(input, path, types) : Optional.empty();
    }

    /**
     * Returns a whole body.
     *
     * @param given the properties that the example has set
     */
    Object body(Input declared, BodyTypes types, Map<String, Object> given) {
        Input input = types.unwrapped(declared);
        if (input.isCollection()) {
            return List.of(body(input.item(), types, given));
        }
        if (input.is(Map.class) && input.fullExample() == null) {
            return given.isEmpty() && recipe.detail() == Detail.EVERYTHING ? Map.of(word(), word()) : given;
        }
        if (input.is(Map.class)
                || input.rawType() == Object.class
                || input.rawType().getSimpleName().endsWith("Node")) {
            return given.isEmpty() ? examples(input) : given;
        }
        if (types.properties(input).isEmpty() && types.subtype(input).isEmpty()) {
            inputs.put(input.name(), input);
            return value(input, input.name(), types).orElse(Map.of());
        }
        // A body with an id, sent to a path below some object, links another object to it.
        Optional<Referent> about = referents
                .changed()
                .or(() -> hasId(input, types) && referents.hasParent()
                        ? referents.find(linkPhrases(input), false, input.name())
                        : Optional.empty());
        return object(input, "", types, given, about.orElse(null));
    }

    String word() {
        String word = source.next(sender.name());
        words.add(word);
        return word;
    }

    private Map<String, Object> object(
            Input declared, String prefix, BodyTypes types, Map<String, Object> given, @Nullable Referent about) {
        Map<String, Object> object = new LinkedHashMap<>(given);
        Optional<BodyTypes.Subtype> subtype = types.subtype(declared).filter(any -> given.isEmpty());
        subtype.ifPresent(chosen -> object.putAll(chosen.selector()));
        Input input = subtype.map(chosen -> declared.withType(ResolvableType.forClass(chosen.type())))
                .orElse(declared);
        Map<String, Object> examples = JsonTree.members(input.fullExample());
        enclosing.push(input.rawType());
        for (Input each : types.properties(input)) {
            Input property = types.unwrapped(each.withExample(examples.get(each.name())));
            String path = prefix + property.name();
            if (!object.containsKey(property.name())) {
                inputs.put(path, property);
                Optional.ofNullable(prefix.isEmpty() ? referents.chosen().get(property.name()) : null)
                        .flatMap(property::convert)
                        .or(() -> repeated(property, about, !prefix.isEmpty()))
                        .or(() -> isWanted(property, path, types)
                                ? value(property, path, types).map(value -> changed(value, property, about))
                                : Optional.empty())
                        .ifPresent(value -> object.put(property.name(), value));
            }
        }
        enclosing.pop();
        return object;
    }

    /** Returns what a body must repeat of its object: the id, the key and the version, and in a reference the rest. */
    private static Optional<Object> repeated(Input property, @Nullable Referent about, boolean reference) {
        if (about == null) {
            return Optional.empty();
        }
        if (property.foldedName().equals("id")) {
            return about.id().flatMap(property::convert);
        }
        return about.field(property.name())
                .filter(value -> reference
                        ? property.required()
                        : VERSION.matcher(property.foldedName()).matches()
                                || value.toString().equals(about.key()));
    }

    /** A change that sets a number to what it is could not be seen to have happened. */
    private static Object changed(Object value, Input property, @Nullable Referent about) {
        boolean same = about != null
                && value instanceof BigDecimal number
                && about.field(property.name()).orElse(null) instanceof BigDecimal current
                && number.compareTo(current) == 0;
        return same && !property.lastWord().equals("id") ? Scalars.next((BigDecimal) value, property) : value;
    }

    private boolean isWanted(Input property, String path, BodyTypes types) {
        if (property.required() || recipe.insistsOn(path)) {
            return true;
        }
        if (property.constraints().isReadOnly() || enclosing.size() > 2) {
            return false;
        }
        if (property.foldedName().equals("id")) {
            return recipe.detail() == Detail.EVERYTHING && !property.is(Number.class);
        }
        boolean scalar = !property.isCollection()
                && !property.is(Map.class)
                && types.properties(property).isEmpty();
        return switch (recipe.detail()) {
            case REQUIRED -> false;
            case TEXTS -> property.is(String.class) || property.foldedName().matches("(is)?(private|draft)|visibility");
            case SCALARS -> scalar || property.example() != null;
            case EVERYTHING -> true;
        };
    }

    private Optional<Object> value(Input input, String path, BodyTypes types) {
        int choice = recipe.choice(path);
        Optional<Object> value = choose(input, path, choice, types);
        if (value.isEmpty() && input.required() && choice > 0) {
            choice = 0;
            value = choose(input, path, choice, types);
        }
        if (value.isPresent()) {
            sent.put(path, choice);
        }
        return value;
    }

    private Optional<Object> choose(Input input, String path, int choice, BodyTypes types) {
        if (HandlerInput.isFile(input)) {
            return Optional.of(new GeneratedFile(word(), input, choice));
        }
        if (input.isCollection()) {
            return items(input, path, choice, types);
        }
        if (input.is(Map.class)) {
            boolean filled = input.constraints().minSize() > 0;
            Input entry = Input.of(input.name(), input.type().asMap().getGeneric(1), Constraints.NONE, true);
            return filled
                    ? choose(entry, path, choice, types).map(value -> Map.of(word(), value))
                    : Optional.of(Map.of());
        }
        if (!types.properties(input).isEmpty() || types.subtype(input).isPresent()) {
            if (enclosing.size() >= DEEPEST
                    || (!input.required() && (choice > 0 || enclosing.contains(input.rawType())))) {
                return Optional.empty();
            }
            Optional<Referent> about = hasId(input, types)
                    ? referents.find(List.of(typePhrase(input), input.foldedName()), false, path)
                    : Optional.empty();
            return Optional.of(object(input, path + ".", types, Map.of(), about.orElse(null)));
        }
        List<Object> known = knownValues(input, path);
        return choice < known.size()
                ? Optional.of(known.get(choice))
                : Scalars.choose(input, choice - known.size(), word(), types::spelling);
    }

    /** A list that may be empty is empty at first, as an item that the matrix makes up may refer to nothing. */
    private Optional<Object> items(Input list, String path, int choice, BodyTypes types) {
        boolean filled = path.startsWith("?") || recipe.detail() == Detail.EVERYTHING || recipe.insistsOn(path);
        Input item = types.unwrapped(list.item());
        int count = Math.max(list.constraints().minSize(), filled && !enclosing.contains(item.rawType()) ? 1 : 0);
        return Optional.of(IntStream.range(0, Math.min(count, MOST_ITEMS))
                .mapToObj(index -> choose(item, path, types.properties(item).isEmpty() ? choice : 0, types))
                .flatMap(Optional::stream)
                .toList());
    }

    /** Returns the values that the app already knows for this input: ids of an object, the user's name or the tenant. */
    private List<Object> knownValues(Input input, String path) {
        if (!(input.is(String.class) || input.is(Number.class) || input.is(UUID.class))) {
            return List.of();
        }
        Actor named = referents.named();
        if (named.tenant() != null && users.namesTenant(input.name())) {
            return input.convert(named.tenant()).stream().toList();
        }
        String noun = input.foldedName().replaceFirst("(id|uuid|key|code|slug|sku)s?$", "");
        boolean isId = !noun.equals(input.foldedName());
        Stream<Object> ids = Stream.empty();
        if (!noun.isEmpty() && (isId || input.is(String.class))) {
            // The "type" of a product is a product type, if the app has those.
            List<String> phrases = Stream.concat(
                            referents.nouns().stream().limit(1).map(own -> own + noun), Stream.of(noun))
                    .toList();
            ids = referents.find(phrases, !isId, path).stream()
                    .flatMap(found -> found.idsFor(input, false).stream().limit(2));
        }
        Optional<Object> owner = named.nameFor(input)
                .filter(any -> OWNER.matcher(input.foldedName()).matches());
        return Stream.concat(ids, owner.stream()).toList();
    }

    private static Map<String, Object> examples(Input input) {
        Map<String, Object> example = JsonTree.members(input.fullExample());
        example.entrySet().removeIf(entry -> TextValues.namesHost(JsonTree.write(Map.ofEntries(entry))));
        return example;
    }

    private static boolean hasId(Input input, BodyTypes types) {
        return types.properties(input).stream()
                .anyMatch(property -> property.foldedName().equals("id"));
    }

    /** The class's name may go on after the kind that it links, as in {@code ProductPlacement}. */
    private static List<String> linkPhrases(Input input) {
        List<String> phrases =
                new ArrayList<>(List.of(typePhrase(input), input.foldedName().replaceFirst("ids?$", "")));
        String name = input.rawType().getSimpleName();
        for (int end = name.length() - 1; end > 0; end--) {
            if (Character.isUpperCase(name.charAt(end))) {
                phrases.add(Input.fold(name.substring(0, end)));
            }
        }
        return phrases;
    }

    private static String typePhrase(Input input) {
        return TYPE_AFFIX.matcher(Input.fold(input.rawType().getSimpleName())).replaceFirst("");
    }
}
