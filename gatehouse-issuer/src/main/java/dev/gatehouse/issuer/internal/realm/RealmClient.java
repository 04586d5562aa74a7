package dev.gatehouse.issuer.internal.realm;

import dev.gatehouse.issuer.internal.PublicKeyText;
import java.security.PublicKey;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A client of the realm: what it may do, and what shapes its tokens. */
public final class RealmClient {
    private static final Pattern ORIGIN = Pattern.compile("https?://[^/]*");
    private static final String MASKED_SECRET = "**********";

    /** Settings that would change its tokens or how it gets them, and that the issuer does not follow. */
    private static final List<String> UNSUPPORTED = List.of(
            "acr.loa.map",
            "client.offline.session.idle.timeout",
            "client.offline.session.max.lifespan",
            "client.session.idle.timeout",
            "client.session.max.lifespan",
            "client_credentials.use_refresh_token",
            "default.acr.values",
            "dpop.bound.access.tokens",
            "id.token.encrypted.response.alg",
            "id.token.signed.response.alg",
            "minimum.acr.value",
            "tls.client.certificate.bound.access.tokens",
            "use.jwks.url");

    /** Keycloak's own clients, which are in every export and in no app. */
    private static final Set<String> BUILT_IN = Set.of(
            "account",
            "account-console",
            "admin-cli",
            "admin-permissions",
            "broker",
            "realm-management",
            "security-admin-console");

    private final String id;
    private final RealmNode node;
    private final RealmNode attributes;
    private final List<ClientScope> defaultScopes;
    private final List<ClientScope> optionalScopes;
    private final List<ProtocolMapper> mappers;
    private final Set<RealmRole> mappedRoles;
    private final List<PublicKey> keys;
    private final boolean fullScope;
    private final int accessTokenSeconds;
    private final String headerType;
    private final @Nullable List<String> webOrigins;

    RealmClient(
            RealmNode node,
            ScopeCatalog scopes,
            boolean getsServiceAccount,
            int realmTokenSeconds,
            Set<String> warnings) {
        this.node = node;
        id = node.requiredText("clientId");
        attributes = node.object("attributes");
        Consumer<String> warn = problem -> warnings.add("In the client '" + id + "', " + problem);
        defaultScopes = scopes.defaultsOf(node, getsServiceAccount);
        optionalScopes = scopes.optionalsOf(node);
        mappers = ProtocolMapper.allIn(node, warn);
        mappedRoles = scopes.mappedRoles("client", id);
        keys = readKeys();
        fullScope = node.flag("fullScopeAllowed", !node.flag("consentRequired", false));
        accessTokenSeconds = attributes.number("access.token.lifespan", realmTokenSeconds);
        headerType = attributes.flag("access.token.header.type.rfc9068", false) ? "at+jwt" : "JWT";
        webOrigins = readWebOrigins();
        check(warn);
    }

    public String id() {
        return id;
    }

    public boolean isPublic() {
        return node.flag("publicClient", false);
    }

    /** Null if it is public, if it signs assertions with a key, or if Keycloak would make one up. */
    public @Nullable String secret() {
        return isPublic() || authenticator().equals("client-jwt") ? null : node.text("secret");
    }

    public List<PublicKey> keys() {
        return keys;
    }

    /** The grants that it may use, by their short names. */
    public List<String> grants() {
        Map<String, Boolean> grants = Map.of(
                "authorization_code", node.flag("standardFlowEnabled", true),
                "password", node.flag("directAccessGrantsEnabled", false),
                "client_credentials", hasServiceAccount(),
                "refresh_token", attributes.flag("use.refresh.tokens", true),
                "device_code", attributes.flag("oauth2.device.authorization.grant.enabled", false),
                "token_exchange", attributes.flag("standard.token.exchange.enabled", false));
        return node.flag("bearerOnly", false)
                ? List.of()
                : grants.keySet().stream()
                        .filter(name -> grants.getOrDefault(name, false))
                        .toList();
    }

    public boolean requiresPkce() {
        return attributes.text("pkce.code.challenge.method") != null;
    }

    /** Each may end in a wildcard. */
    public List<String> redirectUris() {
        return absolute(node.texts("redirectUris"));
    }

    /** A plus stands for the redirect addresses. */
    public List<String> logoutUris() {
        return Arrays.stream(attributes.text("post.logout.redirect.uris", "+").split("##", -1))
                .flatMap(uri -> (uri.equals("+") ? redirectUris() : absolute(List.of(uri))).stream())
                .toList();
    }

    /** Refuses, as Keycloak does, a scope that is not assigned to the client. */
    public void requireScopes(List<String> asked, Function<String, RuntimeException> refusal) {
        List<String> known = Stream.concat(defaultScopes.stream(), optionalScopes.stream())
                .map(ClientScope::name)
                .toList();
        for (String scope : asked) {
            if (!scope.equals("openid") && !known.contains(scope)) {
                throw refusal.apply("The realm's client " + id + " has no scope " + scope + ". It has " + known);
            }
        }
    }

    /** The typ in the header of its access tokens. */
    public String headerType() {
        return headerType;
    }

    boolean isBuiltIn() {
        return BUILT_IN.contains(id);
    }

    boolean hasServiceAccount() {
        return node.flag("serviceAccountsEnabled", false) && !isPublic();
    }

    boolean hasAuthorizationServices() {
        return node.flag("authorizationServicesEnabled", false);
    }

    boolean isLightweight() {
        return attributes.flag("client.use.lightweight.access.token.enabled", false);
    }

    /** Whether its tokens carry all of a user's roles, and not only those in its scope mappings. */
    boolean hasFullScope() {
        return fullScope;
    }

    int accessTokenSeconds() {
        return accessTokenSeconds;
    }

    Stream<ClientScope> scopesFor(List<String> asked) {
        return Stream.concat(
                        optionalScopes.stream().filter(scope -> asked.contains(scope.name())), defaultScopes.stream())
                .distinct();
    }

    List<ProtocolMapper> mappers() {
        return mappers;
    }

    Set<RealmRole> mappedRoles() {
        return mappedRoles;
    }

    /** The allowed-origins claim, or null if it has none. A plus stands for the origins of the redirect addresses. */
    @Nullable
    List<String> webOrigins() {
        return webOrigins;
    }

    private @Nullable List<String> readWebOrigins() {
        List<String> listed = node.has("webOrigins") ? node.texts("webOrigins") : origins(node.texts("redirectUris"));
        return listed.isEmpty()
                ? null
                : listed.stream()
                        .flatMap(origin -> origin.equals("+") ? origins(redirectUris()).stream() : Stream.of(origin))
                        .distinct()
                        .toList();
    }

    private static List<String> origins(List<String> uris) {
        return uris.stream()
                .map(ORIGIN::matcher)
                .filter(Matcher::lookingAt)
                .map(Matcher::group)
                .toList();
    }

    private List<String> absolute(List<String> uris) {
        return uris.stream()
                .map(uri -> uri.startsWith("/") ? node.text("rootUrl", "") + uri : uri)
                .toList();
    }

    private String authenticator() {
        return node.text("clientAuthenticatorType", "client-secret");
    }

    private List<PublicKey> readKeys() {
        if (!isPublic() && authenticator().equals("client-jwt")) {
            for (String name : List.of("jwks.string", "jwt.credential.certificate", "jwt.credential.public.key")) {
                String text = attributes.text(name);
                if (text != null) {
                    return PublicKeyText.read(text, attributes.path() + "." + name);
                }
            }
        }
        return List.of();
    }

    private void check(Consumer<String> warn) {
        for (String name : UNSUPPORTED) {
            if (!List.of("false", "0", "{}").contains(attributes.text(name, "false"))) {
                warn.accept("the setting " + name + " is ignored");
            }
        }
        if (attributes.text("access.token.signed.response.alg") != null) {
            warn.accept("the signing algorithm is ignored, and the realm's is used");
        }
        if (hasAuthorizationServices()) {
            warn.accept("authorization services are ignored, so no token has permissions");
        }
        if (isLightweight() && !isBuiltIn()) {
            warn.accept("introspection shows only the claims that are in the lightweight token");
        }
        if (!isPublic()
                && !List.of("client-secret", "client-jwt", "client-secret-jwt").contains(authenticator())) {
            warn.accept("the authenticator " + authenticator() + " is not understood");
        }
        if (MASKED_SECRET.equals(secret())) {
            warn.accept("the secret is ten stars, as the admin console exports it");
        }
    }

    @Override
    public String toString() {
        return id;
    }
}
