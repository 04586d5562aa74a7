package dev.gatehouse.issuer.internal.realm;

import dev.gatehouse.issuer.internal.JsonValues;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The claims of one token, as its mappers write them. */
final class MappedClaims {
    /** Keycloak lets no mapper set these. */
    private static final Set<String> RESERVED =
            Set.of("jti", "typ", "iat", "exp", "iss", "scope", "nonce", "session_state");

    private static final List<String> ADDRESS_PARTS =
            List.of("street", "locality", "region", "postal_code", "country", "formatted");

    private final Map<String, @Nullable Object> claims = new LinkedHashMap<>();
    private final Set<String> audience = new LinkedHashSet<>();
    private final RealmUser user;
    private final RealmClient client;
    private final Set<RealmRole> roles;
    private final Map<String, String> sessionNotes;

    MappedClaims(RealmUser user, RealmClient client, Set<RealmRole> roles, Map<String, String> sessionNotes) {
        this.user = user;
        this.client = client;
        this.roles = roles;
        this.sessionNotes = sessionNotes;
    }

    void apply(ProtocolMapper mapper) {
        String attribute = mapper.setting(ProtocolMapper.USER_ATTRIBUTE);
        switch (mapper.type()) {
            case SUBJECT -> claims.put("sub", user.id());
            case ACR -> claims.put("acr", "1");
            case ADDRESS -> writeAddress(mapper);
            case AUDIENCE ->
                Stream.of("included.client.audience", "included.custom.audience")
                        .map(mapper::setting)
                        .filter(name -> !name.isEmpty())
                        .findFirst()
                        .ifPresent(audience::add);
            case FULL_NAME -> writeFullName();
            case GROUPS ->
                write(
                        mapper,
                        "",
                        user.groups().stream()
                                .map(mapper.is("full.path") ? RealmGroup::path : RealmGroup::name)
                                .toList(),
                        true);
            case HARDCODED_CLAIM -> writeOne(mapper, mapper.settings().get("claim.value"));
            case SESSION_NOTE -> writeOne(mapper, sessionNotes.get(mapper.setting(ProtocolMapper.SESSION_NOTE)));
            case USER_ATTRIBUTE ->
                write(
                        mapper,
                        "",
                        user.attribute(attribute, mapper.is("aggregate.attrs")),
                        mapper.is(ProtocolMapper.MULTIVALUED));
            case USER_PROPERTY -> writeOne(mapper, user.property(attribute));
            case WEB_ORIGINS -> claims.compute("allowed-origins", (name, before) -> client.webOrigins());
            case ROLE_NAME ->
                rename(RealmRole.parse(mapper.setting("role")), RealmRole.parse(mapper.setting("new.role.name")));
            case HARDCODED_ROLE -> roles.add(RealmRole.parse(mapper.setting("role")));
            case AUDIENCE_RESOLVE ->
                clientsWithRoles().filter(id -> !id.equals(client.id())).forEach(audience::add);
            case REALM_ROLES -> writeRoles(mapper, null, mapper.setting("usermodel.realmRoleMapping.rolePrefix"));
            case CLIENT_ROLES -> writeClientRoles(mapper);
        }
    }

    Map<String, @Nullable Object> result() {
        if (!audience.isEmpty()) {
            claims.put("aud", audience.size() == 1 ? audience.iterator().next() : List.copyOf(audience));
        }
        return claims;
    }

    private void writeFullName() {
        String name = Stream.of("firstName", "lastName")
                .map(user::first)
                .filter(part -> part != null && !part.isEmpty())
                .collect(Collectors.joining(" "));
        if (!name.isEmpty()) {
            claims.put("name", name);
        }
    }

    private void writeAddress(ProtocolMapper mapper) {
        for (String part : ADDRESS_PARTS) {
            String value = user.first(mapper.settings().getOrDefault("user.attribute." + part, part));
            if (value != null) {
                JsonValues.put(claims, List.of("address", part.equals("street") ? "street_address" : part), value);
            }
        }
    }

    private void rename(RealmRole from, RealmRole to) {
        if (roles.remove(from)) {
            roles.add(to);
        }
    }

    private Stream<String> clientsWithRoles() {
        return roles.stream().map(RealmRole::client).filter(Objects::nonNull).distinct();
    }

    private void writeClientRoles(ProtocolMapper mapper) {
        String only = mapper.setting("usermodel.clientRoleMapping.clientId");
        String prefix = mapper.setting("usermodel.clientRoleMapping.rolePrefix");
        if (only.isEmpty()) {
            clientsWithRoles().forEach(id -> writeRoles(mapper, id, prefix.replace("${client_id}", id)));
        } else {
            writeRoles(mapper, only, prefix);
        }
    }

    private void writeRoles(ProtocolMapper mapper, @Nullable String owner, String prefix) {
        List<String> names = roles.stream()
                .filter(role -> Objects.equals(role.client(), owner))
                .map(role -> prefix + role.name())
                .toList();
        write(mapper, Objects.requireNonNullElse(owner, ""), names, mapper.is(ProtocolMapper.MULTIVALUED));
    }

    private void writeOne(ProtocolMapper mapper, @Nullable String value) {
        write(mapper, "", value == null ? List.of() : List.of(value), false);
    }

    /** A list is added to the list that another mapper has written under the same name. */
    private void write(ProtocolMapper mapper, String roleOwner, List<String> values, boolean multivalued) {
        Object value = mapper.claimOf(values, multivalued);
        List<String> path = mapper.claimPath(roleOwner);
        if (value == null || path.isEmpty() || RESERVED.contains(path.get(0))) {
            return;
        }
        if (path.equals(List.of("aud"))) {
            audience.addAll(JsonValues.strings(value));
        } else if (value instanceof List<?> added && valueAt(path) instanceof List<?> before) {
            JsonValues.put(
                    claims,
                    path,
                    Stream.concat(before.stream(), added.stream()).distinct().toList());
        } else {
            JsonValues.put(claims, path, value);
        }
    }

    private @Nullable Object valueAt(List<String> path) {
        Object value = claims;
        for (String name : path) {
            value = value instanceof Map<?, ?> object ? object.get(name) : null;
        }
        return value;
    }
}
