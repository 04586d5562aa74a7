package dev.gatehouse.issuer.internal.grant;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.BrowserSession;
import dev.gatehouse.issuer.internal.token.ClientSession;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The scopes and audience that a client asks for, checked against what it may have. */
public record AccessRequest(
        Provider provider,
        RegisteredClient client,
        List<String> scopes,
        List<String> audience,
        @Nullable String tenant) {
    /** These ask for facts about the user or the session, and grant nothing at an API. */
    public static final List<String> OPENID_SCOPES =
            List.of("openid", "profile", "email", "address", "phone", "offline_access");

    public static AccessRequest of(
            Provider provider, EndpointRequest request, RegisteredClient client, Parameters parameters) {
        List<String> scopes = Texts.words(parameters.optional("scope"));
        for (String scope : scopes) {
            if (!scope.matches("[\\x21\\x23-\\x5B\\x5D-\\x7E]+")) {
                throw OAuthException.invalidScope("A scope may hold only printable ASCII, with no quote or backslash");
            }
            if (!allows(provider, client.scopes(), scope)) {
                throw OAuthException.invalidScope("The client " + client.id() + " may not ask for " + scope);
            }
        }
        if (client.inRealm() != null) {
            client.inRealm().requireScopes(scopes, OAuthException::invalidScope);
        }
        if (provider.isMicrosoft()) {
            MicrosoftScopes.requireOneResource(scopes);
        }
        List<String> audience = audienceAskedFor(client, parameters);
        return new AccessRequest(
                provider,
                client,
                scopes.isEmpty() ? client.scopes() : scopes,
                audience.isEmpty() ? client.audience() : audience,
                request.tenant());
    }

    public static AccessRequest of(TokenRequest request) {
        return of(request.provider(), request.http(), request.client(), request.parameters());
    }

    /** Auth0 and token exchange call it audience; RFC 8707 calls it resource. Keycloak reads it only in an exchange. */
    public static List<String> audienceAskedFor(RegisteredClient client, Parameters parameters) {
        if (client.inRealm() != null && parameters.token("subject_token") == null) {
            return List.of();
        }
        List<String> audience = Stream.concat(parameters.all("audience").stream(), parameters.all("resource").stream())
                .distinct()
                .toList();

        if (!client.audience().isEmpty() && !client.audience().containsAll(audience)) {
            throw new OAuthException(
                    400,
                    "invalid_target",
                    "The client " + client.id() + " may not ask for the audience " + String.join(", ", audience));
        }
        return audience;
    }

    /** The caller that a token is minted for. A caller with scopes of its own is granted no others. */
    Caller grantedTo(Caller caller) {
        List<String> own = CallerParts.of(caller).scopes();
        List<String> asked = provider.isMicrosoft() && !CallerParts.of(caller).isMachine()
                ? MicrosoftScopes.withDefaults(scopes, client.scopes().isEmpty() ? own : client.scopes())
                : scopes;
        List<String> granted = asked.isEmpty()
                ? own
                : asked.stream().filter(scope -> allows(provider, own, scope)).toList();
        // A reply with no scope would mean that all were granted (RFC 6749, section 5.1).
        if (granted.isEmpty() && !scopes.isEmpty()) {
            throw OAuthException.invalidScope("The caller may have none of the scopes " + String.join(" ", scopes));
        }
        Caller result = caller.clientId(client.id()).scopes(Texts.array(granted));
        result = audience.isEmpty() ? result : result.audience(Texts.array(audience));
        return tenant == null ? result : result.tenant(tenant);
    }

    /** A session that has no browser behind it. */
    public ClientSession beginSession(Caller user, long now) {
        return session(ClientSession.newId(null), user, now, null);
    }

    public ClientSession beginSession(BrowserSession browser, Caller user, @Nullable String nonce) {
        return session(ClientSession.newId(browser.id()), user, browser.started(), nonce);
    }

    private ClientSession session(String id, Caller user, long signedIn, @Nullable String nonce) {
        Caller caller = grantedTo(user).claim("sid", id).claim("auth_time", signedIn);
        return new ClientSession(id, client.id(), caller, signedIn, nonce);
    }

    private static boolean allows(Provider provider, List<String> limit, String scope) {
        return limit.isEmpty()
                || limit.contains(scope)
                || OPENID_SCOPES.contains(scope)
                || (provider.isMicrosoft() && MicrosoftScopes.isAllowedBy(limit, scope));
    }
}
