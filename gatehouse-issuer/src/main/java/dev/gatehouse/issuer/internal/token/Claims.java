package dev.gatehouse.issuer.internal.token;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.http.OAuthException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the claims of a token, in any provider's shape. */
public final class Claims {
    static final String LOGOUT_EVENT = "http://schemas.openid.net/event/backchannel-logout";

    private static final List<String> CLIENT = List.of("azp", "cid", "appid", "client_id");

    /** These describe one token. All others describe its subject. */
    private static final Set<String> OF_THE_TOKEN = Set.of(
            "iss",
            "aud",
            "iat",
            "nbf",
            "exp",
            "jti",
            "uti",
            "typ",
            "ver",
            "version",
            "token_use",
            "cnf",
            "scope",
            "scp",
            "azp",
            "cid",
            "appid",
            "client_id",
            "gty");

    /** The standard claims that each scope reveals (OpenID Connect Core, section 5.4). */
    private static final Map<String, List<String>> REVEALED_BY = Map.of(
            "profile",
            Texts.words("name family_name given_name middle_name nickname preferred_username profile picture website "
                    + "gender birthdate zoneinfo locale updated_at"),
            "email",
            List.of("email", "email_verified"),
            "address",
            List.of("address"),
            "phone",
            List.of("phone_number", "phone_number_verified"));

    private Claims() {}

    public static List<String> scopes(Map<String, @Nullable Object> claims) {
        return Texts.words(String.join(" ", JsonValues.strings(claims.getOrDefault("scope", claims.get("scp")))));
    }

    public static @Nullable String client(Map<String, @Nullable Object> claims) {
        for (String name : CLIENT) {
            if (claims.get(name) instanceof String client) {
                return client;
            }
        }
        return null;
    }

    public static @Nullable String dpopKey(Map<String, @Nullable Object> claims) {
        return claims.get("cnf") instanceof Map<?, ?> cnf && cnf.get("jkt") instanceof String key ? key : null;
    }

    public static long expiry(Map<String, ?> claims) {
        Object end = claims.get("exp");
        return end == null ? Long.MAX_VALUE : end instanceof Number seconds ? seconds.longValue() : Long.MIN_VALUE;
    }

    public static boolean areInTime(Map<String, ?> claims, long now) {
        return now < expiry(claims) && !(claims.get("nbf") instanceof Number start && now < start.longValue());
    }

    /** The same subject, with its roles and custom claims, ready for a new token. */
    public static Caller caller(Map<String, @Nullable Object> claims) {
        if (!(claims.get("sub") instanceof String subject)) {
            throw OAuthException.invalidGrant("The token has no subject");
        }
        return Caller.user(subject).claims(ofTheSubject(claims));
    }

    /** What an ID token or the userinfo endpoint says of a user, given these scopes. */
    public static Map<String, @Nullable Object> profile(Map<String, @Nullable Object> claims, List<String> scopes) {
        Map<String, @Nullable Object> profile = ofTheSubject(claims);
        profile.putIfAbsent("preferred_username", claims.get("sub"));
        REVEALED_BY.forEach((scope, names) -> {
            if (!scopes.contains(scope)) {
                names.forEach(profile::remove);
            }
        });
        return profile;
    }

    private static Map<String, @Nullable Object> ofTheSubject(Map<String, @Nullable Object> claims) {
        Map<String, @Nullable Object> kept = new LinkedHashMap<>(claims);
        kept.keySet().removeAll(OF_THE_TOKEN);
        return kept;
    }
}
