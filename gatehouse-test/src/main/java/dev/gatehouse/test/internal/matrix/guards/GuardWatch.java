package dev.gatehouse.test.internal.matrix.guards;

import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import dev.gatehouse.test.internal.support.Libraries;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Watches method security for as long as it is open, and leaves the beans as it found them.
 *
 * <p>Each secured proxy gets one interceptor outside Spring Security's, which sees refusals, and one inside, which only
 * a granted call reaches. That holds for reactive methods too: Spring Security defers the inner call until it has
 * decided. Requests are sent one at a time, so whatever happens belongs to the current one, on whichever thread.
 */
public final class GuardWatch implements AutoCloseable {
    private final SecuredCallGraph callGraph;
    private final List<Runnable> removals = new ArrayList<>();
    private final Map<Class<?>, Watcher> watchersByType = new HashMap<>();
    private volatile @Nullable MethodSecurityTrace current;

    public GuardWatch(ConfigurableListableBeanFactory factory) {
        List<AppBean> beans = AppBean.allIn(factory);
        callGraph = new SecuredCallGraph(beans);
        for (AppBean bean : beans) {
            Advised proxy = bean.proxy();
            if (proxy != null && !proxy.isFrozen()) {
                Watcher watcher = new Watcher(bean);
                watcher.attachTo(proxy);
                watchersByType.put(bean.type(), watcher);
            }
        }
    }

    /** Starts the record of a request to this handler, and ends the one before. */
    public MethodSecurityTrace begin(Handler handler) {
        Watcher watcher = watchersByType.get(handler.type());
        Method method = handler.method();
        Guard own = watcher == null || method == null
                ? null
                : watcher.guardOn(method).orElse(null);
        MethodSecurityTrace trace = new MethodSecurityTrace(() -> callGraph.from(handler), own);
        current = trace;
        return trace;
    }

    /** Returns the secured methods that a handler can reach without their checks. */
    public Set<SkippedCheck> skippedBehind(Handler handler) {
        return callGraph.from(handler).skipped();
    }

    @Override
    public void close() {
        removals.forEach(Runnable::run);
    }

    private final class Watcher {
        private final AppBean bean;

        Watcher(AppBean bean) {
            this.bean = bean;
        }

        void attachTo(Advised proxy) {
            Advisor[] advisors = proxy.getAdvisors();
            int inside = advisors.length;
            while (!AppBean.isSecurity(advisors[inside - 1])) {
                inside--;
            }
            attach(proxy, inside, this::inside);
            attach(proxy, 0, this::outside);
        }

        private void attach(Advised proxy, int position, MethodInterceptor interceptor) {
            Advisor advisor = new DefaultPointcutAdvisor(interceptor);
            proxy.addAdvisor(position, advisor);
            removals.add(() -> proxy.removeAdvisor(advisor));
        }

        private @Nullable Object inside(MethodInvocation invocation) throws Throwable {
            MethodSecurityTrace trace = current;
            if (trace != null) {
                guardOn(invocation.getMethod()).ifPresent(trace::entered);
            }
            return invocation.proceed();
        }

        private @Nullable Object outside(MethodInvocation invocation) throws Throwable {
            MethodSecurityTrace trace = current;
            Guard guard = guardOn(invocation.getMethod()).orElse(null);
            if (trace == null || guard == null) {
                return invocation.proceed();
            }
            try {
                Object result = invocation.proceed();
                return Libraries.REACTOR ? Publishers.watch(result, trace, guard) : result;
            } catch (RuntimeException failure) {
                trace.failed(guard, failure);
                throw failure;
            }
        }

        Optional<Guard> guardOn(Method method) {
            return bean.guardOn(method);
        }
    }

    /** Kept apart, since Reactor may be absent. */
    private static final class Publishers {
        static @Nullable Object watch(@Nullable Object result, MethodSecurityTrace trace, Guard guard) {
            if (result instanceof Mono<?> mono) {
                return mono.doOnError(failure -> trace.failed(guard, failure));
            }
            return result instanceof Flux<?> flux ? flux.doOnError(failure -> trace.failed(guard, failure)) : result;
        }
    }
}
