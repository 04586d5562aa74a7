package dev.gatehouse.core.internal.claims;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.support.BadTokenException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Refuses claims that say they are not an access token's. */
public final class TokenKinds {
    static final String LOGOUT_EVENT = "http://schemas.openid.net/event/backchannel-logout";
    private static final List<String> KIND_CLAIMS = List.of("token_type", "token_use", "typ");
    private static final Pattern REFRESH_OR_LOGOUT = kinds("refresh|offline|logout");
    private static final Pattern ID = kinds("id");

    private TokenKinds() {}

    /** Also matches such spellings as {@code Refresh Token} and RFC 8693's {@code urn:…:refresh_token}. */
    private static Pattern kinds(String names) {
        return Pattern.compile("(?i)(?:urn:ietf:params:oauth:token-type:)?(?:" + names + ")(?:[-_ ]?token)?");
    }

    static void refuseRefreshAndLogoutTokens(Map<String, Object> claims, String issuer) {
        // A logout token need not say what it is in its header.
        if (claims.get("events") instanceof Map<?, ?> events && events.containsKey(LOGOUT_EVENT)) {
            throw new BadTokenException(RefusalCode.WRONG_TOKEN_TYPE, issuer, "this is a logout token");
        }
        refuse(REFRESH_OR_LOGOUT, claims, issuer);
    }

    /** For introspection alone. Among JWTs, an ID token is the credential of some providers, so presets decide. */
    public static void refuseAllButAccessTokens(Map<String, Object> claims, String issuer) {
        refuseRefreshAndLogoutTokens(claims, issuer);
        refuse(ID, claims, issuer);
    }

    private static void refuse(Pattern kinds, Map<String, Object> claims, String issuer) {
        for (String claim : KIND_CLAIMS) {
            if (claims.get(claim) instanceof String kind && kinds.matcher(kind).matches()) {
                throw new BadTokenException(
                        RefusalCode.WRONG_TOKEN_TYPE,
                        issuer,
                        "expected an access token, got " + claim + " " + quote(kind));
            }
        }
    }
}
