package dev.gatehouse.spring.internal.store;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.UnavailableException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The store of a single process. */
public final class MemoryStore implements Store {
    static final int MAX_PROOFS = 200_000;

    private final RevocationList revocations;
    private final Clock clock;
    /** In the order of their use, which is the order of their expiry. */
    private final Map<String, Use> proofs = new LinkedHashMap<>();

    private final Map<Sender, Integer> held = new HashMap<>();

    private record Use(Sender sender, Instant forgotten) {}

    public MemoryStore(RevocationList revocations, Clock clock) {
        this.revocations = revocations;
        this.clock = clock;
    }

    @Override
    public void add(List<Revocation> added) {
        added.forEach(revocations::add);
    }

    @Override
    public long size() {
        return revocations.size();
    }

    /** A cache would not do: a proof that it evicted early could be replayed. */
    @Override
    public synchronized boolean isFirstUse(String proofId, Duration remembered, Sender sender) {
        Instant now = clock.instant();
        forgetBefore(now);
        if (proofs.containsKey(proofId)) {
            return false;
        }
        // Nobody may hold more than is left free, so that one busy caller cannot lock the others out.
        if (held.getOrDefault(sender, 0) >= MAX_PROOFS - proofs.size()) {
            throw UnavailableException.store(
                    sender.issuer(),
                    quote(sender.name()) + " has used up its share of the " + MAX_PROOFS
                            + " DPoP proofs that are remembered; use the Redis store");
        }
        proofs.put(proofId, new Use(sender, now.plus(remembered)));
        held.merge(sender, 1, Integer::sum);
        return true;
    }

    private void forgetBefore(Instant now) {
        for (Iterator<Use> uses = proofs.values().iterator(); uses.hasNext(); ) {
            Use use = uses.next();
            if (!use.forgotten().isBefore(now)) {
                return;
            }
            uses.remove();
            held.computeIfPresent(use.sender(), (sender, count) -> count == 1 ? null : count - 1);
        }
    }

    @Override
    public boolean blocks() {
        return false;
    }

    @Override
    public Status status() {
        return new Status(true, null, null);
    }

    @Override
    public void close() {}
}
