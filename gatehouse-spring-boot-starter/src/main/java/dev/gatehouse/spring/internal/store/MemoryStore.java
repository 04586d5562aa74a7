package dev.gatehouse.spring.internal.store;

import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.UnavailableException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The store of a single process. */
public final class MemoryStore implements Store {
    static final int MAX_PROOFS = 200_000;

    private final RevocationList revocations;
    private final Clock clock;
    /** In the order of their use, which is the order of their expiry. */
    private final Map<String, Instant> proofs = new LinkedHashMap<>();

    public MemoryStore(RevocationList revocations, Clock clock) {
        this.revocations = revocations;
        this.clock = clock;
    }

    @Override
    public void add(Revocation revocation) {
        revocations.add(revocation);
    }

    /** A cache would not do: a proof that it evicted early could be replayed. */
    @Override
    public synchronized boolean isFirstUse(String proofId, Duration remembered, String issuer) {
        Instant now = clock.instant();
        Iterator<Instant> expiries = proofs.values().iterator();
        while (expiries.hasNext() && expiries.next().isBefore(now)) {
            expiries.remove();
        }
        if (proofs.size() >= MAX_PROOFS) {
            throw UnavailableException.store(
                    issuer, MAX_PROOFS + " DPoP proofs are remembered already; use the Redis store");
        }
        return proofs.putIfAbsent(proofId, now.plus(remembered)) == null;
    }

    @Override
    public boolean blocks() {
        return false;
    }

    @Override
    public @Nullable String lastError() {
        return null;
    }

    @Override
    public void close() {}
}
