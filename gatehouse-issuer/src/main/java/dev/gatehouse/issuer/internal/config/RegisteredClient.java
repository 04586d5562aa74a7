package dev.gatehouse.issuer.internal.config;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.realm.RealmClient;
import java.security.PublicKey;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A client and what it may ask for. An empty list of scopes or audiences allows any.
 *
 * @param listed false for the client that an issuer with no list makes up for whoever calls
 * @param confidential whether it must authenticate, or in this request has
 * @param inRealm its settings in the realm file, if it comes from one
 */
public record RegisteredClient(
        String id,
        boolean listed,
        boolean confidential,
        @Nullable String secret,
        List<PublicKey> assertionKeys,
        List<String> redirectUris,
        Set<GrantType> grants,
        List<String> scopes,
        List<String> roles,
        List<String> audience,
        @Nullable RealmClient inRealm) {

    public static RegisteredClient unlisted(String id, @Nullable String secret) {
        return new RegisteredClient(
                id,
                false,
                secret != null,
                secret,
                List.of(),
                List.of(),
                Set.of(GrantType.values()),
                List.of(),
                List.of(),
                List.of(),
                null);
    }

    public static RegisteredClient of(RealmClient client) {
        Set<GrantType> grants = client.grants().stream().map(GrantType::named).collect(Collectors.toUnmodifiableSet());
        return new RegisteredClient(
                client.id(),
                true,
                !client.isPublic(),
                client.secret(),
                client.keys(),
                client.redirectUris(),
                grants,
                List.of(),
                List.of(),
                List.of(),
                client);
    }

    /** The same client, once it has shown a good client assertion. */
    public RegisteredClient authenticated() {
        return new RegisteredClient(
                id, listed, true, secret, assertionKeys, redirectUris, grants, scopes, roles, audience, inRealm);
    }

    public boolean isPublic() {
        return !confidential;
    }

    /** One with a key may yet authenticate, so only the token endpoint can tell whether it needed PKCE. */
    public boolean requiresPkce() {
        return inRealm != null ? inRealm.requiresPkce() : listed && isPublic() && assertionKeys.isEmpty();
    }

    /** The client as the caller of its own machine tokens. */
    public Caller asCaller() {
        return Caller.client(id).roles(Texts.array(roles));
    }

    public boolean mayUse(GrantType grant) {
        boolean needsSecret = grant == GrantType.CLIENT_CREDENTIALS || grant == GrantType.TOKEN_EXCHANGE;
        return grants.contains(grant) && !(listed && isPublic() && needsSecret);
    }

    public void require(GrantType grant) {
        if (!mayUse(grant)) {
            throw new OAuthException(
                    400,
                    "unauthorized_client",
                    "The " + (isPublic() ? "public " : "") + "client " + id + " may not use " + grant.id());
        }
    }

    public void requireRedirectUri(String uri) {
        requireOneOf(redirectUris, uri);
    }

    public void requireLogoutUri(String uri) {
        requireOneOf(inRealm != null ? inRealm.logoutUris() : redirectUris, uri);
    }

    private void requireOneOf(List<String> registered, String uri) {
        if (!RedirectUris.isValid(uri)) {
            throw OAuthException.invalidRequest(
                    "A redirect address must be absolute, with no fragment or script: " + uri);
        }
        if (listed && registered.stream().noneMatch(each -> RedirectUris.matches(each, uri))) {
            throw OAuthException.invalidRequest("The client " + id + " has not registered the redirect address " + uri);
        }
    }

    @Override
    public String toString() {
        return id;
    }
}
