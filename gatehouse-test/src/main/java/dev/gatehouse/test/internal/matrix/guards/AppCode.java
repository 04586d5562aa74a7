package dev.gatehouse.test.internal.matrix.guards;

import java.security.CodeSource;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Component;

/** Tells the app's own classes from those of its libraries, whose code is not followed. */
final class AppCode {
    private final List<AppBean> beans;
    private final Map<Class<?>, String> locations = new HashMap<>();
    private final Map<String, Boolean> jarsWithComponents = new HashMap<>();

    AppCode(List<AppBean> beans) {
        this.beans = beans;
    }

    /**
     * The app's code lies in a build folder, or in a jar under the caller's own packages. Two shared package names may
     * be only a foundation's, so such a jar must also hold a Spring component.
     */
    boolean holds(Class<?> type, Class<?> caller) {
        if (isInFolder(type)) {
            return true;
        }
        int shared = isSpring(type) || type.getClassLoader() == null ? 0 : sharedPackages(type, caller);
        return shared > 2
                || (shared > 0 && type.getPackageName().equals(caller.getPackageName()))
                || (shared == 2 && (location(type).equals(location(caller)) || hasComponents(location(type))));
    }

    boolean isSpring(Class<?> type) {
        return type.getName().startsWith("org.springframework.") && !isInFolder(type);
    }

    boolean isInFolder(Class<?> type) {
        String location = location(type);
        return location.startsWith("file:") && location.endsWith("/");
    }

    private boolean hasComponents(String jar) {
        return jarsWithComponents.computeIfAbsent(
                jar,
                key -> beans.stream()
                        .filter(bean -> location(bean.type()).equals(jar))
                        .anyMatch(bean -> bean.proxy() != null
                                || AnnotatedElementUtils.hasAnnotation(bean.type(), Component.class)));
    }

    private String location(Class<?> type) {
        return locations.computeIfAbsent(type, key -> {
            CodeSource source = type.getProtectionDomain().getCodeSource();
            return source == null ? "" : String.valueOf(source.getLocation());
        });
    }

    private static int sharedPackages(Class<?> one, Class<?> other) {
        String[] names = one.getPackageName().split("\\.", -1);
        int mismatch = Arrays.mismatch(names, other.getPackageName().split("\\.", -1));
        return mismatch < 0 ? names.length : mismatch;
    }
}
