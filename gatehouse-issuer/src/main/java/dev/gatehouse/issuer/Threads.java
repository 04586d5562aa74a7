package dev.gatehouse.issuer;

/** An issuer's threads never keep the JVM alive. */
final class Threads {
    private Threads() {}

    static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "gatehouse-issuer");
        thread.setDaemon(true);
        return thread;
    }
}
