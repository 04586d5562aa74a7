package dev.gatehouse.core.internal.authorities;

import dev.gatehouse.core.internal.claims.ClaimPath;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns the names in one claim into authorities.
 *
 * @param delimiter splits a claim that is a string; null keeps it whole
 * @param whenSplit told each time that a string holds more than one name
 */
public record AuthorityMapping(
        ClaimPath claim,
        String prefix,
        LetterCase letterCase,
        @Nullable String delimiter,
        Runnable whenSplit) {
    public static final String SCOPE_PREFIX = "SCOPE_";
    public static final String ROLE_PREFIX = "ROLE_";
    public static final String SPACE = " ";

    /** These apply to every issuer. */
    public static final List<AuthorityMapping> SCOPES = List.of(
            new AuthorityMapping(ClaimPath.of("scope"), SCOPE_PREFIX, LetterCase.KEEP, SPACE),
            new AuthorityMapping(ClaimPath.of("scp"), SCOPE_PREFIX, LetterCase.KEEP, SPACE));

    public AuthorityMapping(ClaimPath claim, String prefix, LetterCase letterCase, @Nullable String delimiter) {
        this(claim, prefix, letterCase, delimiter, () -> {});
    }

    public enum LetterCase {
        KEEP,
        UPPER,
        LOWER
    }

    /** Roles that are never split, with their case kept, at a path of exact names. */
    public static AuthorityMapping roles(String... path) {
        return new AuthorityMapping(ClaimPath.of(path), ROLE_PREFIX, LetterCase.KEEP, null);
    }

    /** Returns the authorities in the order of the mappings, each once. */
    public static List<String> apply(List<AuthorityMapping> mappings, Map<String, Object> claims) {
        Set<String> authorities = new LinkedHashSet<>();
        for (AuthorityMapping mapping : mappings) {
            for (Object value : mapping.claim.find(claims)) {
                mapping.addValue(value, authorities);
            }
        }
        return List.copyOf(authorities);
    }

    private void addValue(Object value, Set<String> authorities) {
        if (value instanceof String joined && delimiter != null) {
            List<String> names = split(joined, delimiter);
            if (names.size() > 1) {
                whenSplit.run();
            }
            names.forEach(name -> addNames(name, authorities));
        } else if (value instanceof List<?> items) {
            items.forEach(item -> addNames(item, authorities));
        } else {
            addNames(value, authorities);
        }
    }

    /** Trims ASCII white space alone, so that a name with a Unicode space in front does not become another. */
    private static List<String> split(String joined, String delimiter) {
        List<String> names = new ArrayList<>();
        int start = 0;
        while (start < joined.length()) {
            int found = joined.indexOf(delimiter, start);
            int end = found < 0 ? joined.length() : found;
            String name = joined.substring(start, end).trim();
            if (!name.isEmpty()) {
                names.add(name);
            }
            start = end + delimiter.length();
        }
        return names;
    }

    /** An item of an array and a key of an object are whole names, spaces and all. */
    private void addNames(Object item, Set<String> authorities) {
        if (item instanceof Map<?, ?> object) {
            object.forEach((name, detail) -> {
                // {"admin": false} must not make an admin.
                if (!Objects.equals(detail, false)) {
                    addNames(name, authorities);
                }
            });
        } else if (item instanceof String name && !name.isBlank()) {
            authorities.add(prefix + inCase(name));
        }
    }

    private String inCase(String name) {
        if (letterCase == LetterCase.KEEP) {
            return name;
        }
        // Unicode folds some letters into ASCII ones: a group with a dotless i must not become ADMIN.
        StringBuilder changed = new StringBuilder();
        name.codePoints().forEach(letter -> {
            int other = letterCase == LetterCase.UPPER ? Character.toUpperCase(letter) : Character.toLowerCase(letter);
            changed.appendCodePoint(letter >= 128 && other < 128 ? letter : other);
        });
        return changed.toString();
    }
}
