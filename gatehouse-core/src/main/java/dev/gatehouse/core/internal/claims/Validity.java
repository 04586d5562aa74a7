package dev.gatehouse.core.internal.claims;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.support.BadTokenException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** When a token may be used. */
public record Validity(
        @Nullable Instant issuedAt,
        @Nullable Instant notBefore,
        @Nullable Instant expiresAt) {
    // The end of the year 9999. A time in milliseconds lies beyond it, and would never expire.
    private static final long MAX_SECONDS = 253_402_300_799L;

    public static Validity of(Map<String, Object> claims, String issuer) {
        return new Validity(time(claims, "iat", issuer), time(claims, "nbf", issuer), time(claims, "exp", issuer));
    }

    private static @Nullable Instant time(Map<String, Object> claims, String name, String issuer) {
        Object value = claims.get(name);
        if (value == null) {
            return null;
        }
        if (value instanceof Number seconds && seconds.doubleValue() >= 0 && seconds.doubleValue() <= MAX_SECONDS) {
            return Instant.ofEpochSecond(seconds.longValue());
        }
        throw new BadTokenException(
                RefusalCode.TOKEN_MALFORMED,
                issuer,
                "expected " + name + " in seconds since 1970, got " + quote(value));
    }

    public Validity requireExpiry(String issuer) {
        if (expiresAt == null) {
            throw new BadTokenException(RefusalCode.EXPIRY_MISSING, issuer, "the token has no exp claim");
        }
        return this;
    }

    public void check(Instant now, Duration skew, String issuer) {
        if (expiresAt != null && !now.minus(skew).isBefore(expiresAt)) {
            throw refusal(RefusalCode.TOKEN_EXPIRED, "exp", expiresAt, now, skew, issuer);
        }
        Instant latest = now.plus(skew);
        if (notBefore != null && notBefore.isAfter(latest)) {
            throw refusal(RefusalCode.TOKEN_NOT_YET_VALID, "nbf", notBefore, now, skew, issuer);
        }
        // A token dated ahead would outlive a revocation of its subject.
        if (issuedAt != null && issuedAt.isAfter(latest)) {
            throw refusal(RefusalCode.TOKEN_NOT_YET_VALID, "iat", issuedAt, now, skew, issuer);
        }
    }

    private static BadTokenException refusal(
            RefusalCode code, String claim, Instant value, Instant now, Duration skew, String issuer) {
        return new BadTokenException(
                code,
                issuer,
                claim + " is " + value + ", the time is " + now + ", and clock-skew is " + skew.toSeconds() + "s");
    }
}
