package dev.gatehouse.spring.internal.autoconfigure;

import dev.gatehouse.spring.internal.config.ConfigurationMistake;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.security.access.annotation.Secured;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reactive method security ignores {@code @Secured} and JSR-250, which would leave their methods open. */
final class IgnoredAnnotations {
    private static final List<String> IGNORED = List.of(
            Secured.class.getName(), "jakarta.annotation.security.RolesAllowed", "jakarta.annotation.security.DenyAll");

    private IgnoredAnnotations() {}

    static void refuseAnyIn(ListableBeanFactory beans) {
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> type = beans.getType(name, false);
            if (type != null && !type.getName().startsWith("org.springframework.")) {
                Class<?> written = ClassUtils.getUserClass(type);
                refuse(written, written.getName());
                ReflectionUtils.doWithMethods(
                        written,
                        method -> refuse(method, written.getName() + "." + method.getName()),
                        ReflectionUtils.USER_DECLARED_METHODS);
            }
        }
    }

    private static void refuse(AnnotatedElement element, String where) {
        MergedAnnotations annotations =
                MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY);
        for (String annotation : IGNORED) {
            if (annotations.isPresent(annotation)) {
                throw new ConfigurationMistake(
                        where + " has @" + ClassUtils.getShortName(annotation)
                                + ", which reactive method security ignores.",
                        "Use @PreAuthorize.");
            }
        }
    }
}
