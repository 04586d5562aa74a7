package dev.gatehouse.test.internal.matrix.values;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;

/**
 * The mapper with which the app reads request bodies. Asking its deserializers gives the names that naming strategies,
 * mix-ins, builders and modules lead to. Calls go by reflection, so that one class serves Jackson 2 and 3, and the kit
 * brings neither: a mapper on the class path would change which one Boot picks.
 */
final class JacksonMapper {
    private final Object mapper;

    JacksonMapper(Object mapper) {
        this.mapper = mapper;
    }

    /** Takes the mapper of the first converter or decoder that reads plain JSON. */
    static Optional<JacksonMapper> find(ApplicationContext context) {
        String adapter = "requestMappingHandlerAdapter";
        if (!context.containsBean(adapter)) {
            return Optional.empty();
        }
        return call(context.getBean(adapter), "getMessageConverters")
                .or(() -> call(context.getBean(adapter), "getMessageReaders"))
                .stream()
                .flatMap(readers -> ((List<?>) readers).stream())
                .filter(JacksonMapper::readsAnyJson)
                .map(reader -> call(reader, "getDecoder").orElse(reader))
                .flatMap(reader -> call(reader, "getMapper").or(() -> call(reader, "getObjectMapper")).stream())
                .findFirst()
                .map(JacksonMapper::new);
    }

    List<DeclaredProperty> properties(Class<?> type) {
        List<DeclaredProperty> properties = new ArrayList<>();
        deserializer(type)
                .flatMap(deserializer -> call(deserializer, "properties"))
                .ifPresent(found -> ((Iterator<?>) found)
                        .forEachRemaining(property -> describe(property).ifPresent(properties::add)));
        return properties;
    }

    /** Returns the type of the one value from which the mapper makes this class, if it reads no object for it. */
    Optional<Type> delegateOf(Class<?> type) {
        Object maker = deserializer(type)
                .flatMap(deserializer -> call(deserializer, "getValueInstantiator"))
                .orElse(null);
        if (maker == null) {
            return Optional.empty();
        }
        boolean readsObject = is(maker, "canCreateFromObjectWith") || is(maker, "canCreateUsingDefault");
        if (is(maker, "canCreateUsingDelegate") || (!readsObject && is(maker, "canCreateUsingArrayDelegate"))) {
            return call(maker, "getDelegateCreator")
                    .or(() -> call(maker, "getArrayDelegateCreator"))
                    .flatMap(creator -> call(creator, "getMember"))
                    .map(creator -> ((Executable) creator).getGenericParameterTypes()[0]);
        }
        if (readsObject) {
            return Optional.empty();
        }
        if (is(maker, "canCreateFromString")) {
            return Optional.of(String.class);
        }
        return is(maker, "canCreateFromLong") || is(maker, "canCreateFromInt")
                ? Optional.of(Long.class)
                : Optional.empty();
    }

    Optional<Object> write(Object value) {
        return call(mapper, "writeValueAsString", value)
                .flatMap(json -> JsonTree.parse(json.toString()))
                .filter(JsonTree::isScalar);
    }

    private static boolean readsAnyJson(Object reader) {
        return call(reader, "canRead", Object.class, MediaType.APPLICATION_JSON)
                .or(() -> call(reader, "canRead", ResolvableType.forClass(Map.class), MediaType.APPLICATION_JSON))
                .equals(Optional.of(true));
    }

    private Optional<Object> deserializer(Class<?> type) {
        Optional<Object> context = call(mapper, "_deserializationContext")
                .or(() -> call(mapper, "getDeserializationContext")
                        .flatMap(blueprint -> call(mapper, "getDeserializationConfig")
                                .flatMap(config -> call(blueprint, "createDummyInstance", config))));
        return call(mapper, "constructType", type)
                .flatMap(javaType ->
                        context.flatMap(found -> call(found, "findNonContextualValueDeserializer", javaType)));
    }

    private static Optional<DeclaredProperty> describe(Object property) {
        String name = call(property, "getName").orElse("").toString();
        boolean required = is(property, "isRequired");
        Optional<Object> annotated = call(property, "getMember");
        Object member = annotated.flatMap(found -> call(found, "getMember")).orElse(null);
        if (is(property, "isIgnorable")) {
            return Optional.empty();
        }
        if (member instanceof Field field) {
            return Optional.of(new DeclaredProperty(
                    name, field.getName(), field.getGenericType(), field.getDeclaringClass(), List.of(), required));
        }
        if (!(member instanceof Executable setter) || setter.getParameterCount() == 0) {
            return Optional.empty();
        }
        Optional<Object> index = annotated.flatMap(found -> call(found, "getIndex"));
        Parameter parameter = setter.getParameters()[(int) index.orElse(0)];
        String javaName = index.isEmpty()
                ? StringUtils.uncapitalize(setter.getName().replaceFirst("^(set|with)(?=\\p{Lu})", ""))
                : parameter.isNamePresent() ? parameter.getName() : name;
        return Optional.of(new DeclaredProperty(
                name,
                javaName,
                parameter.getParameterizedType(),
                setter.getDeclaringClass(),
                List.of(index.isEmpty() ? setter.getAnnotations() : parameter.getAnnotations()),
                // Jackson 3 refuses to make up a constructor's primitive.
                required || (index.isPresent() && parameter.getType().isPrimitive())));
    }

    private static boolean is(Object target, String method) {
        return call(target, method).equals(Optional.of(true));
    }

    /** Returns nothing if this Jackson lacks the method, or cannot handle the class. The request then shows why. */
    private static Optional<Object> call(Object target, String name, Object... arguments) {
        for (Method method : target.getClass().getMethods()) {
            Class<?>[] types = method.getParameterTypes();
            if (method.getName().equals(name)
                    && types.length == arguments.length
                    && IntStream.range(0, types.length).allMatch(index -> types[index].isInstance(arguments[index]))) {
                try {
                    method.trySetAccessible();
                    return Optional.ofNullable(method.invoke(target, arguments));
                } catch (ReflectiveOperationException unsupported) {
                    return Optional.empty();
                }
            }
        }
        return Optional.empty();
    }
}
