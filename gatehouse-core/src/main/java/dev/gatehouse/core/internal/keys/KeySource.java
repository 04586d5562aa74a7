package dev.gatehouse.core.internal.keys;

import dev.gatehouse.core.internal.token.SignedToken;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;

/** Where one issuer's keys come from. */
public sealed interface KeySource permits KeySet, RemoteKeys {

    /** Completes with the key that signed the token, or fails with a {@link RefusedException}. Never blocks. */
    CompletableFuture<VerificationKey> verify(SignedToken token);

    /** Returns whether a key that verified a token earlier would still verify it now. */
    boolean stillTrusts(VerificationKey key, Instant now);

    KeyStatus status();
}
