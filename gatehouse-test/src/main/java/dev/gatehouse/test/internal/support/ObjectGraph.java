package dev.gatehouse.test.internal.support;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The objects that some objects hold in their fields, however deep. It is how the kit finds a decoder that the app has
 * wrapped in a lambda. It only reads, and enters only the app's own classes and those of the security libraries.
 */
public final class ObjectGraph {
    static final int MAX_OBJECTS = 20_000;

    private static final List<String> ENTERED_LIBRARIES = List.of(
            "org.springframework.security.",
            "org.springframework.util.function.",
            "org.springframework.boot.security.",
            "org.springframework.boot.autoconfigure.security.",
            "com.nimbusds.",
            "reactor.core.publisher.",
            "reactor.util.function.",
            "kotlin.",
            "dev.gatehouse.test.internal.authentication.");
    private static final Pattern LIBRARY =
            Pattern.compile("(java|javax|jdk|sun|com\\.sun|jakarta|kotlin|kotlinx|reactor"
                    + "|org\\.(springframework|hibernate|apache|slf4j|mockito|eclipse|h2|junit)|com\\.(nimbusds|zaxxer|fasterxml|mongodb)"
                    + "|io\\.(micrometer|netty|lettuce|r2dbc|opentelemetry)|ch\\.qos|tools\\.jackson|net\\.bytebuddy|okhttp3"
                    + "|dev\\.gatehouse\\.(core|spring|issuer|test\\.internal))\\..*");

    private final List<Object> objects = new ArrayList<>();
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    private ObjectGraph() {}

    public static ObjectGraph from(Collection<?> roots) {
        return from(roots, object -> false);
    }

    /** Lists the objects that the predicate picks, but does not look into them. */
    public static ObjectGraph from(Collection<?> roots, Predicate<Object> isLeaf) {
        ObjectGraph graph = new ObjectGraph();
        roots.forEach(graph::add);
        for (int next = 0; next < graph.objects.size(); next++) {
            Object object = graph.objects.get(next);
            if (!isLeaf.test(object)) {
                graph.enter(object);
            }
        }
        return graph;
    }

    public static boolean isAppClass(Class<?> type) {
        return !type.isArray() && !LIBRARY.matcher(type.getName()).matches();
    }

    /** Returns the roots first, and then the nearer objects before the farther. */
    public List<Object> objects() {
        return objects;
    }

    public <T> Stream<T> all(Class<T> type) {
        return objects.stream().filter(type::isInstance).map(type::cast);
    }

    /** Returns the strings and addresses. They may be secrets, so none may be shown unless it is known not to be. */
    public List<String> texts() {
        return objects.stream()
                .filter(object -> object instanceof String || object instanceof URI || object instanceof URL)
                .map(Object::toString)
                .distinct()
                .toList();
    }

    private void add(@Nullable Object object) {
        if (object != null && objects.size() < MAX_OBJECTS && seen.add(object)) {
            objects.add(object);
        }
    }

    private void enter(Object object) {
        try {
            if (object instanceof Object[] array) {
                Stream.of(array).forEach(this::add);
            } else if (object.getClass().getName().startsWith("java.util.")) {
                enterContainer(object);
            } else if (AopUtils.isAopProxy(object)) {
                add(AopProxyUtils.getSingletonTarget(object));
            } else {
                enterFields(object);
            }
        } catch (RuntimeException | LinkageError unreadable) {
            // A map that another thread changes, or a field whose class is missing, must not fail the app's tests.
            LogFactory.getLog(ObjectGraph.class).debug("Cannot look into a " + object.getClass(), unreadable);
        }
    }

    /** The JDK's fields are closed, so its containers are read through their methods. */
    private void enterContainer(Object object) {
        if (object instanceof Collection<?> members) {
            members.stream().limit(MAX_OBJECTS).forEach(this::add);
        } else if (object instanceof Map<?, ?> map) {
            map.entrySet().stream().limit(MAX_OBJECTS).forEach(entry -> {
                add(entry.getKey());
                add(entry.getValue());
            });
        } else if (object instanceof Optional<?> optional) {
            optional.ifPresent(this::add);
        } else if (object instanceof AtomicReference<?> reference) {
            add(reference.get());
        }
    }

    private void enterFields(Object object) {
        for (Class<?> type = object.getClass(); type != null && isEntered(type); type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())
                        && !field.getType().isPrimitive()
                        && field.trySetAccessible()) {
                    add(ReflectionUtils.getField(field, object));
                }
            }
        }
    }

    private static boolean isEntered(Class<?> type) {
        return ENTERED_LIBRARIES.stream().anyMatch(type.getName()::startsWith) || isAppClass(type);
    }
}
