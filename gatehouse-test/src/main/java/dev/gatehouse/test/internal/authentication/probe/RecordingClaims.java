package dev.gatehouse.test.internal.authentication.probe;

import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.jwt.Jwt;

/** A JSON object that notes which of its members are asked for, at any depth. */
final class RecordingClaims extends AbstractMap<String, @Nullable Object> {
    private final Map<String, @Nullable Object> members = new LinkedHashMap<>();
    private final List<String> path;
    private final Set<List<String>> asked;

    private RecordingClaims(Map<?, ?> object, List<String> path, Set<List<String>> asked) {
        this.path = path;
        this.asked = asked;
        object.forEach(
                (name, value) -> members.put(String.valueOf(name), recording(value, below(String.valueOf(name)))));
    }

    /** Spring copies a nested object before it hands it out. The members of the copy still show which one is used. */
    private @Nullable Object recording(@Nullable Object value, List<String> at) {
        if (value instanceof Map<?, ?> nested) {
            return new RecordingClaims(nested, at, asked);
        }
        if (!(value instanceof List<?> items)) {
            return value;
        }
        return new AbstractList<@Nullable Object>() {
            @Override
            public @Nullable Object get(int index) {
                return items.get(index);
            }

            @Override
            public int size() {
                asked.add(at);
                return items.size();
            }
        };
    }

    /** Returns a token with these claims, which adds the path of each claim that is asked for to the set. */
    static Jwt token(Jwt like, Map<String, ?> claims, Set<List<String>> asked) {
        return new RecordingJwt(like, new RecordingClaims(claims, List.of(), asked));
    }

    @Override
    public @Nullable Object get(@Nullable Object name) {
        asked.add(below(String.valueOf(name)));
        return members.get(name);
    }

    @Override
    public boolean containsKey(@Nullable Object name) {
        asked.add(below(String.valueOf(name)));
        return members.containsKey(name);
    }

    @Override
    public Set<Entry<String, @Nullable Object>> entrySet() {
        if (!path.isEmpty()) {
            asked.add(path);
        }
        return members.entrySet();
    }

    private List<String> below(String name) {
        return Stream.concat(path.stream(), Stream.of(name)).toList();
    }

    @SuppressWarnings("serial") // It is never stored.
    private static final class RecordingJwt extends Jwt {
        private final RecordingClaims claims;

        RecordingJwt(Jwt like, RecordingClaims claims) {
            super(like.getTokenValue(), like.getIssuedAt(), like.getExpiresAt(), like.getHeaders(), like.getClaims());
            this.claims = claims;
        }

        @Override
        @SuppressWarnings("NullAway") // A claim may be null in Spring's own map too.
        public Map<String, Object> getClaims() {
            return claims;
        }
    }
}
