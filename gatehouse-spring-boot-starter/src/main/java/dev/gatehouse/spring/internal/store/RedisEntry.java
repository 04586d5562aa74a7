package dev.gatehouse.spring.internal.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.core.internal.revocation.Revocation;
import dev.gatehouse.core.internal.revocation.Revocation.Kind;
import java.text.ParseException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One member of the log in Redis: a revocation in format version 1, or whatever else was put there.
 *
 * @param octets its bytes, one for each character, since they need not be UTF-8
 */
record RedisEntry(String octets) {
    /** UTF-8 cannot hold one, so it is written as a JSON escape. */
    private static final Pattern LONE_SURROGATE = Pattern.compile("\\p{Cs}");

    static RedisEntry of(byte[] bytes) {
        return new RedisEntry(new String(bytes, ISO_8859_1));
    }

    static RedisEntry of(Revocation revocation) {
        // Release 1.0.0 stops at a kind that it does not know, and ignores other members.
        boolean logout = revocation.kind() == Kind.LOGOUT;
        Kind kind = logout ? Kind.SESSION : revocation.kind();
        // Sorted, so that every replica spells one revocation the same way.
        Map<String, Object> json = new TreeMap<>(Map.of(
                "at", revocation.at(),
                "iss", revocation.issuer(),
                "kind", kind.name().toLowerCase(Locale.ROOT),
                "value", revocation.value()));
        if (logout) {
            json.put("logout", true);
        }
        String text = LONE_SURROGATE
                .matcher(JSONObjectUtils.toJSONString(json))
                .replaceAll(half -> "\\\\u" + Integer.toHexString(half.group().charAt(0)));
        return of(text.getBytes(UTF_8));
    }

    byte[] bytes() {
        return octets.getBytes(ISO_8859_1);
    }

    String text() {
        return new String(bytes(), UTF_8);
    }

    /** Returns null if this is no revocation of a known kind. */
    @Nullable
    Revocation decode() {
        try {
            Map<String, Object> json = JSONObjectUtils.parse(text());
            Kind kind = Kind.valueOf(JSONObjectUtils.getString(json, "kind").toUpperCase(Locale.ROOT));
            return new Revocation(
                    kind == Kind.SESSION && Objects.equals(json.get("logout"), true) ? Kind.LOGOUT : kind,
                    requireNonNull(JSONObjectUtils.getString(json, "iss")),
                    JSONObjectUtils.getString(json, "value"),
                    JSONObjectUtils.getLong(json, "at"));
        } catch (ParseException | RuntimeException e) {
            return null;
        }
    }
}
