package dev.gatehouse.issuer.internal.config;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.http.OAuthException;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.PublicKey;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A client and what it may ask for. An empty list of grants, scopes or audiences allows any.
 *
 * @param listed false for the stand-in that an issuer with no list makes for whoever calls
 * @param secret null for a public client
 */
public record RegisteredClient(
        String id,
        boolean listed,
        @Nullable String secret,
        @Nullable PublicKey assertionKey,
        List<String> redirectUris,
        Set<GrantType> grants,
        List<String> scopes,
        List<String> roles,
        List<String> audience) {

    private static final Set<String> SCRIPT_SCHEMES = Set.of("javascript", "vbscript", "data", "blob", "file", "about");

    public static RegisteredClient unlisted(String id, @Nullable String secret) {
        return new RegisteredClient(id, false, secret, null, List.of(), Set.of(), List.of(), List.of(), List.of());
    }

    /** Absolute, with no fragment (RFC 6749, section 3.1.2), and not a way to run script in the issuer's pages. */
    public static boolean isRedirectUri(String text) {
        try {
            URI uri = new URI(text);
            return uri.isAbsolute()
                    && uri.getRawFragment() == null
                    && !SCRIPT_SCHEMES.contains(uri.getScheme().toLowerCase(Locale.ROOT));
        } catch (URISyntaxException e) {
            return false;
        }
    }

    public boolean isPublic() {
        return secret == null;
    }

    /** The client as the caller of its own machine tokens. */
    public Caller asCaller() {
        return Caller.client(id).roles(Texts.array(roles));
    }

    public boolean mayUse(GrantType grant) {
        boolean needsSecret = grant == GrantType.CLIENT_CREDENTIALS || grant == GrantType.TOKEN_EXCHANGE;
        return (grants.isEmpty() || grants.contains(grant)) && !(listed && isPublic() && needsSecret);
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
        if (!isRedirectUri(uri)) {
            throw OAuthException.invalidRequest(
                    "A redirect address must be absolute, with no fragment or script: " + uri);
        }
        if (listed
                && redirectUris.stream()
                        .map(RegisteredClient::withoutLoopbackPort)
                        .noneMatch(withoutLoopbackPort(uri)::equals)) {
            throw OAuthException.invalidRequest("The client " + id + " has not registered the redirect address " + uri);
        }
    }

    /** Native apps listen on whichever port is free (RFC 8252, section 7.3). */
    private static String withoutLoopbackPort(String uri) {
        return uri.replaceFirst("^(http://(?:127\\.0\\.0\\.1|\\[::1])):\\d+(?=[/?]|$)", "$1");
    }

    @Override
    public String toString() {
        return id;
    }
}
