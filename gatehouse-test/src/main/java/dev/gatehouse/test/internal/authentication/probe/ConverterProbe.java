package dev.gatehouse.test.internal.authentication.probe;

import dev.gatehouse.test.internal.issuers.CallerClaims;
import dev.gatehouse.test.internal.issuers.RolePrefix;
import dev.gatehouse.test.internal.support.ObjectGraph;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.converter.Converter;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;
import reactor.core.publisher.Mono;

/**
 * Finds the claims from which one of the app's converters reads roles and the caller's name. It shows the converter a
 * token that notes what is asked for, and then tries the caller's own values in each of those places.
 */
final class ConverterProbe {
    static final int MAX_PLACES = 40;
    private static final int MAX_DEPTH = 4;
    private static final Set<String> REGISTERED = Set.of("iss", "sub", "aud", "exp", "nbf", "iat", "jti");
    private static final Set<List<String>> SCOPE_CLAIMS = Set.of(List.of("scope"), List.of("scp"));
    private static final Duration DEADLINE = Duration.ofSeconds(30);

    private final Converter<Jwt, ?> converter;
    private final SingletonSupplier<List<String>> names = SingletonSupplier.of(this::possibleNames);

    ConverterProbe(Converter<Jwt, ?> converter) {
        this.converter = converter;
    }

    /** What the converter makes of a role, best first. */
    enum Mapping {
        PREFIXED,
        VERBATIM,
        OTHER
    }

    /** A claim that holds roles: as a list, or as text with spaces between them. */
    record RoleClaim(List<String> path, boolean asText, Mapping mapping) {}

    /** Returns what the converter makes of the roles that the token has, or null if it ignores them. */
    @Nullable
    Mapping mappingOf(Jwt token, List<String> roles) {
        return mapping(Set.of(), authorities(token, token.getClaims(), new HashSet<>()), roles);
    }

    /** Returns whether the converter makes an {@code Authentication} of this token at all. */
    boolean converts(Jwt token) {
        return convert(token, token.getClaims(), new HashSet<>(), Authentication::getAuthorities)
                .isPresent();
    }

    Optional<RoleClaim> findRoleClaim(Jwt without, List<String> roles, boolean evenAmongScopes) {
        Set<List<String>> asked = new LinkedHashSet<>();
        Set<String> before = authorities(without, without.getClaims(), asked);
        // Spring reads both scope claims where the app has forgotten to name its role claim. That mistake must show.
        boolean skipsScopes = !evenAmongScopes || asked.containsAll(SCOPE_CLAIMS);
        List<RoleClaim> found = new ArrayList<>();
        for (int next = 0; next < Math.min(asked.size(), MAX_PLACES); next++) {
            List<String> path = List.copyOf(asked).get(next);
            if (REGISTERED.contains(path.get(0)) || (skipsScopes && SCOPE_CLAIMS.contains(path))) {
                continue;
            }
            RoleClaim claim = tryAt(path, without, roles, before, asked);
            if (claim != null && claim.mapping() == Mapping.PREFIXED) {
                return Optional.of(claim);
            } else if (claim != null) {
                found.add(claim);
            } else if (path.size() < MAX_DEPTH) {
                for (Object member : List.of(List.of(), Map.of())) {
                    Map<String, Object> object = new LinkedHashMap<>();
                    names.obtain().forEach(name -> object.put(name, member));
                    authorities(without, with(without, path, object), asked);
                }
            }
        }
        return found.stream().min(Comparator.comparing(RoleClaim::mapping));
    }

    private @Nullable RoleClaim tryAt(
            List<String> path, Jwt without, List<String> roles, Set<String> before, Set<List<String>> asked) {
        boolean scopes = SCOPE_CLAIMS.contains(path);
        for (boolean asText : List.of(scopes, !scopes)) {
            Object value = asText ? String.join(" ", roles) : roles;
            Mapping mapping = mapping(before, authorities(without, with(without, path, value), asked), roles);
            // A role must not pass for a scope.
            if (mapping != null && !(scopes && mapping == Mapping.OTHER)) {
                return new RoleClaim(path, asText, mapping);
            }
        }
        return null;
    }

    /** Returns the claim that names the caller, if the token lacks it and is nameless for that. */
    Optional<List<String>> findNameClaim(Jwt token) {
        Set<List<String>> asked = new LinkedHashSet<>();
        if (StringUtils.hasText(name(token, token.getClaims(), asked))) {
            return Optional.empty();
        }
        String other = "not-" + token.getSubject();
        return Stream.concat(
                        List.copyOf(asked).stream(), names.obtain().stream().map(List::of))
                .distinct()
                .limit(MAX_PLACES)
                .filter(path -> other.equals(name(token, with(token, path, other), new HashSet<>())))
                .findFirst();
    }

    /** Returns what the converter may take for a claim's name. The first serves one that takes any member. */
    private List<String> possibleNames() {
        return Stream.concat(Stream.of("test-client", "roles"), CodeConstants.of(converter).texts().stream())
                .filter(name -> name.matches("\\S{1,100}"))
                .distinct()
                .limit(AddressingProbe.MAX_CANDIDATES)
                .toList();
    }

    /** Spring's own converters change nothing, so they may be asked when no roles call for it. */
    boolean isSprings() {
        return !ObjectGraph.isAppClass(converter.getClass());
    }

    private static @Nullable Mapping mapping(Set<String> before, Set<String> after, List<String> roles) {
        Mapping best = null;
        for (String authority : after) {
            for (String role : before.contains(authority) ? List.<String>of() : roles) {
                String plain = role.replaceFirst("^" + RolePrefix.ROLE, "");
                Mapping mapping = authority.equalsIgnoreCase(RolePrefix.ROLE + role)
                        ? Mapping.PREFIXED
                        : authority.equals(role)
                                ? Mapping.VERBATIM
                                : StringUtils.endsWithIgnoreCase(authority, plain) ? Mapping.OTHER : null;
                if (mapping != null && (best == null || mapping.compareTo(best) < 0)) {
                    best = mapping;
                }
            }
        }
        return best;
    }

    private static Map<String, @Nullable Object> with(Jwt token, List<String> path, Object value) {
        return CallerClaims.updated(token.getClaims(), path, unused -> value);
    }

    private Set<String> authorities(Jwt like, Map<String, ?> claims, Set<List<String>> asked) {
        return convert(like, claims, asked, result -> AuthorityUtils.authorityListToSet(result.getAuthorities()))
                .orElse(Set.of());
    }

    private @Nullable String name(Jwt like, Map<String, ?> claims, Set<List<String>> asked) {
        return convert(like, claims, asked, Authentication::getName).orElse(null);
    }

    private <T> Optional<T> convert(
            Jwt like, Map<String, ?> claims, Set<List<String>> asked, Function<Authentication, @Nullable T> part) {
        try {
            Object result = converter.convert(RecordingClaims.token(like, claims, asked));
            if (result != null && !(result instanceof Authentication)) {
                result = Monos.await(result);
            }
            return result instanceof Authentication caller ? Optional.ofNullable(part.apply(caller)) : Optional.empty();
        } catch (RuntimeException wrongShape) {
            return Optional.empty();
        }
    }

    /** Apart, because Reactor is optional. */
    private static final class Monos {
        static @Nullable Object await(Object mono) {
            return ((Mono<?>) mono).block(DEADLINE);
        }
    }
}
