package dev.gatehouse.issuer.internal.realm;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A realm's client scopes, and which of them each client gets. */
final class ScopeCatalog {
    private final Map<String, ClientScope> scopes = new HashMap<>();
    private final Map<String, List<String>> problems = new HashMap<>();
    private final List<String> realmDefault = new ArrayList<>();
    private final List<String> realmOptional = new ArrayList<>();
    private final List<ClientScope> addedByUpgrade = new ArrayList<>();
    private final RealmNode realm;
    private final Set<String> warnings;

    ScopeCatalog(RealmNode realm, Set<String> warnings) {
        this.realm = realm;
        this.warnings = warnings;
        if (!realm.has("clientScopes") || realm.object("attributes").flag("CreateDefaultClientScopes", false)) {
            BuiltInScopes.all().forEach(this::add);
            realmDefault.addAll(BuiltInScopes.DEFAULT);
            realmOptional.addAll(BuiltInScopes.OPTIONAL);
        }
        realm.objects("clientScopes").stream().filter(RealmImport::isOpenId).forEach(this::read);
        String offline = RoleGraph.OFFLINE_ACCESS.name();
        if (!scopes.containsKey(offline)) {
            add(new ClientScope(offline, true, List.of(), Set.of(RoleGraph.OFFLINE_ACCESS)));
            realmOptional.add(offline);
        }
        realmDefault.addAll(realm.texts("defaultDefaultClientScopes"));
        realmOptional.addAll(realm.texts("defaultOptionalClientScopes"));
        upgrade();
    }

    /** The scopes that apply to each of the client's tokens. */
    List<ClientScope> defaultsOf(RealmNode client, boolean getsServiceAccount) {
        List<ClientScope> found = new ArrayList<>(assigned(client, "defaultClientScopes", realmDefault));
        found.addAll(addedByUpgrade);
        ClientScope serviceAccount = scopes.get("service_account");
        if (getsServiceAccount && serviceAccount != null && !found.contains(serviceAccount)) {
            found.add(serviceAccount);
        }
        return found;
    }

    /** The scopes that apply when the client asks for them. */
    List<ClientScope> optionalsOf(RealmNode client) {
        return assigned(client, "optionalClientScopes", realmOptional);
    }

    /** The roles that the file's scope mappings give to a "client" or a "clientScope". */
    Set<RealmRole> mappedRoles(String kind, String name) {
        Set<RealmRole> roles = new LinkedHashSet<>();
        collect(realm.objects("scopeMappings"), kind, name, role -> roles.add(RealmRole.ofRealm(role)));
        RealmNode byClient = realm.object("clientScopeMappings");
        for (String client : byClient.names()) {
            collect(byClient.objects(client), kind, name, role -> roles.add(new RealmRole(client, role)));
        }
        return roles;
    }

    private static void collect(List<RealmNode> mappings, String kind, String name, Consumer<String> role) {
        mappings.stream()
                .filter(mapping -> name.equals(mapping.text(kind)))
                .flatMap(mapping -> mapping.texts("roles").stream())
                .map(String::strip)
                .forEach(role);
    }

    /** A client that lists scopes of either kind gets none of the realm's. */
    private List<ClientScope> assigned(RealmNode client, String key, List<String> ofRealm) {
        boolean listsOwn = client.has("defaultClientScopes") || client.has("optionalClientScopes");
        List<ClientScope> found = new ArrayList<>();
        for (String name : new LinkedHashSet<>(listsOwn ? client.texts(key) : ofRealm)) {
            ClientScope scope = scopes.get(name);
            if (scope != null) {
                found.add(scope);
                warnings.addAll(problems.getOrDefault(name, List.of()));
            } else if (BuiltInScopes.DEFAULT.contains(name)
                    && addedByUpgrade.stream().noneMatch(added -> added.name().equals(name))) {
                warnings.add(
                        "The client scope '" + name
                                + "' does not exist, so its claims are missing. Keycloak makes its built-in scopes only for a file without clientScopes");
            }
        }
        return found;
    }

    private void read(RealmNode node) {
        String name = node.requiredText("name");
        // They are told only if a client has the scope, since only then can they change a token.
        List<String> found = new ArrayList<>();
        Consumer<String> warn = problem -> found.add("In the client scope '" + name + "', " + problem);
        RealmNode attributes = node.object("attributes");
        if (attributes.flag("is.dynamic.scope", false) || attributes.flag("is.parameterized.scope", false)) {
            warn.accept("parameters are not understood");
        }
        add(new ClientScope(
                name,
                attributes.flag("include.in.token.scope", true),
                ProtocolMapper.allIn(node, warn),
                mappedRoles("clientScope", name)));
        problems.put(name, found);
    }

    /** Keycloak upgrades an older export as it imports it, which moves sub and acr into scopes. */
    private void upgrade() {
        Matcher version = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})").matcher(realm.text("keycloakVersion", ""));
        if (!version.lookingAt()) {
            return;
        }
        int major = Integer.parseInt(version.group(1));
        if (major < 18 && !scopes.containsKey("acr")) {
            addedByUpgrade.add(BuiltInScopes.acr());
        }
        if (major < 25 && !scopes.containsKey("basic")) {
            addedByUpgrade.add(BuiltInScopes.basic());
        }
    }

    private void add(ClientScope scope) {
        scopes.put(scope.name(), scope);
    }
}
