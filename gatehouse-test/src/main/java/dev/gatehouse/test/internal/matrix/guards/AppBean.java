package dev.gatehouse.test.internal.matrix.guards;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.util.ClassUtils;

/**
 * A bean as method security sees it.
 *
 * @param exposed the class that callers see, which may be a proxy's
 * @param type the class that holds the code
 * @param proxy the proxy that applies method security, if the bean has been created and has one
 */
record AppBean(
        String name,
        Class<?> exposed,
        Class<?> type,
        @Nullable Advised proxy) {
    private static final String POST_AUTHORIZE = "org.springframework.security.access.prepost.PostAuthorize";
    private static final List<String> ANNOTATIONS = List.of(
            "org.springframework.security.access.prepost.PreAuthorize",
            POST_AUTHORIZE,
            "org.springframework.security.access.annotation.Secured",
            "jakarta.annotation.security.RolesAllowed",
            "jakarta.annotation.security.DenyAll");

    /** Lists the beans, and creates none that does not exist yet. */
    static List<AppBean> of(ConfigurableListableBeanFactory factory) {
        List<AppBean> beans = new ArrayList<>();
        for (String name : factory.getBeanDefinitionNames()) {
            if (factory.containsSingleton(name) && factory.isSingleton(name)) {
                Object bean = factory.getBean(name);
                beans.add(new AppBean(name, bean.getClass(), AopProxyUtils.ultimateTargetClass(bean), proxyOf(bean)));
            } else if (!factory.getBeanDefinition(name).isAbstract()) {
                Class<?> type = factory.getType(name, false);
                if (type != null) {
                    beans.add(new AppBean(name, type, ClassUtils.getUserClass(type), null));
                }
            }
        }
        return beans;
    }

    static AppBean unmanaged(Class<?> type) {
        return new AppBean("", type, type, null);
    }

    static boolean isSecurity(Advisor advisor) {
        return advisor.getAdvice().getClass().getName().startsWith("org.springframework.security.");
    }

    boolean isA(Class<?> wanted) {
        return wanted.isAssignableFrom(exposed) || wanted.isAssignableFrom(type);
    }

    Method implementationOf(Method called) {
        return AopUtils.getMostSpecificMethod(called, type);
    }

    /** An annotation counts even where no proxy is in sight, as on a lazy bean: its check is then never seen to pass. */
    Optional<Guard> guardOn(Method called) {
        Method method = implementationOf(called);
        int modifiers = method.getModifiers();
        if (Modifier.isPrivate(modifiers)
                || Modifier.isStatic(modifiers)
                || method.getDeclaringClass() == Object.class) {
            return Optional.empty();
        }
        List<MergedAnnotations> places = Stream.<AnnotatedElement>of(method, called, type, called.getDeclaringClass())
                .map(place -> MergedAnnotations.from(place, SearchStrategy.TYPE_HIERARCHY))
                .toList();
        boolean annotated =
                places.stream().anyMatch(place -> ANNOTATIONS.stream().anyMatch(place::isPresent));
        return annotated || isAdvised(called)
                ? Optional.of(
                        new Guard(name, method, places.stream().anyMatch(place -> place.isPresent(POST_AUTHORIZE))))
                : Optional.empty();
    }

    private boolean isAdvised(Method method) {
        return proxy != null
                && Stream.of(proxy.getAdvisors())
                        .filter(AppBean::isSecurity)
                        .anyMatch(advisor -> advisor instanceof PointcutAdvisor matching
                                && matching.getPointcut().getMethodMatcher().matches(method, type));
    }

    private static @Nullable Advised proxyOf(Object bean) {
        for (Object layer = bean; layer instanceof Advised advised; layer = AopProxyUtils.getSingletonTarget(layer)) {
            if (Stream.of(advised.getAdvisors()).anyMatch(AppBean::isSecurity)) {
                return advised;
            }
        }
        return null;
    }
}
