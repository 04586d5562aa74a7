package dev.gatehouse.test.internal.run;

import dev.gatehouse.test.internal.support.LibraryInternals;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/**
 * Carries a test's identity into reactive code.
 *
 * <p>Spring Security does that with one hook for the whole JVM, which gives the identity to every subscription: those
 * of tests that run alongside, and those of a real server that should trust only the header. So the kit's identities
 * are set after Spring's listener has looked, and these hooks go by the subscribing thread instead. For a
 * coroutine on another thread, {@link Coroutines} decides.
 */
public final class ReactorHooks {
    private static final String KEY = ReactorHooks.class.getName();

    private static final AtomicBoolean INSTALLED = new AtomicBoolean();

    private ReactorHooks() {}

    /** Returns the context without an identity, and closed to both hooks. */
    public static Context cleared(Context context) {
        return context.delete(SecurityContext.class).put(KEY, true).put(LibraryInternals.REACTOR_HOOK_KEY, true);
    }

    /** Returns the context closed to the kit's hook. */
    public static Context closed(Context context) {
        return context.put(KEY, true);
    }

    public static Context withAuthentication(Context context, @Nullable Authentication authentication) {
        return authentication == null
                ? context
                : context.putAll(ReactiveSecurityContextHolder.withAuthentication(authentication)
                        .readOnly());
    }

    public static void install() {
        if (INSTALLED.get()) {
            return;
        }
        Hooks.onLastOperator(KEY, publisher -> {
            RunningTest test = RunningTest.current();
            RunningTest owner = test != null && test.ownsThread() ? test : Coroutines.owner();
            TestIdentity identity = owner == null ? null : owner.identity();
            return identity == null
                    ? publisher
                    : Operators.<Object, Object>lift((source, next) -> new WithIdentity<>(next, identity))
                            .apply(publisher);
        });
        // A mock WebFlux server takes each request on a scheduler's thread, where it must still find the test.
        Schedulers.onScheduleHook(KEY, task -> {
            RunningTest test = RunningTest.current();
            return test == null ? task : () -> runFor(test, task);
        });
        INSTALLED.set(true);
    }

    private static void runFor(RunningTest test, Runnable task) {
        RunningTest before = RunningTest.swap(test);
        try {
            task.run();
        } finally {
            RunningTest.swap(before);
        }
    }

    private record WithIdentity<T>(CoreSubscriber<T> next, TestIdentity identity) implements CoreSubscriber<T> {
        @Override
        public Context currentContext() {
            Context context = next.currentContext();
            return context.hasKey(KEY) ? context : withAuthentication(cleared(context), identity.authentication());
        }

        @Override
        public void onSubscribe(Subscription subscription) {
            next.onSubscribe(subscription);
        }

        @Override
        public void onNext(T value) {
            next.onNext(value);
        }

        @Override
        public void onError(Throwable error) {
            next.onError(error);
        }

        @Override
        public void onComplete() {
            next.onComplete();
        }
    }
}
