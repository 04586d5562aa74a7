package dev.gatehouse.issuer.internal.realm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A user, or a client's service account.
 *
 * @param attributes they include the name and address, which mappers read like any other attribute
 */
record RealmUser(
        String id,
        String username,
        boolean enabled,
        boolean emailVerified,
        Map<String, List<String>> attributes,
        Set<RealmRole> roles,
        List<RealmGroup> groups,
        @Nullable StoredPassword password) {

    static RealmUser read(RealmNode node, String realm, List<RealmGroup> groups, Set<RealmRole> roles) {
        String username = node.requiredText("username").toLowerCase(Locale.ROOT);
        Map<String, List<String>> attributes = node.lists("attributes");
        attributes.put("username", List.of(username));
        attributes.put(
                "email",
                node.texts("email").stream()
                        .map(email -> email.toLowerCase(Locale.ROOT))
                        .toList());
        for (String name : List.of("firstName", "lastName")) {
            // An empty name is still written as a claim.
            attributes.put(name, node.has(name) ? List.of(node.text(name, "")) : List.of());
        }
        // Keycloak picks a random id. This one is the same at each start, so data that is keyed by it stays usable.
        String id = node.text(
                "id",
                UUID.nameUUIDFromBytes((realm + "/" + username).getBytes(UTF_8)).toString());
        return new RealmUser(
                id,
                username,
                node.flag("enabled", false),
                node.flag("emailVerified", false),
                attributes,
                roles,
                groups,
                StoredPassword.of(node));
    }

    /** A user that the file does not hold, as Keycloak would make it. */
    static RealmUser created(String username, String realm, List<RealmGroup> groups, Set<RealmRole> roles) {
        return read(new RealmNode("", Map.of("username", username, "enabled", true)), realm, groups, roles);
    }

    /** Its own roles and those of its groups, before composites are expanded. */
    Set<RealmRole> assignedRoles() {
        Set<RealmRole> all = new LinkedHashSet<>(roles);
        groups.stream().flatMap(RealmGroup::lineage).forEach(group -> all.addAll(group.roles()));
        return all;
    }

    @Nullable
    String first(String attribute) {
        List<String> values = attributes.getOrDefault(attribute, List.of());
        return values.isEmpty() ? null : values.get(0);
    }

    /** The values of the user or else of its nearest group, or when aggregated those of all. */
    List<String> attribute(String name, boolean aggregated) {
        Stream<List<String>> values = Stream.concat(
                        Stream.of(attributes),
                        groups.stream().flatMap(RealmGroup::lineage).map(RealmGroup::attributes))
                .map(owner -> owner.getOrDefault(name, List.of()))
                .filter(found -> !found.isEmpty());
        return aggregated
                ? values.flatMap(List::stream).distinct().toList()
                : values.findFirst().orElse(List.of());
    }

    /** What the user property mapper reads. */
    @Nullable
    String property(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "id" -> id;
            case "enabled" -> String.valueOf(enabled);
            case "emailverified" -> String.valueOf(emailVerified);
            case "username" -> username;
            case "email" -> first("email");
            case "firstname" -> first("firstName");
            case "lastname" -> first("lastName");
            default -> null;
        };
    }

    @Override
    public String toString() {
        return username;
    }
}
