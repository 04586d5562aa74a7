package dev.gatehouse.issuer.internal.token;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.RandomValues;
import org.jspecify.annotations.Nullable;

/**
 * One sign-in by one user at one client. Its tokens share its id as {@code sid}, and end with it.
 *
 * <p>If it began in a browser, its id is the id of the browser's session, a dot, and a part of its own. So one entry in
 * the revocation list signs the user out of every client, however many there were.
 */
public record ClientSession(
        String id,
        String clientId,
        Caller caller,
        long started,
        @Nullable String nonce) {

    public static String newId(@Nullable String browserSession) {
        return (browserSession == null ? "" : browserSession + ".") + RandomValues.token();
    }

    /** The id of the browser's session that a session began in, or else its own. */
    public static String rootOf(String id) {
        return id.split("\\.", 2)[0];
    }

    public ClientSession with(Caller changed) {
        return new ClientSession(id, clientId, changed, started, nonce);
    }

    /** The nonce belongs to the first ID token alone. */
    public ClientSession refreshed() {
        return new ClientSession(id, clientId, caller, started, null);
    }

    public @Nullable String tenant() {
        return CallerParts.of(caller).tenant();
    }

    public boolean isOpenId() {
        return CallerParts.of(caller).scopes().contains("openid");
    }
}
