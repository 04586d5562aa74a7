package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * Where an app reads roles, for an app whose provider does not decide that.
 *
 * @param path empty for the place where the test issuer puts roles by itself
 * @param asText whether the roles are one string with spaces between them, and not a list
 *
 */
public record RolePlacement(List<String> path, boolean asText, Prefix prefix) {
    /** When the kit puts {@code ROLE_} before a role. */
    public enum Prefix {
        /** The app adds a prefix of its own. */
        NEVER,
        /** The app adds none, so its rules decide. */
        AS_THE_RULES_SAY,
        /** The app drops every value that has none. */
        ALWAYS
    }

    /** These providers leave it to each customer where roles go. */
    private static final Set<String> WITHOUT_ROLE_CLAIM = Set.of("auth0", "entra-b2c", "google", "firebase");

    public static boolean isLeftToTheApp(@Nullable String provider) {
        return provider == null
                || WITHOUT_ROLE_CLAIM.contains(provider.toLowerCase(Locale.ROOT).replace('_', '-'));
    }

    public Caller applyTo(Caller caller, RolePrefix rules) {
        CallerParts parts = CallerParts.of(caller);
        if (parts.roles().isEmpty()) {
            return caller;
        }
        List<String> roles = switch (prefix) {
            case NEVER -> parts.roles();
            case AS_THE_RULES_SAY -> rules.spell(parts.roles(), !path.isEmpty());
            case ALWAYS -> RolePrefix.prefixed(parts.roles());
        };
        if (path.isEmpty()) {
            return caller.roles(roles.toArray(String[]::new));
        }
        Caller placed = CallerClaims.update(caller, path, present -> joined(present, roles));
        // The issuer writes a caller's roles and scopes over the claims of those names.
        if (path.equals(List.of("roles"))) {
            return placed.roles(roles.toArray(String[]::new));
        }
        return path.equals(List.of("scope")) && !parts.scopes().isEmpty()
                ? placed.scopes(
                        Stream.concat(parts.scopes().stream(), roles.stream()).toArray(String[]::new))
                : placed;
    }

    private Object joined(@Nullable Object present, List<String> roles) {
        List<Object> all = new ArrayList<>();
        if (present instanceof Collection<?> listed) {
            all.addAll(listed);
        } else if (present != null) {
            all.add(present);
        }
        all.addAll(roles);
        return asText || present instanceof String ? StringUtils.collectionToDelimitedString(all, " ") : all;
    }
}
