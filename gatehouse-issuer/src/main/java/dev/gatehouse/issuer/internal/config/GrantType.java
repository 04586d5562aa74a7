package dev.gatehouse.issuer.internal.config;

import dev.gatehouse.issuer.internal.http.OAuthException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The ways to get a token. */
public enum GrantType {
    AUTHORIZATION_CODE("authorization_code"),
    CLIENT_CREDENTIALS("client_credentials"),
    REFRESH_TOKEN("refresh_token"),
    PASSWORD("password"),
    DEVICE_CODE("urn:ietf:params:oauth:grant-type:device_code"),
    TOKEN_EXCHANGE("urn:ietf:params:oauth:grant-type:token-exchange"),
    JWT_BEARER("urn:ietf:params:oauth:grant-type:jwt-bearer");

    /** The value of {@code grant_type}. */
    final String parameter;

    GrantType(String parameter) {
        this.parameter = parameter;
    }

    public static List<String> parameters() {
        return Arrays.stream(values()).map(grant -> grant.parameter).toList();
    }

    /** Reads a request, which must use the standard's exact name. */
    public static GrantType requested(String parameter) {
        int index = parameters().indexOf(parameter);
        if (index < 0) {
            throw new OAuthException(
                    400, "unsupported_grant_type", "Discovery lists the grant types, and " + parameter + " is not one");
        }
        return values()[index];
    }

    /** Reads a setting, which may use the short name. */
    public static GrantType named(String name) {
        for (GrantType grant : values()) {
            if (grant.parameter.equals(name) || grant.id().equalsIgnoreCase(name.replace('-', '_'))) {
                return grant;
            }
        }
        List<String> known = Arrays.stream(values()).map(GrantType::id).toList();
        throw new IllegalArgumentException("Unknown grant '" + name + "'. Use one of " + String.join(", ", known));
    }

    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
