package dev.gatehouse.core.internal.remote;

import dev.gatehouse.core.internal.support.SettingException;
import java.time.Duration;

/**
 * The times that govern calls to issuers.
 *
 * @param refreshInterval between background fetches of a key set
 * @param cooldown the least time between fetches that requests cause
 * @param maxStale how long keys serve after their last good fetch
 * @param timeout the deadline of one call, and of a request's wait for keys
 */
public record Timing(Duration refreshInterval, Duration cooldown, Duration maxStale, Duration timeout) {
    private static final Duration LONGEST = Duration.ofDays(366);

    public Timing {
        requireSensible("keys.refresh-interval", refreshInterval);
        requireSensible("keys.cooldown", cooldown);
        requireSensible("keys.max-stale", maxStale);
        requireSensible("keys.timeout", timeout);
        if (maxStale.compareTo(refreshInterval) <= 0) {
            throw new SettingException(
                    "keys.max-stale",
                    "Keys would go stale before their refresh. Make it longer than keys.refresh-interval.");
        }
    }

    public static void requireSensible(String key, Duration value) {
        if (value.compareTo(LONGEST) > 0 || value.isNegative() || value.isZero()) {
            throw new SettingException(key, "Give a time above zero and of at most a year, such as 30s or 5m.");
        }
    }
}
