package dev.gatehouse.test.internal.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.test.context.TestSecurityContextHolder;
import org.springframework.security.test.context.TestSecurityContextHolderStrategyAdapter;
import org.springframework.test.context.TestContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * One run of one test method. Its own thread finds it by {@link #current}; a server's thread finds it by the token that
 * a request carries. Nothing here is global to tests that run side by side.
 */
public final class RunningTest {
    /** How many issued tokens and notes are kept to explain a failure. */
    static final int MAX_REMEMBERED = 20;

    private static final ThreadLocal<@Nullable RunningTest> CURRENT = new ThreadLocal<>();
    private static final Set<RunningTest> RUNNING = ConcurrentHashMap.newKeySet();

    // Asking Spring for the context hashes its whole configuration each time.
    private final SingletonSupplier<ApplicationContext> context;
    private final SingletonSupplier<SecurityContextHolderStrategy> holder = SingletonSupplier.of(this::findHolder);
    private final BooleanSupplier hasContext;
    private final Thread thread = Thread.currentThread();
    private final Deque<IssuedToken> issued = new ArrayDeque<>();
    private final Map<IssuedToken, String> denied = new LinkedHashMap<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private final AtomicReference<@Nullable AssertionError> failure = new AtomicReference<>();
    private final AtomicBoolean explained = new AtomicBoolean();
    private volatile @Nullable TestIdentity identity;
    private volatile @Nullable Object authorizedClient;
    private @Nullable Runnable pending;

    private RunningTest(TestContext testContext) {
        context = SingletonSupplier.of(testContext::getApplicationContext);
        hasContext = testContext::hasApplicationContext;
    }

    public static RunningTest begin(TestContext testContext) {
        RunningTest test = new RunningTest(testContext);
        RUNNING.add(test);
        CURRENT.set(test);
        return test;
    }

    public void end() {
        identity = null;
        authorizedClient = null;
        RUNNING.remove(this);
        CURRENT.remove();
    }

    public static @Nullable RunningTest current() {
        return CURRENT.get();
    }

    /** Returns the running test, or null if none is running or several are. */
    static @Nullable RunningTest only() {
        List<RunningTest> running = List.copyOf(RUNNING);
        return running.size() == 1 ? running.get(0) : null;
    }

    /** Returns the test of this thread, or explains why the kit knows of none. */
    public static RunningTest required() {
        RunningTest test = current();
        if (test == null) {
            throw new IllegalStateException("Gatehouse's test listeners did not run. The class must be a Spring test,"
                    + " and its @TestExecutionListeners, if any, needs mergeMode = MERGE_WITH_DEFAULTS.");
        }
        return test;
    }

    /** Returns the one test that holds the token of this {@code Authorization} header, if there is exactly one. */
    public static @Nullable RunningTest holding(@Nullable String authorization) {
        if (authorization == null) {
            return null;
        }
        List<RunningTest> holders = RUNNING.stream()
                .filter(test -> test.find(authorization) != null)
                .toList();
        return holders.size() == 1 ? holders.get(0) : null;
    }

    /** Runs the action as if this thread had no test, so that no annotation's caller reaches its requests. */
    public static <T> T anonymously(Callable<T> action) throws Exception {
        RunningTest test = swap(null);
        SecurityContext context = TestSecurityContextHolder.getContext();
        TestSecurityContextHolder.clearContext();
        try {
            return action.call();
        } finally {
            swap(test);
            TestSecurityContextHolder.setContext(context);
        }
    }

    /** Makes the given test this thread's, and returns the one that it had. */
    public static @Nullable RunningTest swap(@Nullable RunningTest test) {
        RunningTest before = CURRENT.get();
        CURRENT.set(test);
        return before;
    }

    /** Returns false if the context failed to start, or has been closed. */
    public boolean hasContext() {
        return hasContext.getAsBoolean();
    }

    public ApplicationContext context() {
        return context.obtain();
    }

    public @Nullable TestIdentity identity() {
        return identity;
    }

    /** Returns the token of the test's annotation. */
    public @Nullable IssuedToken credential() {
        TestIdentity now = identity;
        return now == null ? null : now.credential();
    }

    /** Returns the {@code OAuth2AuthorizedClient} for mock requests, untyped since its library is optional. */
    public @Nullable Object authorizedClient() {
        return authorizedClient;
    }

    public void authorizeClient(Object client) {
        authorizedClient = client;
    }

    /** Makes the test run as this identity from now on. */
    public void become(TestIdentity next) {
        IssuedToken earlier = credential();
        if (earlier != null) {
            remember(earlier);
        }
        identity = next;
        SecurityContext held = holder().createEmptyContext();
        held.setAuthentication(next.authentication());
        holder().setContext(held);
    }

    /** Returns the holder that Spring Security's own test support uses for this context. */
    public SecurityContextHolderStrategy holder() {
        return holder.obtain();
    }

    private SecurityContextHolderStrategy findHolder() {
        return context()
                .getBeanProvider(SecurityContextHolderStrategy.class)
                .getIfAvailable(TestSecurityContextHolderStrategyAdapter::new);
    }

    /** Holds an annotation's set-up until {@link #runPending}. */
    public void postpone(Runnable setUp) {
        pending = setUp;
    }

    public void runPending() {
        Runnable setUp = pending;
        pending = null;
        if (setUp != null) {
            setUp.run();
        }
    }

    public synchronized void remember(IssuedToken credential) {
        if (issued.size() == MAX_REMEMBERED) {
            issued.removeFirst();
        }
        issued.addLast(credential);
    }

    /** Returns the test's token that this {@code Authorization} header carries, if any. */
    public synchronized @Nullable IssuedToken find(@Nullable String authorization) {
        return credentials().stream()
                .filter(credential -> credential.authorization().equals(authorization))
                .findFirst()
                .orElse(null);
    }

    /** Keeps a remark that is shown only if the test fails. */
    public synchronized void note(String remark) {
        if (notes.size() < MAX_REMEMBERED) {
            notes.add(remark);
        }
    }

    /** Keeps the latest request of this token that got 403, to explain a failure. */
    public synchronized void denied(IssuedToken credential, String request) {
        if (denied.size() < MAX_REMEMBERED || denied.containsKey(credential)) {
            denied.put(credential, request);
        }
    }

    public synchronized Map<IssuedToken, String> deniedRequests() {
        return new LinkedHashMap<>(denied);
    }

    /** Returns true for the first caller only, so that a failure is explained once. */
    public boolean beginExplaining() {
        return !explained.getAndSet(true);
    }

    /** Fails the test from any thread: at the next {@link #throwIfFailed}, or else at its end. */
    public void fail(String reason) {
        failure.compareAndSet(null, new AssertionError(reason));
    }

    public void throwIfFailed() {
        AssertionError error = takeFailure();
        if (error != null) {
            throw error;
        }
    }

    public @Nullable AssertionError takeFailure() {
        return failure.getAndSet(null);
    }

    boolean ownsThread() {
        return thread.equals(Thread.currentThread());
    }

    public synchronized List<String> notes() {
        return List.copyOf(notes);
    }

    public synchronized List<IssuedToken> credentials() {
        List<IssuedToken> all = new ArrayList<>(issued);
        IssuedToken own = credential();
        if (own != null) {
            all.add(0, own);
        }
        return all;
    }
}
