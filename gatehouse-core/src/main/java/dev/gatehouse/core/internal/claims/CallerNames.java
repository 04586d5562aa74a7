package dev.gatehouse.core.internal.claims;

import static dev.gatehouse.core.internal.support.Text.quote;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.support.BadTokenException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds a caller's name, and refuses one that other users would share. */
public final class CallerNames {
    private static final String B2C_LEGACY_SUBJECT = "Not supported currently. Use oid claim.";
    private static final char UNDECODABLE = '\uFFFD';
    private static final Set<String> CLIENT_CLAIMS = Set.of("client_id", "clientId", "azp", "cid", "appid");
    private static final List<String> LOGIN_CLAIMS = List.of("username", "preferred_username");
    private static final List<String> PERSONAL_NAMES = List.of("given_name", "family_name");
    private static final List<String> USER_CLAIMS = List.of(
            "username",
            "preferred_username",
            "user_name",
            "upn",
            "unique_name",
            "winaccountname",
            "nameid",
            "sub",
            "uid",
            "user_id",
            "email",
            "given_name",
            "family_name",
            "sid",
            "session_state");

    private CallerNames() {}

    /**
     * A legacy policy of Azure AD B2C gives everyone the same sentence as {@code sub}. Putting {@code oid} in its place,
     * as later policies do, keeps users apart for revocations and for the app's own code too.
     */
    public static Map<String, Object> withDistinctSubject(Map<String, Object> claims) {
        if (!(B2C_LEGACY_SUBJECT.equals(claims.get("sub")) && claims.get("oid") instanceof String oid)) {
            return claims;
        }
        Map<String, Object> copy = new LinkedHashMap<>(claims);
        copy.put("sub", oid);
        return Collections.unmodifiableMap(copy);
    }

    static String find(
            List<ClaimPath> paths, Map<String, Object> claims, Map<String, Object> jwtClaims, String issuer) {
        for (ClaimPath path : paths) {
            for (Object value : path.find(claims)) {
                if (isName(value)) {
                    // Whoever lists a client claim first wants callers named by their client.
                    if (namesClient(path) && !namesClient(paths.get(0))) {
                        requireNoUser(value.toString(), claims, issuer);
                        requireNoUser(value.toString(), jwtClaims, issuer);
                    }
                    return value.toString();
                }
            }
        }
        throw new BadTokenException(
                RefusalCode.NAME_MISSING,
                issuer,
                "expected a name in one of the claims " + paths + ", got " + quote(claims.keySet())
                        + "; have the issuer add one, or set name-claims");
    }

    /** Names that differ only in bytes that could not be decoded would be equal. */
    private static boolean isName(Object value) {
        return value instanceof Long
                || (value instanceof String text
                        && !text.isBlank()
                        && !text.equals(B2C_LEGACY_SUBJECT)
                        && text.indexOf(UNDECODABLE) < 0);
    }

    private static boolean namesClient(ClaimPath path) {
        return CLIENT_CLAIMS.contains(path.names().get(0));
    }

    /** A login is not taken in place of {@code sub} unasked: a user could choose another's {@code sub} as theirs. */
    private static void requireNoUser(String client, Map<String, Object> claims, String issuer) {
        if (isServiceAccount(client, claims)) {
            return;
        }
        for (String claim : USER_CLAIMS) {
            String value = text(claims, claim);
            // Some providers repeat the client's id in a machine's token. Auth0 adds a suffix.
            if (!value.isBlank() && !value.equals(client) && !value.equals(client + "@clients")) {
                throw new BadTokenException(
                        RefusalCode.NAME_MISSING,
                        issuer,
                        "the token is a user's, as it has " + quote(claim)
                                + ", but only its client is named, and all users of " + quote(client)
                                + " would share that name; have the issuer add sub, or set name-claims");
            }
        }
    }

    /** Keycloak and Entra ID give a client an account, whose tokens look much like a user's. */
    private static boolean isServiceAccount(String client, Map<String, Object> claims) {
        boolean fromEntra = claims.containsKey("azpacr") || claims.containsKey("appidacr");
        boolean hasAccountsLogin = LOGIN_CLAIMS.stream()
                .anyMatch(claim -> text(claims, claim).equalsIgnoreCase("service-account-" + client));
        return "app".equals(claims.get("idtyp"))
                || (fromEntra && claims.get("oid") instanceof String oid && oid.equals(claims.get("sub")))
                || (hasAccountsLogin
                        && PERSONAL_NAMES.stream()
                                .allMatch(claim -> text(claims, claim).isBlank()));
    }

    private static String text(Map<String, Object> claims, String name) {
        return claims.getOrDefault(name, "").toString();
    }
}
