package dev.gatehouse.test.internal.run;

import dev.gatehouse.test.internal.support.Libraries;
import dev.gatehouse.test.internal.support.LibraryInternals;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Tells which test a Kotlin coroutine belongs to after it has left the test's thread, as on {@code Dispatchers.IO}.
 *
 * <p>Kotlin has no hook that would carry the test along. So a coroutine counts as the test's own only if no other test
 * is running and the app is not working on a request. A handler that loses its caller is then still refused.
 */
public final class Coroutines {
    private static final Map<Object, RunningTest> OPEN_REQUESTS = new ConcurrentHashMap<>();

    private Coroutines() {}

    /** Notes that the app has a request, until the returned action runs. */
    public static Runnable requestOpened() {
        Object request = new Object();
        RunningTest test = RunningTest.only();
        if (test != null) {
            OPEN_REQUESTS.put(request, test);
        }
        return () -> OPEN_REQUESTS.remove(request);
    }

    /** Returns the test whose coroutine this thread is running, if that can be told. */
    static @Nullable RunningTest owner() {
        RunningTest test = Libraries.COROUTINES ? RunningTest.only() : null;
        return test != null
                        && test.identity() != null
                        && !OPEN_REQUESTS.containsValue(test)
                        && !isServlet(test)
                        && isInCoroutine()
                ? test
                : null;
    }

    /** There, method security reads the caller from the thread, which no coroutine takes along in production. */
    private static boolean isServlet(RunningTest test) {
        return test.context().containsBean("servletContext");
    }

    private static boolean isInCoroutine() {
        return StackWalker.getInstance()
                .walk(frames ->
                        frames.anyMatch(frame -> frame.getClassName().equals(LibraryInternals.COROUTINE_FRAME)));
    }
}
