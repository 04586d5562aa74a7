package dev.gatehouse.test.internal.matrix.values;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Tells which properties a class has: in JSON as the app's mapper reads it, and in a form as Spring binds it. */
public final class BodyTypes {
    private final @Nullable JacksonMapper mapper;
    private final Map<ResolvableType, List<Input>> known = new HashMap<>();

    private BodyTypes(@Nullable JacksonMapper mapper) {
        this.mapper = mapper;
    }

    /** Without Jackson, a class's fields are taken for its properties, as Gson and JSON-B do. */
    public static BodyTypes ofJson(ApplicationContext context) {
        return new BodyTypes(JacksonMapper.find(context).orElse(null));
    }

    public static BodyTypes ofForms() {
        return new BodyTypes(null);
    }

    /** Returns no properties for a type that is written as one value. */
    public List<Input> properties(Input object) {
        if (isSimple(object.rawType())) {
            return List.of();
        }
        List<Input> properties = known.get(object.type());
        if (properties == null) {
            properties = read(object.type());
            known.put(object.type(), properties);
        }
        return properties;
    }

    /** Returns the input as the mapper reads it: a class that wraps one value, such as an id, stands for that value. */
    public Input unwrapped(Input input) {
        return mapper == null || isSimple(input.rawType())
                ? input
                : mapper.delegateOf(input.rawType())
                        .map(type -> input.withType(ResolvableType.forType(type)))
                        .orElse(input);
    }

    public Object spelling(Enum<?> constant) {
        return mapper == null ? constant.name() : mapper.write(constant).orElse(constant.name());
    }

    /** The first subtype of a polymorphic class, and the property that selects it. */
    public record Subtype(Class<?> type, Map<String, Object> selector) {}

    public Optional<Subtype> subtype(Input object) {
        Class<?> declared = object.rawType();
        Constraints base = isSimple(declared) ? Constraints.NONE : Constraints.inherited(declared);
        if (!base.has("JsonTypeInfo")) {
            return Optional.empty();
        }
        Optional<Subtype> listed = base.nested("JsonSubTypes", "value")
                .flatMap(entry -> entry.values("Type", "value")
                        .map(type -> new Subtype((Class<?>) type, selector(base, entry, (Class<?>) type))))
                .filter(subtype -> declared.isAssignableFrom(subtype.type()))
                .findFirst();
        Class<?> unlisted = declared.isSealed() ? declared.getPermittedSubclasses()[0] : declared;
        return listed.or(() -> Optional.of(new Subtype(unlisted, selector(base, Constraints.NONE, unlisted))));
    }

    private static Map<String, Object> selector(Constraints base, Constraints listed, Class<?> type) {
        String use = base.texts("JsonTypeInfo", "use").findFirst().orElse("");
        if (!use.endsWith("NAME")) {
            return Map.of();
        }
        String name = Stream.concat(
                        listed.texts("Type", "name"),
                        Constraints.of(type.getAnnotations()).texts("JsonTypeName", "value"))
                .findFirst()
                .orElse(use.equals("NAME") ? type.getName().replaceFirst(".*\\.", "") : type.getSimpleName());
        return Map.of(base.texts("JsonTypeInfo", "property").findFirst().orElse("@type"), name);
    }

    private static boolean isSimple(Class<?> type) {
        return type.isEnum() || type.isArray() || type.getName().startsWith("java.");
    }

    private List<Input> read(ResolvableType owner) {
        List<Field> fields = new ArrayList<>();
        ReflectionUtils.doWithFields(
                owner.toClass(),
                fields::add,
                field -> !Modifier.isStatic(field.getModifiers())
                        && !Modifier.isTransient(field.getModifiers())
                        && !field.isSynthetic());
        List<Input> properties = new ArrayList<>();
        if (mapper == null) {
            fields.forEach(field -> properties.add(property(owner, fromField(field))));
            return properties;
        }
        mapper.properties(owner.toClass()).forEach(found -> properties.add(property(owner, found)));
        for (Field field : fields) {
            Constraints annotations = Constraints.of(field.getAnnotations());
            if (annotations.has("JsonUnwrapped") && field.getType() != owner.toClass()) {
                String prefix = annotations.texts("JsonUnwrapped", "prefix").collect(Collectors.joining());
                properties.removeIf(property -> property.javaName().equals(field.getName()));
                ResolvableType inner = ResolvableType.forField(field, owner);
                mapper.properties(field.getType())
                        .forEach(found -> properties.add(property(inner, found.withPrefix(prefix))));
            }
        }
        return properties;
    }

    private static DeclaredProperty fromField(Field field) {
        Constraints annotations = Constraints.of(field.getAnnotations());
        String name = Stream.of("SerializedName", "JsonbProperty", "SerialName", "BindParam")
                .flatMap(annotation -> annotations.texts(annotation, "value"))
                .findFirst()
                .orElse(field.getName());
        boolean needed = field.getType().isPrimitive() && Modifier.isFinal(field.getModifiers());
        return new DeclaredProperty(
                name, field.getName(), field.getGenericType(), field.getDeclaringClass(), List.of(), needed);
    }

    /** A constraint may stand on the field or the getter, whichever member the mapper sets. */
    private static Input property(ResolvableType owner, DeclaredProperty declared) {
        Field field = ReflectionUtils.findField(owner.toClass(), declared.javaName());
        String capitalized = StringUtils.capitalize(declared.javaName());
        Stream<AnnotatedElement> members = Stream.concat(
                Stream.ofNullable(field),
                Stream.of("get" + capitalized, "is" + capitalized, declared.javaName())
                        .flatMap(name -> Stream.ofNullable(ReflectionUtils.findMethod(owner.toClass(), name))));
        Constraints constraints = Constraints.of(Stream.concat(
                        declared.annotations().stream(), members.flatMap(member -> Stream.of(member.getAnnotations())))
                .distinct()
                .toArray(Annotation[]::new));
        Constraints ofItems = field != null && field.getAnnotatedType() instanceof AnnotatedParameterizedType generic
                ? Constraints.of(generic.getAnnotatedActualTypeArguments()[0].getAnnotations())
                : Constraints.NONE;
        ResolvableType type = ResolvableType.forType(declared.type(), owner.as(declared.declaringClass()));
        return new Input(
                declared.name(),
                declared.javaName(),
                type,
                constraints,
                ofItems,
                declared.required() || constraints.demandsValue(),
                null);
    }
}
