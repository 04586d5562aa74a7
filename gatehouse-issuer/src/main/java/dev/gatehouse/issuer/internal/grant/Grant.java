package dev.gatehouse.issuer.internal.grant;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.token.ClientSession;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a grant type has established.
 *
 * @param caller who the access token is for
 * @param session present if a refresh token and an ID token may go with it
 */
public record Grant(Caller caller, @Nullable ClientSession session) {

    static Grant of(ClientSession session) {
        return new Grant(session.caller(), session);
    }

    static Grant once(Caller caller) {
        return new Grant(caller, null);
    }

    /** Changes the access token alone: the session keeps the audience that it began with. */
    public Grant forAudience(List<String> audience) {
        return audience.isEmpty() ? this : new Grant(caller.audience(Texts.array(audience)), session);
    }
}
