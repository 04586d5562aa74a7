package dev.gatehouse.issuer;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** OpenID's RP-initiated logout. The ID token names the session, since there is no cookie. */
final class Logout {
    private Logout() {}

    static Reply answer(Request request) {
        Realm realm = request.realm();
        Parameters parameters = request.queryOrForm();
        String clientId = parameters.optional("client_id");
        String hint = parameters.token("id_token_hint");
        Object session = null;
        if (hint != null) {
            // An expired ID token is the usual case, and is accepted.
            Map<String, @Nullable Object> claims = realm.ledger.claimsOf(hint);
            if (claims == null || !Ledger.isIdToken(claims) || !request.servesToken(claims)) {
                throw Refusal.invalidRequest("The id_token_hint is not an ID token of this issuer, or its key is gone");
            }
            if (clientId != null && !clientId.equals(claims.get("aud"))) {
                throw Refusal.invalidRequest("The id_token_hint was issued to another client");
            }
            clientId = String.valueOf(claims.get("aud"));
            session = claims.get("sid");
        }

        Reply reply = farewell(realm, clientId, parameters);
        if (session != null) {
            realm.ledger.endSession(session.toString());
        }
        return reply.noting(session != null ? "Session ended" : "No id_token_hint, so no session to end");
    }

    private static Reply farewell(Realm realm, @Nullable String clientId, Parameters parameters) {
        String next = parameters.optional("post_logout_redirect_uri");
        if (next == null) {
            return Pages.message(200, "Signed out", "You can close this page.");
        }
        if (clientId == null) {
            throw Refusal.invalidRequest("A post_logout_redirect_uri needs an id_token_hint or a client_id");
        }
        ClientAuthentication.find(realm, clientId, null).requireRedirectUri(next);
        String state = parameters.optional("state");
        return Reply.redirect(state == null ? next : Parameters.addTo(next, Map.of("state", state)));
    }
}
