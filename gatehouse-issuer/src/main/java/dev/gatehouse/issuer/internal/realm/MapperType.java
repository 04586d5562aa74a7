package dev.gatehouse.issuer.internal.realm;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The protocol mappers that are understood, in the order in which Keycloak runs them. */
enum MapperType {
    SUBJECT("sub"),
    ACR("acr"),
    ADDRESS("address"),
    AUDIENCE("audience"),
    FULL_NAME("full-name"),
    GROUPS("group-membership"),
    HARDCODED_CLAIM("hardcoded-claim"),
    SESSION_NOTE("usersessionmodel-note"),
    USER_ATTRIBUTE("usermodel-attribute"),
    USER_PROPERTY("usermodel-property"),
    WEB_ORIGINS("allowed-origins"),
    ROLE_NAME("role-name"),
    HARDCODED_ROLE("hardcoded-role"),
    AUDIENCE_RESOLVE("audience-resolve"),
    REALM_ROLES("usermodel-realm-role"),
    CLIENT_ROLES("usermodel-client-role");

    private final String id;

    MapperType(String name) {
        id = "oidc-" + name + "-mapper";
    }

    static @Nullable MapperType withId(String id) {
        return Arrays.stream(values())
                .filter(type -> type.id.equals(id))
                .findFirst()
                .orElse(null);
    }
}
