package dev.gatehouse.issuer.internal.config;

import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.JsonValues;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How each provider shapes an access token. Where a provider has a second id for the caller ({@code oid},
 * {@code uid}), it repeats the subject, so that a test sees the name it chose whichever claim the app reads.
 */
public enum Provider {
    // header typ, scope claim, client claim, audience when none is set, where roles go ("*" is the audience)
    PLAIN("JWT", "scope", "client_id", null),
    KEYCLOAK("JWT", "scope", "azp", "account", "realm_access", "roles"),
    AUTH0("JWT", "scope", "azp", null),
    ENTRA("JWT", "scp", "azp", null, "roles"),
    ENTRA_B2C("JWT", "scp", "azp", null),
    GOOGLE("JWT", null, "azp", null),
    OKTA(null, "scp", "cid", "api://default", "groups"),
    COGNITO(null, "scope", "client_id", null, "cognito:groups"),
    FIREBASE("JWT", null, null, null),
    SUPABASE("JWT", "scope", "client_id", "authenticated", "app_metadata", "roles"),
    ZITADEL("JWT", "scope", "client_id", null, "urn:zitadel:iam:org:project:*:roles");

    public static final String DEFAULT_CLIENT = "test-client";
    private static final String DEFAULT_ENTRA_TENANT = "00000000-0000-4000-8000-000000000000";
    private static final String GUID = "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}";

    public final @Nullable String headerType;
    public final @Nullable String scopeClaim;
    public final @Nullable String defaultAudience;
    private final @Nullable String clientClaim;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    private final List<String> rolesPath;

    Provider(
            @Nullable String headerType,
            @Nullable String scopeClaim,
            @Nullable String clientClaim,
            @Nullable String defaultAudience,
            String... rolesPath) {
        this.headerType = headerType;
        this.scopeClaim = scopeClaim;
        this.clientClaim = clientClaim;
        this.defaultAudience = defaultAudience;
        this.rolesPath = List.of(rolesPath);
    }

    public static Provider named(String name) {
        for (Provider provider : values()) {
            if (provider != PLAIN && provider.id().equalsIgnoreCase(name.replace('_', '-'))) {
                return provider;
            }
        }
        List<String> known = Arrays.stream(values()).skip(1).map(Provider::id).toList();
        throw new IllegalArgumentException("Unknown provider '" + name + "'. Use one of " + String.join(", ", known));
    }

    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String audienceClaim() {
        return this == COGNITO ? "client_id" : "aud";
    }

    /** Writes who the caller is, and the claims that every token of this provider has. */
    public void writeIdentity(Map<String, @Nullable Object> claims, CallerParts caller, String issuer, long issuedAt) {
        String name = caller.name();
        boolean machine = caller.isMachine();
        String client = caller.clientId() != null ? caller.clientId() : DEFAULT_CLIENT;
        claims.put("sub", machine && this == AUTH0 ? name + "@clients" : name);
        if (clientClaim != null && (caller.clientId() != null || (this != PLAIN && this != SUPABASE))) {
            claims.put(clientClaim, client);
        }
        switch (this) {
            case PLAIN -> {}
            case KEYCLOAK -> {
                claims.put("typ", caller.isDpopBound() ? "DPoP" : "Bearer");
                claims.put("preferred_username", machine ? "service-account-" + name : name);
                if (machine) {
                    claims.put("client_id", name);
                }
            }
            case AUTH0 -> {
                claims.remove("jti");
                if (machine) {
                    claims.put("gty", "client-credentials");
                }
            }
            case ENTRA -> {
                boolean v1 = issuer.startsWith("https://sts.windows.net/");

                claims.put("ver", v1 ? "1.0" : "2.0");
                claims.put("tid", entraTenant(issuer));
                claims.put("oid", name);
                claims.put("nbf", issuedAt);
                claims.put("uti", claims.remove("jti"));
                claims.put(v1 ? "appid" : "azp", claims.remove("azp"));
                if (machine) {
                    claims.put("idtyp", "app");
                } else {
                    claims.put(v1 ? "unique_name" : "preferred_username", name);
                }
            }
            case ENTRA_B2C -> {
                claims.remove("jti");
                claims.put("ver", "1.0");
                claims.put("tfp", "B2C_1_signin");
                claims.put("oid", name);
                claims.put("nbf", issuedAt);
            }
            case GOOGLE -> claims.remove("jti");
            case OKTA -> {
                claims.put("ver", 1);
                claims.put("jti", "AT." + claims.get("jti"));
                if (!machine) {
                    claims.put("uid", name);
                }
            }
            case COGNITO -> {
                claims.put("token_use", "access");
                claims.put("version", 2);
                claims.put("auth_time", issuedAt);
                if (!machine) {
                    claims.put("username", name);
                }
            }
            case FIREBASE -> {
                claims.remove("jti");
                claims.put("user_id", name);
                claims.put("auth_time", issuedAt);
                claims.put("firebase", Map.of("identities", Map.of(), "sign_in_provider", "password"));
            }
            case SUPABASE -> {
                claims.put("session_id", claims.remove("jti"));
                claims.put("role", "authenticated");
                claims.put("aal", "aal1");
                claims.put("is_anonymous", false);
                claims.put("app_metadata", Map.of("provider", "email"));
                claims.put("user_metadata", Map.of());
            }
            case ZITADEL -> claims.put("nbf", issuedAt);
        }
    }

    public void writeAudience(Map<String, @Nullable Object> claims, List<String> audience) {
        if (!audience.isEmpty()) {
            boolean single = this == COGNITO || (audience.size() == 1 && this != ZITADEL);
            claims.put(audienceClaim(), single ? audience.get(0) : audience);
        }
    }

    /** Writes no scopes where the real token would have none, so that a rule which could never hold fails its test. */
    public void writeScopes(Map<String, @Nullable Object> claims, CallerParts caller) {
        if (scopeClaim != null && !caller.scopes().isEmpty() && !(this == ENTRA && caller.isMachine())) {
            claims.put(scopeClaim, this == OKTA ? caller.scopes() : String.join(" ", caller.scopes()));
        }
    }

    /** The configured path counts only where the provider has no place of its own. */
    public void writeRoles(
            Map<String, @Nullable Object> claims,
            List<String> roles,
            List<String> configuredPath,
            List<String> audience) {
        List<String> path = !rolesPath.isEmpty() ? rolesPath : configuredPath;
        if (roles.isEmpty() || (path.isEmpty() && this == GOOGLE)) {
            return;
        }
        if (path.isEmpty()) {
            path = List.of(this == AUTH0 ? "https://example.com/roles" : "roles");
        }
        if (this == ZITADEL) {
            Map<String, Object> grants = new LinkedHashMap<>();
            roles.forEach(role -> grants.put(role, Map.of("100000000000000001", "example.com")));
            claims.put(path.get(0).replace(":*:", audience.isEmpty() ? ":" : ":" + audience.get(0) + ":"), grants);
            return;
        }
        String any = audience.isEmpty() ? DEFAULT_CLIENT : audience.get(0);
        JsonValues.put(
                claims, path.stream().map(name -> name.equals("*") ? any : name).toList(), roles);
    }

    /** The GUID in an issuer URI, or else a fixed one. */
    public static String entraTenant(String issuer) {
        Matcher tenant = Pattern.compile(GUID).matcher(issuer);
        return tenant.find() ? tenant.group() : DEFAULT_ENTRA_TENANT;
    }

    public boolean isMicrosoft() {
        return this == ENTRA || this == ENTRA_B2C;
    }

    /** The paths under which this provider's SDKs look for an issuer, whichever realm or tenant they were given. */
    public boolean isSdkPath(String path) {
        return (this == KEYCLOAK && path.matches("/realms/[^/]+"))
                || (isMicrosoft() && path.matches("(/[^/]+){1,2}/v2\\.0"));
    }

    /** Adds what tells this provider's ID tokens from its access tokens. */
    public void markIdToken(Map<String, @Nullable Object> claims) {
        if (this == KEYCLOAK) {
            claims.put("typ", "ID");
        } else if (this == COGNITO) {
            claims.put("token_use", "id");
        } else if (this == ENTRA) {
            claims.putIfAbsent("oid", claims.get("sub"));
            claims.putIfAbsent("tid", entraTenant(String.valueOf(claims.get("iss"))));
        }
    }
}
