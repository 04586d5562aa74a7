package dev.gatehouse.spring.internal.store;

import dev.gatehouse.core.Revocations;
import dev.gatehouse.core.internal.issuer.Issuers;
import dev.gatehouse.core.internal.revocation.Revocation;
import java.time.Clock;
import java.util.List;
import org.springframework.util.Assert;

/** The app's way to revoke. */
public final class StoredRevocations implements Revocations {
    private final Issuers issuers;
    private final Store store;
    private final Clock clock;

    public StoredRevocations(Issuers issuers, Store store, Clock clock) {
        this.issuers = issuers;
        this.store = store;
        this.clock = clock;
    }

    @Override
    public void revokeToken(String issuer, String tokenId) {
        revoke(Revocation.Kind.TOKEN, issuer, tokenId);
    }

    @Override
    public void revokeSession(String issuer, String sessionId) {
        revoke(Revocation.Kind.SESSION, issuer, sessionId);
    }

    @Override
    public void revokeSubject(String issuer, String subject) {
        revoke(Revocation.Kind.SUBJECT, issuer, subject);
    }

    private void revoke(Revocation.Kind kind, String issuer, String value) {
        Assert.notNull(value, "The id to revoke is null. The token may lack that claim.");
        store.add(List.of(new Revocation(
                kind, issuers.resolve(issuer), value, clock.instant().getEpochSecond())));
    }
}
