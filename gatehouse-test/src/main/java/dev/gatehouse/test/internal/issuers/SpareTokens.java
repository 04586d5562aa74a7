package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.run.IssuedToken;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tokens that finished tests have handed back. Signing is the dearest part of a test's set-up, so a test takes over
 * the token of an equal caller, but only within the second in which it was minted: its times are then the same as a new
 * one's. No two running tests hold the same token.
 */
public final class SpareTokens {
    static final int MAX_TOKENS = 256;

    private final Clock clock;
    private final Map<Caller, IssuedToken> spare = new HashMap<>();
    private long second;

    SpareTokens(Clock clock) {
        this.clock = clock;
    }

    public synchronized @Nullable IssuedToken take(Caller caller) {
        dropStale();
        return spare.remove(caller);
    }

    public synchronized void handBack(IssuedToken credential) {
        dropStale();
        if (credential.mintedAt() == second && !credential.isFlawed() && spare.size() < MAX_TOKENS) {
            spare.put(credential.caller(), credential);
        }
    }

    private void dropStale() {
        long now = clock.instant().getEpochSecond();
        if (now != second) {
            spare.clear();
            second = now;
        }
    }
}
