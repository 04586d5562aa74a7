package dev.gatehouse.issuer.internal.key;

import dev.gatehouse.issuer.internal.config.IssuerConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One issuer's keys, made when first needed. The newest signs; older ones stay published until withdrawn. */
public final class KeyRing {
    public static final int MAX_KEYS = 10;

    /** Keys that last as long as the process: one per algorithm for strangers, and one per label of the test kit. */
    private static final Map<String, SigningKey> SHARED = new ConcurrentHashMap<>();

    private final String algorithm;
    private final String path;
    private final @Nullable SigningKeyFile file;
    private final @Nullable String label;
    private List<SigningKey> original = List.of();
    private List<SigningKey> newestFirst = List.of();

    public KeyRing(IssuerConfig config, String path, @Nullable SigningKeyFile file) {
        this.path = path;
        algorithm = config.algorithm();
        this.file = file;
        label = config.keyLabel();
        if (config.secret() != null) {
            original = List.of(SigningKey.ofSecret(algorithm, config.secret()));
        } else if (file != null) {
            original = file.load(path, algorithm);
            if (original.isEmpty()) {
                // Not left for later, so that a file which cannot be written stops the start.
                original = List.of(SigningKey.generate(algorithm));
                file.save(path, algorithm, original);
            }
        }
        newestFirst = original;
    }

    public SigningKey current() {
        return all().get(0);
    }

    private synchronized List<SigningKey> all() {
        if (original.isEmpty()) {
            List<SigningKey> first = List.of(label == null ? SigningKey.generate(algorithm) : shared("label " + label));
            replace(first);
            original = first;
        }
        return newestFirst;
    }

    /** Makes no key: one that does not exist yet has signed nothing. */
    public synchronized List<SigningKey> existing() {
        return newestFirst;
    }

    /** The keys that the key set shows, which a secret never is. */
    public List<SigningKey> published() {
        return SigningKey.isHmac(algorithm) ? List.of() : all();
    }

    /** A key of the right kind that is never published. */
    public SigningKey stranger() {
        return shared("stranger");
    }

    public void rotate() {
        if (SigningKey.isHmac(algorithm)) {
            throw new IllegalStateException("This issuer signs with a shared secret, which cannot be rotated");
        }
        // Made outside the lock, so that requests are served meanwhile.
        SigningKey next = SigningKey.generate(algorithm);
        synchronized (this) {
            List<SigningKey> keys = new ArrayList<>(all());
            keys.add(0, next);
            replace(keys.subList(0, Math.min(keys.size(), MAX_KEYS)));
        }
    }

    public synchronized void withdrawOld() {
        replace(List.of(current()));
    }

    /** Returns whether there was a rotation to undo. */
    public synchronized boolean reset() {
        boolean rotated = !newestFirst.equals(original);
        if (rotated) {
            replace(original);
        }
        return rotated;
    }

    private SigningKey shared(String purpose) {
        return SHARED.computeIfAbsent(algorithm + " " + purpose, unused -> SigningKey.generate(algorithm));
    }

    private void replace(List<SigningKey> keys) {
        if (file != null && !SigningKey.isHmac(algorithm)) {
            file.save(path, algorithm, keys);
        }
        newestFirst = List.copyOf(keys);
    }
}
