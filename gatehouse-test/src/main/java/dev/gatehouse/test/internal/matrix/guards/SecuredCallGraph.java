package dev.gatehouse.test.internal.matrix.guards;

import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import dev.gatehouse.test.internal.matrix.endpoints.StaticFiles;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Finds the guards that a handler may call, by following its calls through the app's own code.
 *
 * <p>Watching a request shows which guards ran. It cannot show the one that would have run had the request not ended
 * early, as when a controller answers 404 before it calls a guarded service. That takes the code. A call on a field goes
 * to the object that is really in that field. Every doubt is settled towards more guards, since one too many only asks
 * for a better request: every branch counts, and code that cannot be read may call any guard.
 */
final class SecuredCallGraph {
    private static final String ACTUATOR_ENDPOINT = "org.springframework.boot.actuate.endpoint.annotation.Endpoint";

    /** What lies behind one handler: the guards that will have a turn, and those that will not. */
    record ReachedGuards(Set<Guard> guards, Set<SkippedCheck> skipped) {}

    private final AppObjects objects;
    private final AppCode appCode;
    private final BytecodeCalls code = new BytecodeCalls();
    private final Map<Object, ReachedGuards> byHandler = new HashMap<>();
    private final Supplier<ReachedGuards> everyGuard = SingletonSupplier.of(this::findEveryGuard);
    private final boolean woven;

    SecuredCallGraph(List<AppBean> beans) {
        objects = new AppObjects(beans);
        appCode = new AppCode(beans);
        woven = beans.stream()
                .map(bean -> bean.type().getName())
                .anyMatch(name -> name.startsWith("org.springframework.security.") && name.endsWith("Aspect"));
    }

    ReachedGuards from(Handler handler) {
        return byHandler.computeIfAbsent(handler.identity(), key -> {
            try {
                return walk(handler);
            } catch (UncheckedIOException
                    | IllegalArgumentException
                    | IllegalStateException
                    | LinkageError unreadable) {
                return everyGuard.get();
            }
        });
    }

    private ReachedGuards walk(Handler handler) {
        CallWalk walk = new CallWalk(objects, appCode, code, woven);
        Class<?> type = handler.type();
        Method method = handler.method();
        if (handler.isActuator()) {
            objects.beans().stream()
                    .filter(bean -> !appCode.isSpring(bean.type()))
                    .filter(bean -> AnnotatedElementUtils.isAnnotated(bean.type(), ACTUATOR_ENDPOINT))
                    .forEach(bean -> walk.enterAll(bean.type()));
        } else if (method != null) {
            walk.enterHandler(type, method);
        } else if (!appCode.isSpring(type)) {
            // A lambda does not tell which of its class's methods it is.
            walk.enterAll(type);
        } else if (!StaticFiles.serves(handler)) {
            return everyGuard.get();
        }
        ReachedGuards reached = walk.finish();
        return method == null || handler.isActuator() ? new ReachedGuards(reached.guards(), Set.of()) : reached;
    }

    private ReachedGuards findEveryGuard() {
        Set<Guard> guards = objects.beans().stream()
                .filter(bean -> bean.proxy() != null || appCode.isInFolder(bean.type()))
                .flatMap(bean -> CallWalk.methodsOf(bean.type()).flatMap(method -> bean.guardOn(method).stream()))
                .collect(Collectors.toSet());
        return new ReachedGuards(guards, Set.of());
    }
}
