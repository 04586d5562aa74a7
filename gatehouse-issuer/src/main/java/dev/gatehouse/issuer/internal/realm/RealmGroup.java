package dev.gatehouse.issuer.internal.realm;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A group, whose members also get the roles and attributes of its parents. */
record RealmGroup(
        String name, @Nullable RealmGroup parent, Set<RealmRole> roles, Map<String, List<String>> attributes) {

    /** Every group of the realm, by path. */
    static Map<String, RealmGroup> allIn(RealmNode realm) {
        Map<String, RealmGroup> byPath = new HashMap<>();
        realm.objects("groups").forEach(group -> read(group, null, byPath));
        return byPath;
    }

    private static void read(RealmNode node, @Nullable RealmGroup parent, Map<String, RealmGroup> byPath) {
        RealmGroup group = new RealmGroup(
                node.requiredText("name"),
                parent,
                RealmRole.listedIn(node, "realmRoles", "clientRoles"),
                node.lists("attributes"));
        byPath.put(group.path(), group);
        node.objects("subGroups").forEach(child -> read(child, group, byPath));
    }

    String path() {
        return (parent == null ? "" : parent.path()) + "/" + name;
    }

    /** This group, then its parents. */
    Stream<RealmGroup> lineage() {
        return parent == null ? Stream.of(this) : Stream.concat(Stream.of(this), parent.lineage());
    }
}
