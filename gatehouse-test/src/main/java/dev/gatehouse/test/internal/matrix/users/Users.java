package dev.gatehouse.test.internal.matrix.users;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.values.Input;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;

/** The users of one run: each column's caller, and the twins that stand for other users and other tenants. */
public final class Users {
    private static final Pattern TENANT_INPUT = Pattern.compile("x?tenant(id|name|key|slug|code)?");

    private final IssuerStubs issuers;
    private final Binder settings;
    private final @Nullable String tenantClaim;
    private final Twins twins;
    private final Map<String, Actor> columns = new LinkedHashMap<>();
    private final Map<List<Object>, Actor> madeTwins = new HashMap<>();

    public Users(
            Map<String, Caller> callers, @Nullable String tenantClaim, IssuerStubs issuers, Environment environment) {
        this.issuers = issuers;
        this.settings = Binder.get(environment);
        this.tenantClaim = tenantClaim;
        Set<String> nameClaims =
                new HashSet<>(setting("spring.security.oauth2.resourceserver.jwt.principal-claim-name"));
        callers.values().forEach(caller -> nameClaims.addAll(issuerSetting(caller, "name-claims")));
        twins = new Twins(nameClaims, tenantClaim);
        callers.forEach((name, caller) -> columns.put(name, new Actor(name, caller, tenantOf(caller), name)));
        Assert.state(
                tenantClaim == null || columns.values().stream().anyMatch(actor -> actor.tenant() != null),
                () -> "No caller has the tenant claim \"" + tenantClaim
                        + "\". Give it to each caller that belongs to a tenant, with Caller.claim.");
    }

    public Actor of(String column) {
        return columns.getOrDefault(column, Actor.ANONYMOUS);
    }

    /** Returns another user with the same rights, in the same tenant. */
    public Actor twin(Actor actor) {
        return twin(of(actor.column()), actor.tenant());
    }

    /** Returns a user with the same rights in another tenant, or nothing if the app has no other tenants. */
    public Optional<Actor> foreignTwin(Actor actor) {
        return otherTenant(actor).map(tenant -> twin(of(actor.column()), tenant));
    }

    /** Returns a user of each other column, in the actor's own tenant. */
    public List<Actor> colleagues(Actor actor) {
        return columns.values().stream()
                .filter(other -> !other.column().equals(actor.column()))
                .map(other -> inTenant(other, actor.tenant()))
                .toList();
    }

    /** Returns the caller itself if it is in that tenant or in none, or else its twin there. */
    public Actor inTenant(Actor caller, @Nullable String tenant) {
        return tenant == null || caller.tenant() == null || tenant.equals(caller.tenant())
                ? caller
                : twin(caller, tenant);
    }

    /** Whether an input's name says that it holds the tenant. */
    public boolean namesTenant(String input) {
        String name = Input.fold(input);
        return TENANT_INPUT.matcher(name).matches()
                || (tenantClaim != null
                        && stem(name).equals(stem(UserClaims.shortName(tenantClaim.replaceFirst("\\.id$", "")))));
    }

    private static String stem(String name) {
        return name.replaceFirst("^x", "").replaceFirst("(id|name|slug|s)$", "").replaceFirst("ani[sz]ation$", "");
    }

    private Actor twin(Actor original, @Nullable String tenant) {
        Caller caller = Objects.requireNonNull(original.caller());
        boolean moves = tenant != null && !tenant.equals(original.tenant());
        return madeTwins.computeIfAbsent(List.of(original.column(), String.valueOf(tenant)), key -> {
            if (tenant == null || !moves) {
                return new Actor(original.column(), twins.of(caller, "twin"), tenant, original + "'s twin");
            }
            Caller moved = move(twins.of(caller, "twin-" + Input.fold(tenant).replaceFirst("(.{12}).*", "$1")), tenant);
            return new Actor(original.column(), moved, tenant, original + "'s twin in the tenant " + tenant);
        });
    }

    private Caller move(Caller caller, String tenant) {
        if (tenantClaim == null) {
            return caller.tenant(tenant);
        }
        // The claim keeps the shape that it has for some column: a number stays one, and a list a list.
        List<Object> known = columns.values().stream()
                .flatMap(actor -> actor.claim(tenantClaim).stream())
                .flatMap(value -> Stream.of(value, UserClaims.vary(value, "other")))
                .toList();
        Object value = known.stream()
                .filter(each -> text(each).equals(tenant))
                .findFirst()
                .orElse(tenant);
        Caller moved = UserClaims.with(caller, tenantClaim, value);
        return hasTenantInIssuer(caller) ? moved.tenant(tenant) : moved;
    }

    /** Prefers a tenant that the app is known to have. */
    private Optional<String> otherTenant(Actor actor) {
        Caller caller = actor.caller();
        if (caller == null || (tenantClaim == null && !hasTenantInIssuer(caller))) {
            return Optional.empty();
        }
        List<String> allowed = issuerSetting(caller, "tenants");
        List<String> ofColumns = columns.values().stream()
                .flatMap(column -> Stream.ofNullable(column.tenant()))
                .toList();
        Stream<String> known = allowed.isEmpty()
                ? Stream.concat(
                        ofColumns.stream(),
                        ofColumns.stream()
                                .map(tenant -> UserClaims.vary(tenant, "other").toString()))
                : allowed.stream();
        return known.filter(tenant -> !tenant.equals(actor.tenant())).findFirst();
    }

    private @Nullable String tenantOf(Caller caller) {
        CallerParts parts = CallerParts.of(caller);
        if (tenantClaim != null) {
            return UserClaims.find(parts.claims(), tenantClaim).map(Users::text).orElse(null);
        }
        if (!hasTenantInIssuer(caller)) {
            return null;
        }
        return parts.tenant() != null
                ? parts.tenant()
                : issuerSetting(caller, "tenants").stream().findFirst().orElse(null);
    }

    private static String text(Object claim) {
        Collection<?> items = claim instanceof Map<?, ?> byTenant
                ? byTenant.keySet()
                : claim instanceof Collection<?> list ? list : List.of(claim);
        return items.stream().map(Object::toString).findFirst().orElse("");
    }

    private boolean hasTenantInIssuer(Caller caller) {
        return issuers.of(caller).issuer().issuerUri().contains("{tenant}");
    }

    private List<String> issuerSetting(Caller caller, String key) {
        return setting("gatehouse.issuers." + issuers.of(caller).name() + "." + key);
    }

    private List<String> setting(String key) {
        return settings.bind(ConfigurationPropertyName.adapt(key, '.'), Bindable.listOf(String.class))
                .orElseGet(List::of);
    }
}
