package dev.gatehouse.issuer;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One issuer's keys, made when first needed. The newest signs; older ones stay published until withdrawn. */
final class KeyRing {
    static final int MAX_KEYS = 10;

    private final String algorithm;
    private List<SigningKey> original = List.of();
    private List<SigningKey> newestFirst = List.of();
    private @Nullable SigningKey stranger;

    KeyRing(Settings settings) {
        algorithm = settings.algorithm;
        if (settings.secret != null) {
            original = List.of(SigningKey.ofSecret(algorithm, settings.secret));
            newestFirst = original;
        }
    }

    SigningKey current() {
        return all().get(0);
    }

    synchronized List<SigningKey> all() {
        if (original.isEmpty()) {
            List<SigningKey> first = List.of(SigningKey.generate(algorithm));
            replace(first);
            original = first;
        }
        return newestFirst;
    }

    /** The keys that the key set shows, which a secret never is. */
    List<SigningKey> published() {
        return SigningKey.isHmac(algorithm) ? List.of() : all();
    }

    /** A key of the right kind that is never published. */
    synchronized SigningKey stranger() {
        if (stranger == null) {
            stranger = SigningKey.generate(algorithm);
        }
        return stranger;
    }

    void rotate() {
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

    synchronized void withdrawOld() {
        replace(List.of(current()));
    }

    synchronized void reset() {
        if (!newestFirst.equals(original)) {
            replace(original);
        }
    }

    private void replace(List<SigningKey> keys) {
        newestFirst = List.copyOf(keys);
    }
}
