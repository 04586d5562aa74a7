package dev.gatehouse.issuer.internal.key;

import dev.gatehouse.issuer.internal.DaemonThreads;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Makes key pairs. An RSA pair takes longer than all the rest of start-up, so one can be begun ahead of need. */
public final class KeyPairs {
    private static final AtomicReference<@Nullable CompletableFuture<KeyPair>> SPARE_RSA = new AtomicReference<>();

    private KeyPairs() {}

    /** The JDK's name for the kind of key that a JOSE algorithm needs. */
    static String family(String algorithm) {
        return algorithm.equals("EdDSA") ? "Ed25519" : algorithm.startsWith("ES") ? "EC" : "RSA";
    }

    /** Begins a pair in the background, for whichever issuer needs one first. */
    public static void prepare(String algorithm) {
        CompletableFuture<KeyPair> spare = new CompletableFuture<>();
        if (family(algorithm).equals("RSA") && SPARE_RSA.compareAndSet(null, spare)) {
            spare.completeAsync(
                    () -> fresh(algorithm), task -> DaemonThreads.daemon(task).start());
        }
    }

    public static KeyPair generate(String algorithm) {
        CompletableFuture<KeyPair> spare = family(algorithm).equals("RSA") ? SPARE_RSA.getAndSet(null) : null;
        if (spare == null) {
            return fresh(algorithm);
        }
        if (!spare.isDone()) {
            WarmUp.run();
        }
        return spare.join();
    }

    private static KeyPair fresh(String algorithm) {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance(family(algorithm));
            generator.initialize(
                    switch (algorithm) {
                        case "ES256" -> 256;
                        case "ES384" -> 384;
                        case "ES512" -> 521;
                        case "EdDSA" -> 255;
                        default -> 2048;
                    });
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JVM cannot make a key for " + algorithm, e);
        }
    }
}
