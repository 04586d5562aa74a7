package dev.gatehouse.issuer.internal.realm;

import dev.gatehouse.issuer.internal.Texts;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which roles bring which others: the file's composites, and those that Keycloak adds to every realm. */
final class RoleGraph {
    static final RealmRole OFFLINE_ACCESS = RealmRole.ofRealm("offline_access");

    private static final String ACCOUNT = "account";
    private static final String MANAGEMENT = "realm-management";
    private static final String ADMIN_ROLES = """
            create-client impersonation manage-authorization manage-clients manage-events manage-identity-providers
            manage-organizations manage-realm manage-users query-clients query-groups query-organizations query-realms
            query-users view-authorization view-clients view-events view-identity-providers view-organizations
            view-realm view-users""";

    private final Map<RealmRole, Set<RealmRole>> composites = new HashMap<>();
    private final RealmRole defaultRole;

    RoleGraph(RealmNode realm) {
        String usualName = "default-roles-" + realm.requiredText("realm").toLowerCase(Locale.ROOT);
        defaultRole = RealmRole.ofRealm(realm.object("defaultRole").text("name", usualName));
        RealmNode roles = realm.object("roles");
        roles.objects("realm").forEach(role -> read(null, role));
        RealmNode byClient = roles.object("client");
        byClient.names().forEach(client -> byClient.objects(client).forEach(role -> read(client, role)));
        if (!realm.has("defaultRole")) {
            realm.texts("defaultRoles").forEach(name -> add(defaultRole, null, name.strip()));
            for (RealmNode client : realm.objects("clients")) {
                client.texts("defaultRoles")
                        .forEach(name -> add(defaultRole, client.requiredText("clientId"), name.strip()));
            }
        }
        addBuiltIns(realm);
    }

    /** The role of every user that Keycloak makes itself. A user in the file has it only if it is listed. */
    RealmRole defaultRole() {
        return defaultRole;
    }

    /** These roles and all that they bring. A circle of composites is allowed. */
    Set<RealmRole> expand(Collection<RealmRole> roles) {
        Set<RealmRole> all = new LinkedHashSet<>();
        Deque<RealmRole> open = new ArrayDeque<>(roles);
        while (!open.isEmpty()) {
            RealmRole role = open.remove();
            if (all.add(role)) {
                open.addAll(composites.getOrDefault(role, Set.of()));
            }
        }
        return all;
    }

    /** The roles that a client defines, as far as any of them can bring others. */
    List<RealmRole> definedBy(String client) {
        return composites.keySet().stream()
                .filter(role -> client.equals(role.client()))
                .toList();
    }

    private void read(@Nullable String client, RealmNode role) {
        partsOf(new RealmRole(client, role.requiredText("name")))
                .addAll(RealmRole.listedIn(role.object("composites"), "realm", "client"));
    }

    /** Keycloak sets up each of these only if the file does not bring its own. */
    private void addBuiltIns(RealmNode realm) {
        List<String> clients = names(realm.objects("clients"), "clientId");
        if (!composites.containsKey(OFFLINE_ACCESS)
                || !names(realm.objects("clientScopes"), "name").contains(OFFLINE_ACCESS.name())) {
            partsOf(defaultRole).add(OFFLINE_ACCESS);
        }
        if (!composites.containsKey(RealmRole.ofRealm("uma_authorization"))) {
            add(defaultRole, null, "uma_authorization");
        }
        if (!clients.contains(ACCOUNT)) {
            add(defaultRole, ACCOUNT, "view-profile", "manage-account");
            add(new RealmRole(ACCOUNT, "manage-account"), ACCOUNT, "manage-account-links");
            add(new RealmRole(ACCOUNT, "manage-consent"), ACCOUNT, "view-consent");
        }
        add(new RealmRole(MANAGEMENT, "realm-admin"), MANAGEMENT, Texts.array(Texts.words(ADMIN_ROLES)));
        if (!clients.contains(MANAGEMENT)) {
            add(new RealmRole(MANAGEMENT, "view-users"), MANAGEMENT, "query-users", "query-groups");
            add(new RealmRole(MANAGEMENT, "view-clients"), MANAGEMENT, "query-clients");
            add(new RealmRole(MANAGEMENT, "view-organizations"), MANAGEMENT, "query-organizations");
        }
    }

    private static List<String> names(List<RealmNode> objects, String key) {
        return objects.stream().map(object -> object.requiredText(key)).toList();
    }

    private void add(RealmRole composite, @Nullable String client, String... names) {
        for (String name : names) {
            partsOf(composite).add(new RealmRole(client, name));
        }
    }

    private Set<RealmRole> partsOf(RealmRole role) {
        return composites.computeIfAbsent(role, unused -> new LinkedHashSet<>());
    }
}
