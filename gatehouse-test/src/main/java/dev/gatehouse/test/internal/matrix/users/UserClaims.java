package dev.gatehouse.test.internal.matrix.users;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.matrix.values.Input;
import dev.gatehouse.test.internal.matrix.values.Words;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and varies the claims of a caller. */
final class UserClaims {
    private static final Pattern OF_THE_USER = Pattern.compile("sub|oid|uid|upn|sid|id|login|name|nickname|uniquename"
            + "|(given|family)name|phonenumber|.*(username|email|emails)"
            + "|.*(user|customer|employee|member|account|person|owner|profile)(id|uuid|number)?");
    private static final Pattern OF_RIGHTS = Pattern.compile(".*(role|group|scope|scp|perm|auth|entitlement).*|aud");
    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");

    private UserClaims() {}

    static boolean namesUser(String claim) {
        return OF_THE_USER.matcher(shortName(claim)).matches();
    }

    static boolean holdsRights(String claim) {
        return OF_RIGHTS.matcher(shortName(claim)).matches();
    }

    /** Returns a claim's folded name, without a namespace such as {@code https://example.com/}. */
    static String shortName(String claim) {
        return Input.fold(claim.replaceFirst(".*[/:.]", ""));
    }

    /** A top-level claim of exactly that name wins over a path. */
    static Optional<Object> find(Map<?, ?> claims, String path) {
        int dot = path.indexOf('.');
        if (claims.containsKey(path) || dot < 0) {
            return Optional.ofNullable(claims.get(path));
        }
        return claims.get(path.substring(0, dot)) instanceof Map<?, ?> inner
                ? find(inner, path.substring(dot + 1))
                : Optional.empty();
    }

    /** Returns the caller with another value at that path. */
    static Caller with(Caller caller, String path, Object value) {
        Map<String, @Nullable Object> claims = CallerParts.of(caller).claims();
        String top = claims.containsKey(path) ? path : path.replaceFirst("\\..*", "");
        return claims.get(top) instanceof Map<?, ?> inner && !top.equals(path)
                ? caller.claim(top, with(inner, path.substring(top.length() + 1), value))
                : caller.claim(path, value);
    }

    private static Object with(Map<?, ?> object, String path, Object value) {
        Map<Object, Object> copy = new LinkedHashMap<>(object);
        String[] steps = path.split("\\.", 2);
        if (steps.length == 2 && object.get(steps[0]) instanceof Map<?, ?> inner) {
            copy.put(steps[0], with(inner, steps[1], value));
        } else {
            copy.put(path, value);
        }
        return copy;
    }

    /** Returns another value of the same shape, so that the app can parse it as it does the first. */
    static Object vary(Object value, String tag) {
        if (value instanceof Collection<?> items) {
            return items.stream().map(item -> vary(item, tag)).toList();
        }
        if (value instanceof Map<?, ?> object) {
            Map<Object, Object> varied = new LinkedHashMap<>();
            object.forEach((key, member) -> varied.put(vary(key, tag), member));
            return varied;
        }
        String text = value.toString();
        long offset = 1_000_000L + Math.floorMod(tag.hashCode(), 1000) * 1_000_000L;
        if (value instanceof Number number) {
            return number.longValue() + offset;
        }
        if (NUMBER.matcher(text).matches()) {
            return Long.toString(Long.parseLong(text) + offset);
        }
        if (Words.isUuid(text)) {
            return Words.uuid(tag + text).toString();
        }
        // The domain stays, since it may decide the user's rights.
        return value instanceof Boolean
                ? value
                : text.replaceFirst("(@|$)", "-" + Matcher.quoteReplacement(tag) + "$1");
    }
}
