package dev.gatehouse.issuer.internal;

/** An issuer's threads never keep the JVM alive. */
public final class DaemonThreads {
    private DaemonThreads() {}

    public static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "gatehouse-issuer");
        thread.setDaemon(true);
        return thread;
    }
}
