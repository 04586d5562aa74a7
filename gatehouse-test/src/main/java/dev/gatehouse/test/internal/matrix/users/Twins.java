package dev.gatehouse.test.internal.matrix.users;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Makes a caller's twin: another user with the same rights. */
final class Twins {
    private final Set<String> nameClaims;
    private final @Nullable String tenantClaim;

    /** Takes the claims from which the app is configured to take a caller's name. */
    Twins(Set<String> nameClaims, @Nullable String tenantClaim) {
        this.nameClaims = nameClaims;
        this.tenantClaim = tenantClaim;
    }

    /** Returns the caller with the tag worked into every claim that names the user. */
    Caller of(Caller caller, String tag) {
        CallerParts parts = CallerParts.of(caller);
        String name = UserClaims.vary(parts.name(), tag).toString();
        Caller twin = parts.isMachine() ? Caller.client(name) : Caller.user(name);
        twin = parts.isMachine() ? twin : with(twin, parts.clientId(), Caller::clientId);
        twin = with(twin, parts.issuer(), Caller::issuer);
        twin = with(twin, parts.tenant(), Caller::tenant);
        twin = with(twin, parts.lifetime(), Caller::lifetime);
        twin = with(twin, parts.flaw(), Caller::flaw);
        twin = twin.scopes(parts.scopes().toArray(String[]::new))
                .roles(parts.roles().toArray(String[]::new));
        twin = parts.audience().isEmpty()
                ? twin
                : twin.audience(parts.audience().toArray(String[]::new));
        for (Map.Entry<String, @Nullable Object> claim : parts.claims().entrySet()) {
            twin = twin.claim(claim.getKey(), vary(claim.getKey(), claim.getValue(), parts.name(), tag));
        }
        for (Map.Entry<String, @Nullable Object> header : parts.headers().entrySet()) {
            twin = twin.header(header.getKey(), header.getValue());
        }
        for (String removed : parts.removedClaims()) {
            twin = twin.withoutClaim(removed);
        }
        return parts.opaque() ? twin.opaque() : twin;
    }

    private @Nullable Object vary(String path, @Nullable Object value, String user, String tag) {
        if (value == null || path.equals(tenantClaim) || (UserClaims.holdsRights(path) && !nameClaims.contains(path))) {
            return value;
        }
        if (value instanceof Map<?, ?> object) {
            Map<Object, @Nullable Object> varied = new LinkedHashMap<>();
            object.forEach((key, member) -> varied.put(key, vary(path + "." + key, member, user, tag)));
            return varied;
        }
        // A nested "id" or "name" is that of the object around it: of the user in user.id, and not in org.id.
        String nested = path.replaceFirst("\\.(id|name)$", "");
        boolean namesUser = nameClaims.contains(path) || UserClaims.namesUser(nested) || value.equals(user);
        return namesUser ? UserClaims.vary(value, tag) : value;
    }

    private static <V> Caller with(Caller caller, @Nullable V value, BiFunction<Caller, V, Caller> setter) {
        return value == null ? caller : setter.apply(caller, value);
    }
}
