package dev.gatehouse.issuer.internal.realm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.InvalidValueException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A realm file, read. Immutable.
 *
 * <p>A token is made as in Keycloak. The client and the scopes that it asks for pick the client scopes. Those pick the
 * mappers, and limit the user's roles. Then {@link MappedClaims} runs the mappers.
 */
public final class KeycloakRealm {
    /** Keycloak writes the address that a machine called from. */
    private static final String MACHINE_ADDRESS = "127.0.0.1";

    private final String name;
    private final String algorithm;
    private final SessionLifetimes sessions;
    private final RoleGraph roles;
    private final UserDirectory users;
    private final Map<String, RealmClient> clients;
    private final RealmClient usualClient;
    private final List<String> warnings;

    KeycloakRealm(
            String name,
            String algorithm,
            SessionLifetimes sessions,
            RoleGraph roles,
            UserDirectory users,
            Map<String, RealmClient> clients,
            RealmClient usualClient,
            List<String> warnings) {
        this.name = name;
        this.algorithm = algorithm;
        this.sessions = sessions;
        this.roles = roles;
        this.users = users;
        this.clients = clients;
        this.usualClient = usualClient;
        this.warnings = warnings;
    }

    public String name() {
        return name;
    }

    /** Where Keycloak serves it, under its own address. */
    public String path() {
        return "/realms/" + URLEncoder.encode(name, UTF_8).replace("+", "%20");
    }

    public String algorithm() {
        return algorithm;
    }

    public SessionLifetimes sessions() {
        return sessions;
    }

    public Collection<RealmClient> clients() {
        return List.copyOf(clients.values());
    }

    /** What the file holds that could change a token and is not followed. */
    public List<String> warnings() {
        return warnings;
    }

    /** The users who can sign in, each with the realm roles that the file gives it. */
    public Map<String, List<String>> people() {
        Map<String, List<String>> people = new LinkedHashMap<>();
        for (RealmUser user : users.people()) {
            if (user.enabled()) {
                people.put(
                        user.username(),
                        user.assignedRoles().stream()
                                .filter(role -> role.client() == null && !role.equals(roles.defaultRole()))
                                .map(RealmRole::name)
                                .toList());
            }
        }
        return people;
    }

    public boolean acceptsPassword(String username, String password) {
        RealmUser user = users.find(username);
        return user != null
                && user.enabled()
                && user.password() != null
                && user.password().matches(password);
    }

    /** The client that the caller names, or else the one that users usually sign in to. */
    public RealmClient clientOf(CallerParts caller) {
        String id = caller.clientId();
        RealmClient client = id == null || id.equals(usualClient.id()) ? usualClient : clients.get(id);
        if (client == null) {
            throw new InvalidValueException(
                    "The realm " + name + " has no client " + id + ". It has " + clients.keySet());
        }
        return client;
    }

    public void requireEnabled(CallerParts caller) {
        userOf(caller);
    }

    /** The sub of the caller's tokens. */
    public String subjectOf(CallerParts caller) {
        return userOf(caller).id();
    }

    public Duration lifetimeOf(CallerParts caller) {
        int seconds = clientOf(caller).accessTokenSeconds();
        return Duration.ofSeconds(seconds > 0 ? Math.min(seconds, sessions.max()) : sessions.max());
    }

    /** What Keycloak writes into the caller's access token, besides the token's id, issuer, times and session. */
    public Map<String, @Nullable Object> accessClaims(CallerParts caller, @Nullable Object authTime) {
        RealmClient client = clientOf(caller);
        Map<String, @Nullable Object> claims = new LinkedHashMap<>();
        if (caller.isMachine()) {
            claims.put("sub", subjectOf(caller));
        }
        claims.put("azp", client.id());
        claims.putAll(claims(
                caller,
                client.isLightweight() ? ClaimTarget.LIGHTWEIGHT_ACCESS_TOKEN : ClaimTarget.ACCESS_TOKEN,
                authTime));
        claims.put("scope", String.join(" ", grantedScopes(caller)));
        return claims;
    }

    /** The scopes that a token is said to have: the client's default ones too, and none that the user lacks a role for. */
    public List<String> grantedScopes(CallerParts caller) {
        Stream<String> named = scopesOf(caller, rolesOf(caller)).stream()
                .filter(ClientScope::named)
                .map(ClientScope::name);
        return Stream.concat(caller.scopes().stream().filter("openid"::equals), named)
                .toList();
    }

    /**
     * What the mappers write. The caller's roles are added to the user's realm roles.
     *
     * @param authTime when the user signed in, if that was in a browser
     */
    public Map<String, @Nullable Object> claims(CallerParts caller, ClaimTarget target, @Nullable Object authTime) {
        RealmClient client = clientOf(caller);
        Set<RealmRole> held = rolesOf(caller);
        List<ClientScope> scopes = scopesOf(caller, held);
        if (!client.hasFullScope()) {
            Set<RealmRole> allowed = new HashSet<>(client.mappedRoles());
            allowed.addAll(roles.definedBy(client.id()));
            scopes.forEach(scope -> allowed.addAll(scope.roles()));
            Set<RealmRole> expanded = roles.expand(allowed);
            held.removeIf(role -> !expanded.contains(role) && !client.id().equals(role.client()));
        }
        MappedClaims claims = new MappedClaims(userOf(caller), client, held, sessionNotes(caller, authTime));
        Stream.concat(scopes.stream().flatMap(scope -> scope.mappers().stream()), client.mappers().stream())
                .filter(mapper -> mapper.writesTo(target))
                .sorted(Comparator.comparing(ProtocolMapper::type))
                .forEachOrdered(claims::apply);
        return claims.result();
    }

    private RealmUser userOf(CallerParts caller) {
        RealmClient client = clientOf(caller);
        if (caller.isMachine() && !client.hasServiceAccount()) {
            throw new InvalidValueException("The realm's client " + client.id()
                    + " has no service account, so Keycloak gives it no token of its own");
        }
        RealmUser user = caller.isMachine() ? users.serviceAccountOf(client) : users.findOrCreate(caller.name());
        if (!user.enabled()) {
            throw new InvalidValueException(
                    "The realm's user " + user.username() + " lacks \"enabled\": true, so Keycloak gives it no token");
        }
        return user;
    }

    private Set<RealmRole> rolesOf(CallerParts caller) {
        Set<RealmRole> assigned = userOf(caller).assignedRoles();
        caller.roles().forEach(role -> assigned.add(RealmRole.ofRealm(role)));
        return roles.expand(assigned);
    }

    private List<ClientScope> scopesOf(CallerParts caller, Set<RealmRole> held) {
        return clientOf(caller)
                .scopesFor(caller.scopes())
                .filter(scope -> scope.roles().isEmpty() || !Collections.disjoint(roles.expand(scope.roles()), held))
                .toList();
    }

    private static Map<String, String> sessionNotes(CallerParts caller, @Nullable Object authTime) {
        if (caller.isMachine()) {
            return Map.of(
                    "clientId",
                    caller.name(),
                    "client_id",
                    caller.name(),
                    "clientHost",
                    MACHINE_ADDRESS,
                    "clientAddress",
                    MACHINE_ADDRESS);
        }
        return authTime == null ? Map.of() : Map.of("AUTH_TIME", authTime.toString());
    }

    /** Implemented by the issuer's builder, for the modules that read the file themselves. */
    public interface Receiver {
        /** Also drops the audience and claims that were set so far, which would hide a mapper that the realm lacks. */
        void useRealm(KeycloakRealm realm);

        /** The issuer URI that was set so far, which tells whose realm this issuer is. */
        @Nullable
        String givenIssuerUri();
    }
}
