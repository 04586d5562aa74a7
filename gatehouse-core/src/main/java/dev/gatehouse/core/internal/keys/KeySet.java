package dev.gatehouse.core.internal.keys;

import static dev.gatehouse.core.internal.support.Text.quote;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.nimbusds.jose.JWSAlgorithm;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.Text;
import dev.gatehouse.core.internal.token.SignedToken;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Keys that do not change: those from the configuration, or one fetch's worth. */
public final class KeySet implements KeySource {
    private final String issuer;
    private final List<VerificationKey> keys;

    public KeySet(String issuer, List<VerificationKey> keys) {
        this.issuer = issuer;
        this.keys = List.copyOf(keys);
    }

    @Override
    public CompletableFuture<VerificationKey> verify(SignedToken token) {
        VerificationKey key = signerOf(token);
        return key != null ? completedFuture(key) : failedFuture(whyNot(token));
    }

    @Nullable
    VerificationKey signerOf(SignedToken token) {
        for (VerificationKey key : keys) {
            if (isCandidate(key, token) && key.algorithms().contains(token.algorithm()) && key.verifies(token)) {
                return key;
            }
        }
        return null;
    }

    private static boolean isCandidate(VerificationKey key, SignedToken token) {
        String wanted = token.keyId();
        return wanted == null || key.id() == null || wanted.equals(key.id());
    }

    /** Returns whether the token names a key of this set, in which case a newer set would not help it. */
    boolean hasKeyNamedBy(SignedToken token) {
        String wanted = token.keyId();
        return wanted != null && keys.stream().anyMatch(key -> wanted.equals(key.id()));
    }

    BadTokenException whyNot(SignedToken token) {
        List<String> algorithms = keys.stream()
                .filter(key -> isCandidate(key, token))
                .flatMap(key -> key.algorithms().stream())
                .map(JWSAlgorithm::getName)
                .distinct()
                .sorted()
                .toList();
        if (algorithms.isEmpty()) {
            List<String> held =
                    keys.stream().map(key -> String.valueOf(key.id())).toList();
            return new BadTokenException(
                    RefusalCode.KEY_UNKNOWN,
                    issuer,
                    "kid: " + Text.mismatch(held, List.of(String.valueOf(token.keyId()))));
        }
        String algorithm = token.algorithm().getName();
        if (!algorithms.contains(algorithm)) {
            return new BadTokenException(
                    RefusalCode.ALGORITHM_NOT_ALLOWED,
                    issuer,
                    "alg for this key: " + Text.mismatch(algorithms, List.of(algorithm)));
        }
        return new BadTokenException(
                RefusalCode.SIGNATURE_INVALID,
                issuer,
                "the " + algorithm + " signature with kid " + quote(token.keyId())
                        + " was not made by the issuer's key, or the token was altered");
    }

    /** Returns the fresh keys, keeping the objects of unchanged ones so that cached tokens stay cached. */
    KeySet replacedBy(List<VerificationKey> fresh) {
        return new KeySet(
                issuer,
                fresh.stream()
                        .map(key ->
                                keys.stream().filter(key::isSameAs).findFirst().orElse(key))
                        .toList());
    }

    @Override
    public boolean stillTrusts(VerificationKey key, Instant now) {
        return keys.contains(key);
    }

    @Override
    public KeyStatus status() {
        return new KeyStatus(keys.size(), null, null, true);
    }
}
