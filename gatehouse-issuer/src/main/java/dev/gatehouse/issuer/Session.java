package dev.gatehouse.issuer;

import dev.gatehouse.issuer.internal.CallerParts;
import org.jspecify.annotations.Nullable;

/** One sign-in by one user at one client. Its tokens share its id as {@code sid}, and end with it. */
record Session(
        String id, String clientId, Caller caller, @Nullable String nonce) {

    static Session begin(Realm realm, AccessRequest access, Caller user, @Nullable String nonce) {
        String id = Texts.random();
        Caller caller = access.grantedTo(user).claim("sid", id).claim("auth_time", realm.settings.now());
        return new Session(id, access.client().id(), caller, nonce);
    }

    @Nullable
    String tenant() {
        return CallerParts.of(caller).tenant();
    }

    boolean isOpenId() {
        return CallerParts.of(caller).scopes().contains("openid");
    }
}
