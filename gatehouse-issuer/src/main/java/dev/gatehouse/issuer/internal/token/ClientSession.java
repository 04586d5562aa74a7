package dev.gatehouse.issuer.internal.token;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import org.jspecify.annotations.Nullable;

/** One sign-in by one user at one client. Its tokens share its id as {@code sid}, and end with it. */
public record ClientSession(
        String id, String clientId, Caller caller, @Nullable String nonce) {

    public @Nullable String tenant() {
        return CallerParts.of(caller).tenant();
    }

    public boolean isOpenId() {
        return CallerParts.of(caller).scopes().contains("openid");
    }
}
