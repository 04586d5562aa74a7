package dev.gatehouse.core.internal.revocation;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.RevocationFailedException;
import dev.gatehouse.core.internal.claims.Validity;
import dev.gatehouse.core.internal.remote.Timing;
import dev.gatehouse.core.internal.support.BadTokenException;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.core.internal.support.UnavailableException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The revocations that this process holds. Requests read it without a lock.
 *
 * <p>An entry is forgotten once a token of the maximum lifetime would have expired. A token that lives longer must not
 * come back to life then. Where the app has said that it revokes, such tokens are refused outright. Elsewhere they are
 * accepted until an entry that could have covered them is forgotten.
 */
public final class RevocationList {
    /** Covers the greatest clock skew, once at the token's issue and once at its expiry. */
    private static final Duration MARGIN = Duration.ofMinutes(20);

    private final Limits limits;
    private final Clock clock;
    private final Map<Revocation.Target, Long> entries = new ConcurrentHashMap<>();
    private final Map<String, Long> forgottenUpTo = new ConcurrentHashMap<>();
    private volatile @Nullable String outOfDate;

    /** With {@code enforced} on, a token that lives longer than {@code maxTokenLifetime} is refused. */
    public record Limits(Duration maxTokenLifetime, boolean enforced, int maxEntries) {
        public static final Limits DEFAULT = new Limits(Duration.ofHours(24), false, 100_000);

        public Limits {
            Timing.requireSensible("revocation.max-token-lifetime", maxTokenLifetime);
            if (maxEntries < 1) {
                throw new SettingException("revocation.max-entries", "Give a number above zero.");
            }
        }

        /** Returns how long an entry is kept. */
        public Duration retention() {
            return maxTokenLifetime.plus(MARGIN);
        }
    }

    /** What a token can be revoked by. */
    public record Handles(
            String issuer,
            @Nullable String tokenId,
            @Nullable String sessionId,
            @Nullable String subject,
            String name) {}

    public RevocationList(Limits limits, Clock clock) {
        this.limits = limits;
        this.clock = clock;
    }

    public Limits limits() {
        return limits;
    }

    /** Throws {@link RevocationFailedException} when full: dropping an older entry would revive its tokens. */
    public synchronized void add(Revocation revocation) {
        if (entries.size() >= limits.maxEntries() && !entries.containsKey(revocation.target())) {
            forgetExpired();
            if (entries.size() >= limits.maxEntries()) {
                throw full();
            }
        }
        adopt(revocation);
    }

    public RevocationFailedException full() {
        return new RevocationFailedException(
                "The revocation was not stored: the store holds " + limits.maxEntries() + " already. Raise"
                        + " gatehouse.revocation.max-entries, or lower gatehouse.revocation.max-token-lifetime.",
                null);
    }

    /** Takes an entry from the shared store, which has applied the bound already. */
    public void adopt(Revocation revocation) {
        entries.merge(revocation.target(), revocation.at(), Math::max);
    }

    public @Nullable Revocation find(Revocation.Target target) {
        Long at = entries.get(target);
        return at == null ? null : new Revocation(target.kind(), target.issuer(), target.value(), at);
    }

    public boolean hasExpired(Revocation revocation) {
        return revocation.at() < cutOff();
    }

    private long cutOff() {
        return clock.instant().minus(limits.retention()).getEpochSecond();
    }

    public void forgetExpired() {
        long cutOff = cutOff();
        entries.forEach((key, at) -> {
            if (at < cutOff) {
                forgottenUpTo.merge(key.issuer(), at, Math::max);
                entries.remove(key, at);
            }
        });
    }

    /** While a reason is set, every token gets 503. */
    public void setOutOfDate(@Nullable String reason) {
        outOfDate = reason;
    }

    public void check(Handles token, Validity validity, Instant now, String issuerName) {
        Instant issuedAt = validity.issuedAt();
        if (!entries.isEmpty()) {
            String revoked = whatIsRevoked(token, issuedAt);
            if (revoked != null) {
                throw new BadTokenException(RefusalCode.TOKEN_REVOKED, issuerName, revoked + " was revoked");
            }
        }
        if (limits.enforced() || mayHaveBeenRevoked(token, issuedAt)) {
            requireShortLived(issuedAt != null ? issuedAt : now, validity.expiresAt(), issuerName);
        }
        String reason = outOfDate;
        if (reason != null) {
            throw UnavailableException.store(issuerName, reason);
        }
    }

    private void requireShortLived(Instant from, @Nullable Instant expiresAt, String issuerName) {
        if (expiresAt == null || expiresAt.isAfter(from.plus(limits.maxTokenLifetime()))) {
            throw new BadTokenException(
                    RefusalCode.LIFETIME_TOO_LONG,
                    issuerName,
                    "expected a lifetime of at most "
                            + limits.maxTokenLifetime().toSeconds()
                            + "s (gatehouse.revocation.max-token-lifetime), got one from " + from + " to exp "
                            + quote(expiresAt) + ", which could outlast a revocation");
        }
    }

    private @Nullable String whatIsRevoked(Handles token, @Nullable Instant issuedAt) {
        if (revokedAt(Revocation.Kind.TOKEN, token, token.tokenId()) != null) {
            return "token id " + quote(token.tokenId());
        }
        if (revokedAt(Revocation.Kind.SESSION, token, token.sessionId()) != null
                || covers(revokedAt(Revocation.Kind.LOGOUT, token, token.sessionId()), issuedAt)) {
            return "session " + quote(token.sessionId());
        }
        if (covers(revokedAt(Revocation.Kind.SUBJECT, token, token.subject()), issuedAt)
                || covers(revokedAt(Revocation.Kind.SUBJECT, token, token.name()), issuedAt)
                || (token.sessionId() == null
                        && covers(revokedAt(Revocation.Kind.SESSIONLESS, token, token.subject()), issuedAt))) {
            return "subject " + quote(token.name());
        }
        return null;
    }

    private boolean mayHaveBeenRevoked(Handles token, @Nullable Instant issuedAt) {
        return covers(forgottenUpTo.get(token.issuer()), issuedAt);
    }

    /** A token with no {@code iat} cannot show that it is newer. */
    private static boolean covers(@Nullable Long revokedAt, @Nullable Instant issuedAt) {
        return revokedAt != null && (issuedAt == null || issuedAt.getEpochSecond() <= revokedAt);
    }

    private @Nullable Long revokedAt(Revocation.Kind kind, Handles token, @Nullable String value) {
        return value == null ? null : entries.get(new Revocation.Target(kind, token.issuer(), value));
    }

    public List<Revocation> all() {
        return entries.entrySet().stream()
                .map(entry -> new Revocation(
                        entry.getKey().kind(),
                        entry.getKey().issuer(),
                        entry.getKey().value(),
                        entry.getValue()))
                .toList();
    }

    public int size() {
        return entries.size();
    }

    public void clear() {
        entries.clear();
        forgottenUpTo.clear();
    }
}
