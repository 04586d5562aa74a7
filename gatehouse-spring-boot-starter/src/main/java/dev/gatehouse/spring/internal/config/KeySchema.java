package dev.gatehouse.spring.internal.config;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.util.ReflectionUtils;

/** Every key under {@code gatehouse.}, read from the property records so that it cannot drift from them. */
public final class KeySchema {
    static final String ANY_NAME = "<name>";
    static final String ANY_INDEX = "[]";
    static final String ANY_PATH = "<path>";

    private KeySchema() {}

    /** Returns the type of each key, such as {@code issuers.<name>.audiences} and {@code routes[].match}. */
    public static Map<String, Type> keys() {
        Map<String, Type> keys = new LinkedHashMap<>();
        collect("", GatehouseProperties.class, keys);
        return keys;
    }

    private static void collect(String key, Type type, Map<String, Type> keys) {
        if (type instanceof Class<?> group && group.isRecord()) {
            for (RecordComponent component : group.getRecordComponents()) {
                collect((key.isEmpty() ? "" : key + ".") + nameOf(component), component.getGenericType(), keys);
            }
        } else if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            Type element = arguments[arguments.length - 1];
            boolean ofGroups = holdsGroups(element);
            if (generic.getRawType().equals(Map.class)) {
                collect(key + "." + (ofGroups ? ANY_NAME : ANY_PATH), element, keys);
            } else if (ofGroups) {
                collect(key + ANY_INDEX, element, keys);
            } else {
                keys.put(key, List.class);
            }
        } else {
            keys.put(key, type);
        }
    }

    private static boolean holdsGroups(Type type) {
        return type instanceof ParameterizedType list
                ? holdsGroups(list.getActualTypeArguments()[0])
                : type instanceof Class<?> group && group.isRecord();
    }

    private static String nameOf(RecordComponent component) {
        Name renamed = requireNonNull(ReflectionUtils.findField(component.getDeclaringRecord(), component.getName()))
                .getAnnotation(Name.class);
        return renamed != null ? renamed.value() : DataObjectPropertyName.toDashedForm(component.getName());
    }
}
