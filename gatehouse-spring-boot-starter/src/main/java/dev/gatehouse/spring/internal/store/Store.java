package dev.gatehouse.spring.internal.store;

import dev.gatehouse.core.internal.revocation.Revocation;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What replicas must agree on. */
public interface Store extends AutoCloseable {

    /** Returns once the revocations are stored, or throws {@link RevocationFailedException}. */
    void add(List<Revocation> revocations);

    /** Returns how many revocations count against the limit. */
    long size();

    /** Returns false for a proof that was seen before. Throws {@link UnavailableException} when it cannot tell. */
    boolean isFirstUse(String proofId, Duration remembered, Sender sender);

    /** A caller by its name, and the configured name of its issuer. */
    record Sender(String issuer, String name) {}

    /** Returns whether a call waits for the network. */
    boolean blocks();

    Status status();

    /**
     * How this replica stands with the others.
     *
     * @param loaded whether this replica has read the others' revocations at least once
     * @param readError why this replica may lack some of them now
     * @param writeError why the others may lack some of this replica's
     */
    record Status(
            boolean loaded,
            @Nullable String readError,
            @Nullable String writeError) {}

    @Override
    void close();
}
