package dev.gatehouse.issuer.internal.realm;

import static dev.gatehouse.issuer.internal.realm.ProtocolMapper.CLAIM_NAME;
import static dev.gatehouse.issuer.internal.realm.ProtocolMapper.JSON_TYPE;
import static dev.gatehouse.issuer.internal.realm.ProtocolMapper.MULTIVALUED;
import static dev.gatehouse.issuer.internal.realm.ProtocolMapper.SESSION_NOTE;
import static dev.gatehouse.issuer.internal.realm.ProtocolMapper.USER_ATTRIBUTE;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The client scopes that Keycloak makes for a realm whose file lists none. */
final class BuiltInScopes {
    static final List<String> DEFAULT = List.of("profile", "email", "roles", "web-origins", "acr", "basic");
    static final List<String> OPTIONAL = List.of("address", "phone", "microprofile-jwt");

    private BuiltInScopes() {}

    static List<ClientScope> all() {
        return List.of(
                scope(
                        "profile",
                        true,
                        mapper(MapperType.FULL_NAME),
                        attribute("username", "preferred_username"),
                        attribute("firstName", "given_name"),
                        attribute("lastName", "family_name"),
                        attribute("middleName", "middle_name"),
                        attribute("nickname", "nickname"),
                        attribute("profile", "profile"),
                        attribute("picture", "picture"),
                        attribute("website", "website"),
                        attribute("gender", "gender"),
                        attribute("birthdate", "birthdate"),
                        attribute("zoneinfo", "zoneinfo"),
                        attribute("locale", "locale"),
                        typed(MapperType.USER_ATTRIBUTE, "updatedAt", "updated_at", "long")),
                scope(
                        "email",
                        true,
                        attribute("email", "email"),
                        typed(MapperType.USER_PROPERTY, "emailVerified", "email_verified", "boolean")),
                scope("address", true, mapper(MapperType.ADDRESS)),
                scope(
                        "phone",
                        true,
                        attribute("phoneNumber", "phone_number"),
                        typed(MapperType.USER_ATTRIBUTE, "phoneNumberVerified", "phone_number_verified", "boolean")),
                scope(
                        "roles",
                        false,
                        roles(MapperType.REALM_ROLES, "realm_access.roles", false),
                        roles(MapperType.CLIENT_ROLES, "resource_access.${client_id}.roles", false),
                        mapper(MapperType.AUDIENCE_RESOLVE)),
                scope("web-origins", false, mapper(MapperType.WEB_ORIGINS)),
                scope(
                        "microprofile-jwt",
                        true,
                        attribute("username", "upn"),
                        roles(MapperType.REALM_ROLES, "groups", true)),
                acr(),
                basic(),
                serviceAccount());
    }

    static ClientScope acr() {
        return scope("acr", false, mapper(MapperType.ACR));
    }

    static ClientScope basic() {
        return scope("basic", false, mapper(MapperType.SUBJECT), note("AUTH_TIME", "auth_time", "long"));
    }

    static ClientScope serviceAccount() {
        return scope(
                "service_account",
                false,
                note("client_id", "client_id", "String"),
                note("clientHost", "clientHost", "String"),
                note("clientAddress", "clientAddress", "String"));
    }

    private static ClientScope scope(String name, boolean named, ProtocolMapper... mappers) {
        return new ClientScope(name, named, List.of(mappers), Set.of());
    }

    private static ProtocolMapper attribute(String attribute, String claim) {
        return typed(MapperType.USER_ATTRIBUTE, attribute, claim, "String");
    }

    private static ProtocolMapper typed(MapperType type, String attribute, String claim, String jsonType) {
        return mapper(type, Map.of(USER_ATTRIBUTE, attribute, CLAIM_NAME, claim, JSON_TYPE, jsonType));
    }

    private static ProtocolMapper note(String note, String claim, String jsonType) {
        return mapper(MapperType.SESSION_NOTE, Map.of(SESSION_NOTE, note, CLAIM_NAME, claim, JSON_TYPE, jsonType));
    }

    private static ProtocolMapper roles(MapperType type, String claim, boolean inIdToken) {
        return mapper(
                type,
                Map.of(
                        CLAIM_NAME,
                        claim,
                        MULTIVALUED,
                        "true",
                        ClaimTarget.ID_TOKEN.setting,
                        String.valueOf(inIdToken)));
    }

    private static ProtocolMapper mapper(MapperType type) {
        return mapper(type, Map.of());
    }

    private static ProtocolMapper mapper(MapperType type, Map<String, String> own) {
        Map<String, String> settings =
                new HashMap<>(Map.of(ClaimTarget.ACCESS_TOKEN.setting, "true", ClaimTarget.ID_TOKEN.setting, "true"));
        settings.putAll(own);
        return new ProtocolMapper(type, settings);
    }
}
