package dev.gatehouse.test.internal.matrix.guards;

import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import dev.gatehouse.test.internal.matrix.guards.BytecodeCalls.Call;
import dev.gatehouse.test.internal.matrix.guards.BytecodeCalls.Code;
import dev.gatehouse.test.internal.matrix.guards.BytecodeCalls.FieldRead;
import dev.gatehouse.test.internal.matrix.guards.SecuredCallGraph.ReachedGuards;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * One walk from one handler.
 *
 * <p>A call on {@code this} or on one of its fields has one known receiver. Any other call is open: it goes to every
 * object of its type that the walk has come across, in a field or behind {@code new}. If there is none, or if the code
 * looks beans up, a call on one of the app's own types goes to every bean of that type.
 */
final class CallWalk {
    /** A method that runs on an object. Behind a guard, a check that is skipped is no longer the only one. */
    private record Step(AppBean self, Method method, boolean behindGuard) {}

    private record OpenCall(Class<?> owner, Method method, Class<?> caller, boolean behindGuard) {}

    private final AppObjects objects;
    private final AppCode appCode;
    private final BytecodeCalls code;
    private final boolean woven;
    private final Set<Guard> guards = new HashSet<>();
    private final Set<SkippedCheck> skipped = new LinkedHashSet<>();
    private final Set<Object> done = new HashSet<>();
    private final Deque<Step> unread = new ArrayDeque<>();
    private final Set<AppBean> met = new LinkedHashSet<>();
    private final Set<OpenCall> open = new LinkedHashSet<>();
    private @Nullable Class<?> publisher;
    private boolean looksUpBeans;

    /** Where AspectJ has woven the checks into the classes, they run with no proxy. */
    CallWalk(AppObjects objects, AppCode appCode, BytecodeCalls code, boolean woven) {
        this.objects = objects;
        this.appCode = appCode;
        this.code = code;
        this.woven = woven;
    }

    static Stream<Method> methodsOf(Class<?> type) {
        return Stream.of(ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS));
    }

    void enterHandler(Class<?> type, Method method) {
        byType(type).forEach(bean -> enter(bean, method, type, false));
    }

    void enterAll(Class<?> type) {
        methodsOf(type).forEach(method -> enterHandler(type, method));
        byType(type)
                .forEach(bean ->
                        Stream.of(type.getDeclaredMethods()).forEach(method -> read(bean, method, type, false)));
    }

    ReachedGuards finish() {
        int known;
        do {
            known = done.size() + met.size() + open.size();
            while (!unread.isEmpty()) {
                Step step = unread.remove();
                scan(code.of(step.method()), step.self(), step.method().getDeclaringClass(), step.behindGuard());
            }
            List.copyOf(open).forEach(this::dispatch);
            if (publisher != null) {
                enterListeners(publisher);
            }
        } while (known != done.size() + met.size() + open.size());
        return new ReachedGuards(guards, skipped);
    }

    private void scan(Code body, AppBean self, Class<?> caller, boolean behindGuard) {
        for (FieldRead read : body.reads()) {
            inspect(read.owner(), caller, owner -> meet(read, owner, self, caller));
        }
        body.calls().forEach(call -> follow(call, self, caller, behindGuard));
    }

    /** A library's class that mentions an absent one serves an optional feature, which this app does not have. */
    private void inspect(String className, Class<?> caller, Consumer<Class<?>> action) {
        code.load(className, caller).ifPresent(type -> {
            try {
                action.accept(type);
            } catch (NoClassDefFoundError | IllegalStateException failure) {
                boolean absent = NestedExceptionUtils.getMostSpecificCause(failure) instanceof ClassNotFoundException;
                if (!absent || appCode.isInFolder(type)) {
                    throw failure;
                }
            }
        });
    }

    private void meet(FieldRead read, Class<?> owner, AppBean self, Class<?> caller) {
        Field field = ReflectionUtils.findField(owner, read.name());
        if (field == null) {
            return;
        }
        Optional<AppBean> value = read.ofThis() ? objects.injected(self, field) : Optional.empty();
        if (value.isPresent()) {
            met.add(value.get());
            met.addAll(objects.elementsOf(value.get()));
            return;
        }
        ResolvableType type = ResolvableType.forField(field);
        Stream.concat(Stream.of(type), Stream.of(type.getGenerics()))
                .map(ResolvableType::toClass)
                .filter(held -> appCode.holds(held, caller))
                .forEach(held -> met.addAll(objects.beansOf(held)));
    }

    private void follow(Call call, AppBean self, Class<?> caller, boolean behindGuard) {
        inspect(call.owner(), caller, owner -> follow(call, owner, self, caller, behindGuard));
    }

    private void follow(Call call, Class<?> owner, AppBean self, Class<?> caller, boolean behindGuard) {
        if (call.name().equals("<init>")) {
            construct(owner, call.descriptor(), caller, behindGuard);
            return;
        }
        if (call.name().equals("publishEvent")) {
            publisher = caller;
        }
        looksUpBeans |= call.name().startsWith("getBean") || isLookup(owner);
        Method method = code.resolve(call, owner).orElse(null);
        if (method == null) {
            return;
        }
        boolean onThis = call.receiver().equals(OperandStack.THIS) && self.isA(owner);
        if (!call.virtual() || Modifier.isPrivate(method.getModifiers())) {
            // Inner classes and Kotlin's lambdas call a bean's private methods through a variable.
            boolean onBean = !onThis && !Modifier.isStatic(method.getModifiers());
            (onBean ? byType(owner) : List.of(onThis ? self : objects.anyOf(owner)))
                    .forEach(receiver -> read(receiver, method, caller, behindGuard));
        } else if (onThis && !owner.isAssignableFrom(self.type())) {
            // In a default method of a repository's interface, "this" is the proxy.
            enter(self, method, caller, behindGuard);
        } else if (onThis) {
            callOnThis(self, method, caller, behindGuard);
        } else {
            Optional.ofNullable(ReflectionUtils.findField(caller, call.receiver()))
                    .flatMap(field -> objects.injected(self, field))
                    .ifPresentOrElse(
                            receiver -> enter(receiver, method, caller, behindGuard),
                            () -> open.add(new OpenCall(owner, method, caller, behindGuard)));
        }
    }

    private void callOnThis(AppBean self, Method method, Class<?> caller, boolean behindGuard) {
        Guard guard = self.guardOn(method).orElse(null);
        if (guard != null && woven) {
            guards.add(guard);
        } else if (guard != null && self.isBean() && !behindGuard) {
            skipped.add(new SkippedCheck(guard, !self.lacksCheckOn(method)));
        }
        read(self, self.implementationOf(method), caller, behindGuard);
        if (!self.isBean() && self.exposed() == null) {
            // The object may be of a subclass.
            open.add(new OpenCall(self.type(), method, caller, behindGuard));
        }
    }

    private void construct(Class<?> type, String descriptor, Class<?> caller, boolean behindGuard) {
        AppBean made = objects.anyOf(type);
        met.add(made);
        if (appCode.holds(type, caller) && done.add(List.of(type, descriptor))) {
            scan(code.ofConstructor(type, descriptor), made, type, behindGuard);
            // A library may call back whatever implements one of its types.
            ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                    .filter(face -> !appCode.holds(face, caller))
                    .flatMap(face -> Stream.of(face.getMethods()))
                    .forEach(method -> read(made, made.implementationOf(method), caller, behindGuard));
            Class<?> parent = type.getSuperclass();
            if (parent != Object.class && parent != Record.class && !appCode.holds(parent, caller)) {
                Stream.of(type.getDeclaredMethods()).forEach(method -> read(made, method, caller, behindGuard));
            }
        }
    }

    private void dispatch(OpenCall call) {
        List<AppBean> receivers = new ArrayList<>(
                met.stream().filter(object -> object.isA(call.owner())).toList());
        if (appCode.holds(call.owner(), call.caller())
                ? looksUpBeans || receivers.stream().noneMatch(AppBean::isBean)
                : looksUpBeans && call.owner().getClassLoader() != null) {
            receivers.addAll(byType(call.owner()));
        }
        receivers.forEach(receiver -> enter(receiver, call.method(), call.caller(), call.behindGuard()));
        if (call.owner().isInterface()) {
            // It may be a lambda that the caller keeps in a constant.
            enterLambdas(call.caller(), call.method(), true, call.behindGuard());
        }
    }

    private void enterListeners(Class<?> caller) {
        for (AppBean bean : objects.beans()) {
            if (appCode.holds(bean.type(), caller)) {
                bean.listenerMethods().stream()
                        .filter(listener -> mayBePublished(listener, caller))
                        .forEach(listener -> enter(bean, listener, caller, true));
            }
        }
    }

    /** An event of the app's own class has been made on the way. */
    private boolean mayBePublished(Method listener, Class<?> caller) {
        Class<?> event = listener.getParameterCount() == 1 ? listener.getParameterTypes()[0] : Object.class;
        return !appCode.holds(event, caller) || event.isEnum() || met.stream().anyMatch(object -> object.isA(event));
    }

    private void enter(AppBean receiver, Method method, Class<?> caller, boolean behindGuard) {
        if (!done.add(List.of(receiver, method, behindGuard))) {
            return;
        }
        met.add(receiver);
        if (receiver.type().isHidden()) {
            Class<?> source = Handler.sourceOf(receiver.type());
            if (appCode.holds(source, caller)) {
                enterLambdas(source, method, false, behindGuard);
                // What a lambda has captured cannot be seen, so it may be any bean.
                looksUpBeans = true;
            }
            return;
        }
        Guard guard = receiver.guardOn(method).orElse(null);
        boolean checked = guard != null && (woven || !receiver.lacksCheckOn(method));
        if (checked) {
            guards.add(guard);
        } else if (guard != null) {
            skipped.add(new SkippedCheck(guard, false));
        }
        read(receiver, receiver.implementationOf(method), caller, behindGuard || checked);
    }

    private void enterLambdas(Class<?> source, Method called, boolean inConstructorsOnly, boolean behindGuard) {
        if (done.add(List.of(source, called.getName(), inConstructorsOnly))) {
            code.lambdas(source, called.getName(), inConstructorsOnly)
                    .forEach(lambda -> byType(source).forEach(self -> follow(lambda, self, source, behindGuard)));
        }
    }

    private void read(AppBean self, Method method, Class<?> caller, boolean behindGuard) {
        Step step = new Step(self, method, behindGuard);
        if (appCode.holds(method.getDeclaringClass(), caller) && done.add(step)) {
            unread.add(step);
        }
    }

    private List<AppBean> byType(Class<?> type) {
        List<AppBean> beans = objects.beansOf(type);
        return beans.isEmpty() ? List.of(objects.anyOf(type)) : beans;
    }

    private static boolean isLookup(Class<?> owner) {
        return ObjectFactory.class.isAssignableFrom(owner) || owner.getName().equals("jakarta.inject.Provider");
    }
}
