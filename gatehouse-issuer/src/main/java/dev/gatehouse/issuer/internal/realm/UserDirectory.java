package dev.gatehouse.issuer.internal.realm;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A realm's users and service accounts. It does not change once the file is read. */
final class UserDirectory {
    private final Map<String, RealmUser> byName = new LinkedHashMap<>();
    private final Map<String, RealmUser> byIdOrEmail = new HashMap<>();
    private final Map<String, RealmUser> serviceAccounts = new HashMap<>();
    private final String realm;
    private final List<RealmGroup> defaultGroups;
    private final RealmRole defaultRole;
    private final boolean findsByEmail;

    UserDirectory(String realm, List<RealmGroup> defaultGroups, RealmRole defaultRole, boolean findsByEmail) {
        this.realm = realm;
        this.defaultGroups = defaultGroups;
        this.defaultRole = defaultRole;
        this.findsByEmail = findsByEmail;
    }

    /** Returns false if the name is taken. */
    boolean add(RealmUser user, @Nullable String serviceAccountOf) {
        if (serviceAccountOf != null) {
            return serviceAccounts.put(serviceAccountOf, user) == null;
        }
        byIdOrEmail.put(user.id().toLowerCase(Locale.ROOT), user);
        String email = user.first("email");
        if (email != null && findsByEmail) {
            byIdOrEmail.putIfAbsent(email, user);
        }
        return byName.put(user.username(), user) == null;
    }

    Collection<RealmUser> people() {
        return byName.values();
    }

    /** By user name, id or email address, in any case. */
    @Nullable
    RealmUser find(String name) {
        String key = name.toLowerCase(Locale.ROOT);
        return byName.getOrDefault(key, byIdOrEmail.get(key));
    }

    /** A name that the file does not hold is a user who has just registered. */
    RealmUser findOrCreate(String name) {
        RealmUser user = find(name);
        return user != null ? user : RealmUser.created(name, realm, defaultGroups, Set.of(defaultRole));
    }

    boolean hasServiceAccount(String client) {
        return serviceAccounts.containsKey(client);
    }

    RealmUser serviceAccountOf(RealmClient client) {
        RealmUser listed = serviceAccounts.get(client.id());
        if (listed != null) {
            return listed;
        }
        Set<RealmRole> roles = client.hasAuthorizationServices()
                ? Set.of(defaultRole, new RealmRole(client.id(), "uma_protection"))
                : Set.of(defaultRole);
        return RealmUser.created("service-account-" + client.id(), realm, defaultGroups, roles);
    }
}
