package dev.gatehouse.issuer.internal.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.internal.BoundedStore;
import dev.gatehouse.issuer.internal.Digests;

/** The ids of recent assertions and DPoP proofs, which catch a client that sends one twice. */
public final class UsedIds {
    public static final int MAX_IDS = 10_000;

    private final BoundedStore<Boolean> ids = new BoundedStore<>(MAX_IDS);

    public boolean isFirstUse(String id) {
        return ids.put(Digests.sha256(id.getBytes(UTF_8)), true) == null;
    }
}
