package dev.gatehouse.issuer;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a grant type has established.
 *
 * @param caller who the access token is for
 * @param session present if a refresh token and an ID token may go with it
 */
record Grant(Caller caller, @Nullable Session session) {

    static Grant of(Session session) {
        return new Grant(session.caller(), session);
    }

    static Grant once(Caller caller) {
        return new Grant(caller, null);
    }

    /** Changes the access token alone: the session keeps the audience that it began with. */
    Grant forAudience(List<String> audience) {
        return audience.isEmpty() ? this : new Grant(caller.audience(Texts.array(audience)), session);
    }
}
