package dev.gatehouse.issuer.internal.realm;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Builds a realm from its file, with the defaults that Keycloak fills in when it imports one. */
final class RealmImport {

    /** Settings that would change how long tokens last, and that the issuer does not follow. */
    private static final List<String> UNSUPPORTED = List.of(
            "clientOfflineSessionIdleTimeout",
            "clientOfflineSessionMaxLifespan",
            "clientSessionIdleTimeout",
            "clientSessionMaxLifespan",
            "offlineSessionMaxLifespanEnabled",
            "refreshTokenMaxReuse");

    private static final int DEFAULT_TOKEN_SECONDS = 300;

    private final RealmNode realm;
    private final String name;
    private final Set<String> warnings;
    private final RoleGraph roles;
    private final Map<String, RealmGroup> groups;
    private final ScopeCatalog scopes;
    private final int tokenSeconds;

    RealmImport(RealmNode realm, Set<String> warnings) {
        this.realm = realm;
        this.warnings = warnings;
        name = realm.requiredText("realm");
        if (!name.equals(name.strip()) || name.matches("(?s).*[/{}\\p{Cc}].*")) {
            throw realm.error("realm", "must be a name that can stand in a path, and any variable in it must be set");
        }
        roles = new RoleGraph(realm);
        groups = RealmGroup.allIn(realm);
        scopes = new ScopeCatalog(realm, warnings);
        tokenSeconds = realm.number("accessTokenLifespan", DEFAULT_TOKEN_SECONDS);
    }

    static boolean isOpenId(RealmNode clientOrScope) {
        return clientOrScope.text("protocol", "openid-connect").equals("openid-connect");
    }

    KeycloakRealm finish(List<RealmNode> userNodes) {
        UserDirectory users = new UserDirectory(
                name, groupsOf(realm, "defaultGroups"), roles.defaultRole(), realm.flag("loginWithEmailAllowed", true));
        for (RealmNode node : userNodes) {
            RealmUser user = RealmUser.read(
                    node, name, groupsOf(node, "groups"), RealmRole.listedIn(node, "realmRoles", "clientRoles"));
            if (!users.add(user, node.text("serviceAccountClientId"))) {
                throw node.error("username", "is given twice: " + user.username());
            }
        }
        Map<String, RealmClient> clients = new LinkedHashMap<>();
        for (RealmNode node : realm.objects("clients")) {
            String id = node.requiredText("clientId");
            if (isOpenId(node) && node.flag("enabled", true)) {
                boolean getsServiceAccount = node.flag("serviceAccountsEnabled", false) && !users.hasServiceAccount(id);

                if (clients.put(id, new RealmClient(node, scopes, getsServiceAccount, tokenSeconds, warnings))
                        != null) {
                    throw node.error("clientId", "is given twice: " + id);
                }
            }
        }
        warnOfIgnoredFeatures();
        return new KeycloakRealm(
                name,
                realm.text("defaultSignatureAlgorithm", "RS256"),
                SessionLifetimes.of(realm),
                roles,
                users,
                clients,
                usualClient(clients.values()),
                List.copyOf(warnings));
    }

    /** The client that users most likely sign in to. A realm with none gets one with the realm's default scopes. */
    private RealmClient usualClient(Collection<RealmClient> clients) {
        Predicate<RealmClient> signsIn = client -> client.grants().contains("authorization_code")
                && !client.redirectUris().isEmpty();
        return Stream.of(
                        signsIn.and(RealmClient::isPublic),
                        signsIn,
                        client -> client.grants().contains("password"))
                .flatMap(suits ->
                        clients.stream().filter(client -> !client.isBuiltIn()).filter(suits))
                .findFirst()
                .orElseGet(() -> new RealmClient(
                        new RealmNode("", Map.of("clientId", "test-client")), scopes, false, tokenSeconds, warnings));
    }

    private List<RealmGroup> groupsOf(RealmNode owner, String key) {
        List<RealmGroup> found = new ArrayList<>();
        for (String path : owner.texts(key)) {
            RealmGroup group = groups.get("/" + path.replaceAll("^/|/$", ""));
            if (group == null) {
                throw owner.error(key, "names the group " + path + ", which the realm does not have");
            }
            found.add(group);
        }
        return found;
    }

    private void warnOfIgnoredFeatures() {
        warnIf(!realm.flag("enabled", false), "The realm lacks \"enabled\": true, so Keycloak would give no tokens");
        warnIf(
                !realm.object("components")
                                .objects("org.keycloak.storage.UserStorageProvider")
                                .isEmpty()
                        || !realm.objects("userFederationProviders").isEmpty(),
                "User federation is ignored, so its users, roles and attributes are missing");
        warnIf(
                !realm.objects("identityProviders").isEmpty(),
                "Identity providers are ignored, so their users, roles and attributes are missing");
        warnIf(
                realm.flag("organizationsEnabled", false),
                "Organizations are ignored, so the organization claim is missing");
        warnIf(!realm.object("clientPolicies").objects("policies").isEmpty(), "Client policies are ignored");
        warnIf(
                realm.text("defaultSignatureAlgorithm", "").startsWith("HS"),
                "Tokens are signed with RS256, since no API could check the realm's HMAC");
        for (String setting : UNSUPPORTED) {
            warnIf(!List.of("0", "false").contains(realm.text(setting, "0")), "The setting " + setting + " is ignored");
        }
        RealmNode attributes = realm.object("attributes");
        warnIf(
                !attributes.text("acr.loa.map", "{}").equals("{}"),
                "The setting acr.loa.map is ignored, so acr is 1 unless a request asks for another");
        warnIf(
                attributes.text("frontendUrl") != null,
                "The setting frontendUrl is ignored. Give the issuer URI instead");
    }

    private void warnIf(boolean condition, String warning) {
        if (condition) {
            warnings.add(warning);
        }
    }
}
