package dev.gatehouse.issuer.internal.realm;

import java.time.Duration;

/** How long a realm's sessions and refresh tokens last, in seconds. */
public record SessionLifetimes(int idle, int max, int offlineIdle, boolean refreshTokensWorkOnce) {

    static SessionLifetimes of(RealmNode realm) {
        return new SessionLifetimes(
                positive(realm, "ssoSessionIdleTimeout", Duration.ofMinutes(30)),
                positive(realm, "ssoSessionMaxLifespan", Duration.ofHours(10)),
                positive(realm, "offlineSessionIdleTimeout", Duration.ofDays(30)),
                realm.flag("revokeRefreshToken", false));
    }

    private static int positive(RealmNode realm, String name, Duration fallback) {
        int seconds = realm.number(name, 0);
        return seconds > 0 ? seconds : (int) fallback.toSeconds();
    }

    /** When a refresh token that is made now expires. */
    public long refreshExpiry(long signedIn, long now, boolean offline) {
        return offline ? now + offlineIdle : Math.min(now + idle, signedIn + max);
    }
}
