package dev.gatehouse.test.internal.matrix.guards;

import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.util.ReflectionUtils;

/** The objects that a call can go to: the app's beans, and what has really been put into their fields. */
final class AppObjects {
    /** A field that holds more is data, not a list of collaborators. */
    private static final int MOST_ELEMENTS = 1_000;

    private final List<AppBean> beans;
    private final IdentityHashMap<Object, AppBean> byInstance = new IdentityHashMap<>();
    private final Map<Class<?>, List<AppBean>> beansByType = new HashMap<>();
    private final Map<Class<?>, AppBean> anyOfClass = new HashMap<>();

    AppObjects(List<AppBean> beans) {
        this.beans = beans;
        for (AppBean bean : beans) {
            Optional.ofNullable(bean.exposed()).ifPresent(exposed -> byInstance.putIfAbsent(exposed, bean));
        }
    }

    List<AppBean> beans() {
        return beans;
    }

    List<AppBean> beansOf(Class<?> type) {
        return beansByType.computeIfAbsent(
                type, key -> beans.stream().filter(bean -> bean.isA(type)).toList());
    }

    /** Stands for an object of this class that is no bean. */
    AppBean anyOf(Class<?> type) {
        return anyOfClass.computeIfAbsent(type, key -> AppBean.ofType("", type));
    }

    /** Returns what a field holds, unless that is unset, unreadable, or a proxy that picks its target later. */
    Optional<AppBean> injected(AppBean holder, Field field) {
        Object target = holder.target();
        if (!field.getDeclaringClass().isInstance(target) || !field.trySetAccessible()) {
            return Optional.empty();
        }
        return Optional.ofNullable(ReflectionUtils.getField(field, target))
                .map(value -> byInstance.computeIfAbsent(value, key -> AppBean.of("", value)))
                .filter(AppObjects::isFixed);
    }

    /** Returns what is in one of the JDK's containers. */
    List<AppBean> elementsOf(AppBean container) {
        Object held = container.exposed();
        if (held == null
                || (held.getClass().getClassLoader() != null && !held.getClass().isArray())) {
            return List.of();
        }
        Object elements = held instanceof Map<?, ?> map ? map.values() : held;
        Object[] all = elements instanceof Collection<?> collection
                ? collection.toArray()
                : elements instanceof Optional<?> one
                        ? one.stream().toArray()
                        : elements instanceof Object[] array ? array : new Object[0];
        return Stream.of(all)
                .limit(MOST_ELEMENTS)
                .filter(Objects::nonNull)
                .map(element -> byInstance.containsKey(element) ? byInstance.get(element) : anyOf(element.getClass()))
                .distinct()
                .toList();
    }

    /** A lazy or scoped proxy, or one of the app's own making, hides which bean a call reaches. */
    private static boolean isFixed(AppBean value) {
        Object target = value.target();
        return target != null && (value.isBean() || !Proxy.isProxyClass(target.getClass()));
    }
}
