package dev.gatehouse.test.internal.matrix.guards;

import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import dev.gatehouse.test.internal.matrix.guards.BytecodeCalls.Call;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.security.CodeSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Finds the guards that a handler may call, by following its calls through the app's own code.
 *
 * <p>Watching a request shows which guards ran. It cannot show the one that would have run had the request not ended
 * early, as when a controller answers 404 before it calls a guarded service. That takes the code. Every doubt is
 * settled towards more guards, since one too many only asks for a better example request: every branch counts, an
 * interface stands for every bean that implements it, and code that cannot be read may call any guard.
 */
final class SecuredCallGraph {
    private static final String ACTUATOR_ENDPOINT = "org.springframework.boot.actuate.endpoint.annotation.Endpoint";

    private final List<AppBean> beans;
    private final BytecodeCalls calls = new BytecodeCalls();
    private final Map<Class<?>, List<AppBean>> beansByType = new HashMap<>();
    private final Map<Object, Set<Guard>> byHandler = new HashMap<>();

    SecuredCallGraph(List<AppBean> beans) {
        this.beans = beans;
    }

    Set<Guard> from(Handler handler) {
        return byHandler.computeIfAbsent(handler.identity(), key -> {
            try {
                return new Walk().from(handler);
            } catch (UncheckedIOException
                    | IllegalArgumentException
                    | IllegalStateException
                    | LinkageError unreadable) {
                return everyGuard();
            }
        });
    }

    private Set<Guard> everyGuard() {
        return beans.stream()
                .filter(bean -> bean.proxy() != null || isInFolder(bean.type()))
                .flatMap(bean -> methodsOf(bean.type()).flatMap(method -> bean.guardOn(method).stream()))
                .collect(Collectors.toSet());
    }

    private List<AppBean> receivers(Class<?> type) {
        return beansByType.computeIfAbsent(type, key -> {
            List<AppBean> found = beans.stream().filter(bean -> bean.isA(type)).toList();
            return found.isEmpty() ? List.of(AppBean.unmanaged(type)) : found;
        });
    }

    private boolean isAppBeanType(Class<?> type, Class<?> caller) {
        return isAppCode(type, caller) && beans.stream().anyMatch(bean -> bean.isA(type));
    }

    private static Stream<Method> methodsOf(Class<?> type) {
        return Stream.of(ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS));
    }

    /** The app's code is what lies in a build folder, or in a jar under the caller's own top two packages. */
    private static boolean isAppCode(Class<?> type, Class<?> caller) {
        return isInFolder(type) || (!isSpring(type) && topPackages(type).equals(topPackages(caller)));
    }

    private static boolean isFunctional(Class<?> type) {
        return type.isInterface()
                && Stream.of(type.getMethods())
                                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                                .count()
                        == 1;
    }

    private static boolean isSpring(Class<?> type) {
        return type.getName().startsWith("org.springframework.") && !isInFolder(type);
    }

    private static boolean isInFolder(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        return source != null
                && source.getLocation() != null
                && source.getLocation().getProtocol().equals("file")
                && source.getLocation().getPath().endsWith("/");
    }

    private static String topPackages(Class<?> type) {
        return type.getPackageName().replaceFirst("^([^.]*\\.[^.]*)\\..*", "$1");
    }

    private final class Walk {
        private final Set<Guard> guards = new HashSet<>();
        private final Set<Method> seen = new HashSet<>();
        private final Set<Class<?>> constructed = new HashSet<>();
        private final Deque<Method> unread = new ArrayDeque<>();

        Set<Guard> from(Handler handler) {
            Class<?> type = handler.type();
            Method method = handler.method();
            if (handler.isActuator()) {
                beans.stream()
                        .filter(bean -> AnnotatedElementUtils.isAnnotated(bean.type(), ACTUATOR_ENDPOINT))
                        .filter(bean -> !isSpring(bean.type()))
                        .forEach(bean -> enterAll(bean.type()));
            } else if (method != null) {
                enter(type, method, type);
            } else if (isSpring(type)) {
                return everyGuard();
            } else {
                // A lambda does not tell which of its class's methods it is.
                enterAll(type);
            }
            while (!unread.isEmpty()) {
                Method caller = unread.remove();
                calls.from(caller).forEach(call -> follow(call, caller.getDeclaringClass()));
            }
            return guards;
        }

        private void follow(Call call, Class<?> caller) {
            Class<?> owner = ClassUtils.resolveClassName(call.owner(), caller.getClassLoader());
            if (call.name().equals("<init>")) {
                readConstruction(owner, caller);
                // Such an object is called through a supertype, which no bean need implement.
                if (owner.getInterfaces().length > 0
                        || owner.getSuperclass() != Object.class
                        || owner.isAnonymousClass()) {
                    readAll(owner, caller);
                }
            } else if (call.name().equals("publishEvent")) {
                enterListeners(caller);
            } else if (call.virtual()) {
                if (isFunctional(owner) && !isAppBeanType(owner, caller)) {
                    // It may be a lambda that the caller has kept in a field.
                    readConstruction(caller, caller);
                }
                call.methodIn(owner).ifPresent(method -> enter(owner, method, caller));
            } else {
                call.methodIn(owner).ifPresent(method -> read(method, caller));
            }
        }

        private void readConstruction(Class<?> type, Class<?> caller) {
            if (isAppCode(type, caller) && constructed.add(type)) {
                calls.fromConstruction(type).forEach(call -> follow(call, type));
            }
        }

        private void enterListeners(Class<?> caller) {
            beans.stream()
                    .filter(bean -> isAppCode(bean.type(), caller))
                    .forEach(bean -> methodsOf(bean.type())
                            .filter(method -> AnnotatedElementUtils.hasAnnotation(method, EventListener.class)
                                    || (bean.isA(ApplicationListener.class)
                                            && method.getName().equals("onApplicationEvent")))
                            .forEach(method -> enter(bean.type(), method, caller)));
        }

        private void enterAll(Class<?> type) {
            methodsOf(type).forEach(method -> enter(type, method, type));
            readAll(type, type);
        }

        private void readAll(Class<?> type, Class<?> caller) {
            if (isAppCode(type, caller)) {
                Stream.of(type.getDeclaredMethods()).forEach(method -> read(method, caller));
            }
        }

        private void enter(Class<?> owner, Method method, Class<?> caller) {
            for (AppBean receiver : receivers(owner)) {
                receiver.guardOn(method).ifPresent(guards::add);

                if (receiver.type().isHidden()) {
                    readAll(Handler.sourceOf(receiver.type()), caller);
                } else {
                    read(receiver.implementationOf(method), caller);
                }
            }
        }

        private void read(Method method, Class<?> caller) {
            if (isAppCode(method.getDeclaringClass(), caller) && seen.add(method)) {
                unread.add(method);
            }
        }
    }
}
