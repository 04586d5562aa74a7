package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.issuer.TestIssuer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** The one issuer server of the JVM. Its threads are daemons, so it ends with the JVM. */
public final class SharedServer {
    private static final AtomicInteger MOUNTED = new AtomicInteger();
    private static final CompletableFuture<TestIssuer> ROOT = new CompletableFuture<>();
    private static final AtomicBoolean STARTED = new AtomicBoolean();

    private SharedServer() {}

    /** Starts the server and makes the first key while Spring is still busy finding the app. */
    public static void startInBackground() {
        if (STARTED.compareAndSet(false, true)) {
            ROOT.completeAsync(TestIssuer::start, task -> {
                Thread thread = new Thread(task, "gatehouse-test-issuer");
                thread.setDaemon(true);
                thread.start();
            });
        }
    }

    static TestIssuer add(Consumer<TestIssuer.Builder> settings) {
        startInBackground();
        return ROOT.join().add("issuer-" + MOUNTED.incrementAndGet(), settings);
    }
}
