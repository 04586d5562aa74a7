package dev.gatehouse.issuer.internal.realm;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A role of the realm, or of the named client. */
record RealmRole(@Nullable String client, String name) {
    static RealmRole ofRealm(String name) {
        return new RealmRole(null, name);
    }

    /** A mapper's spelling, in which what stands before the last dot is a client. */
    static RealmRole parse(String text) {
        int dot = text.lastIndexOf('.');
        return dot < 0 ? ofRealm(text) : new RealmRole(text.substring(0, dot), text.substring(dot + 1));
    }

    /** The roles that a user, a group or a composite names, under its keys for the two kinds. */
    static Set<RealmRole> listedIn(RealmNode node, String realmKey, String clientKey) {
        Set<RealmRole> roles = new LinkedHashSet<>();
        node.texts(realmKey).forEach(name -> roles.add(ofRealm(name.strip())));
        node.lists(clientKey)
                .forEach((client, names) -> names.forEach(name -> roles.add(new RealmRole(client, name.strip()))));
        return roles;
    }
}
