package dev.gatehouse.test.internal.matrix.guards;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/** A bean as method security sees it, or another object that a call can go to. Each exists once, so identity counts. */
final class AppBean {
    private static final String POST_AUTHORIZE = "org.springframework.security.access.prepost.PostAuthorize";
    private static final List<String> ANNOTATIONS = List.of(
            "org.springframework.security.access.prepost.PreAuthorize",
            POST_AUTHORIZE,
            "org.springframework.security.access.annotation.Secured",
            "jakarta.annotation.security.RolesAllowed",
            "jakarta.annotation.security.DenyAll");

    private final String name;
    private final Class<?> exposedType;
    private final Class<?> type;
    private final @Nullable Object exposed;
    private final @Nullable Advised proxy;
    /** The app's own advice may wrap Spring Security's. It is noted before the matrix adds any. */
    private final boolean hasOwnAdvice;

    private final Map<Method, Optional<Guard>> guards = new ConcurrentHashMap<>();
    private final Map<Method, Method> implementations = new ConcurrentHashMap<>();
    private final Supplier<List<Method>> listenerMethods = SingletonSupplier.of(this::findListenerMethods);

    private AppBean(String name, Class<?> exposedType, Class<?> type, @Nullable Object exposed) {
        this.name = name;
        this.exposedType = exposedType;
        this.type = type;
        this.exposed = exposed;
        this.proxy = exposed == null ? null : proxyOf(exposed);
        this.hasOwnAdvice = hasOwnAdvice(exposed);
    }

    /** Takes an object as its callers hold it, which may be a proxy. The name is empty unless it is a bean. */
    static AppBean of(String name, Object exposed) {
        return new AppBean(name, exposed.getClass(), AopProxyUtils.ultimateTargetClass(exposed), exposed);
    }

    /** Stands for any object of a class, such as a bean that has not been created yet. */
    static AppBean ofType(String name, Class<?> type) {
        return new AppBean(name, type, ClassUtils.getUserClass(type), null);
    }

    /** Lists the beans, and creates none that does not exist yet. */
    static List<AppBean> allIn(ConfigurableListableBeanFactory factory) {
        List<AppBean> beans = new ArrayList<>();
        for (String name : factory.getBeanDefinitionNames()) {
            if (factory.containsSingleton(name) && factory.isSingleton(name)) {
                beans.add(of(name, factory.getBean(name)));
            } else if (!factory.getBeanDefinition(name).isAbstract()) {
                Class<?> type = factory.getType(name, false);
                if (type != null) {
                    beans.add(ofType(name, type));
                }
            }
        }
        return beans;
    }

    static boolean isSecurity(Advisor advisor) {
        return advisor.getAdvice().getClass().getName().startsWith("org.springframework.security.");
    }

    boolean isBean() {
        return !name.isEmpty();
    }

    /** Returns the class that holds the code. */
    Class<?> type() {
        return type;
    }

    @Nullable
    Object exposed() {
        return exposed;
    }

    /** Returns the object behind all proxies, if there is a fixed one. */
    @Nullable
    Object target() {
        Object layer = exposed;
        while (layer instanceof Advised) {
            layer = AopProxyUtils.getSingletonTarget(layer);
        }
        return layer;
    }

    /** Returns the proxy that applies method security, if the bean has been created and has one. */
    @Nullable
    Advised proxy() {
        return proxy;
    }

    boolean isA(Class<?> wanted) {
        return wanted.isAssignableFrom(exposedType) || wanted.isAssignableFrom(type);
    }

    Method implementationOf(Method called) {
        return implementations.computeIfAbsent(called, method -> AopUtils.getMostSpecificMethod(method, type));
    }

    /** An annotation counts even where no proxy is in sight, as on a lazy bean: its check is then never seen to pass. */
    Optional<Guard> guardOn(Method called) {
        return guards.computeIfAbsent(called, this::findGuard);
    }

    List<Method> listenerMethods() {
        return listenerMethods.get();
    }

    private List<Method> findListenerMethods() {
        return Stream.of(ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS))
                .filter(method -> AnnotatedElementUtils.hasAnnotation(method, EventListener.class)
                        || (isA(ApplicationListener.class) && method.getName().equals("onApplicationEvent")))
                .toList();
    }

    /** Whether it is certain that no proxy checks a call of this method. */
    boolean lacksCheckOn(Method called) {
        boolean unproxyable =
                Modifier.isFinal(implementationOf(called).getModifiers()) && AopUtils.isCglibProxy(exposed);
        return isBean() && type.isInstance(target()) && (unproxyable || (!isAdvised(called) && !hasOwnAdvice));
    }

    private static boolean hasOwnAdvice(@Nullable Object exposed) {
        return exposed instanceof Advised advised
                && Stream.of(advised.getAdvisors())
                        .anyMatch(advisor ->
                                !advisor.getAdvice().getClass().getName().startsWith("org.springframework."));
    }

    private Optional<Guard> findGuard(Method called) {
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
