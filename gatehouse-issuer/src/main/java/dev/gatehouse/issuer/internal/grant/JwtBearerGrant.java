package dev.gatehouse.issuer.internal.grant;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import dev.gatehouse.issuer.internal.token.Claims;
import dev.gatehouse.issuer.internal.token.IssuerDirectory;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JWT bearer grant (RFC 7523): a client vouches for a user, or passes on a token that it was sent. */
public final class JwtBearerGrant implements GrantHandler {
    private final IssuerConfig config;
    private final ClientAuthenticator clients;
    private final AssertionVerifier assertions;
    private final IssuerDirectory issuers;

    public JwtBearerGrant(
            IssuerConfig config, ClientAuthenticator clients, AssertionVerifier assertions, IssuerDirectory issuers) {
        this.config = config;
        this.clients = clients;
        this.assertions = assertions;
        this.issuers = issuers;
    }

    /** The assertion's signature may stand in for client authentication (section 3.1). */
    public RegisteredClient client(EndpointRequest request, Parameters parameters) {
        if (ClientAuthenticator.isAttempted(request, parameters)) {
            return clients.authenticate(request, parameters);
        }
        return config.client(parse(parameters).text("iss"), null);
    }

    @Override
    public Grant redeem(TokenRequest request) {
        RegisteredClient client = request.client();
        Parameters parameters = request.parameters();
        AccessRequest access = AccessRequest.of(request);
        Caller caller = "on_behalf_of".equals(parameters.optional("requested_token_use"))
                ? onBehalfOf(request.http(), client, parameters)
                : vouchedFor(request.http(), client, parse(parameters));
        return Grant.once(access.grantedTo(caller));
    }

    /** Entra's form, in which the assertion is an access token for the client itself. */
    private Caller onBehalfOf(EndpointRequest request, RegisteredClient client, Parameters parameters) {
        if (!ClientAuthenticator.isAttempted(request, parameters) || client.isPublic()) {
            throw OAuthException.invalidClient("on_behalf_of needs a client with a secret");
        }
        Map<String, @Nullable Object> claims = issuers.activeClaimsOf(parameters.requiredToken("assertion"));
        if (claims == null || claims.containsKey("cnf")) {
            throw OAuthException.invalidGrant("The assertion is not an active bearer token from this server");
        }
        List<String> audience = JsonValues.strings(claims.get("aud"));
        if (!audience.contains(client.id()) && !audience.contains("api://" + client.id())) {
            throw OAuthException.invalidGrant("The assertion's aud is not the client " + client.id());
        }
        Caller caller = Claims.caller(claims);
        Caller listed = config.user(CallerParts.of(caller).name());
        return caller.scopes(Texts.array(CallerParts.of(listed).scopes()));
    }

    private Caller vouchedFor(EndpointRequest request, RegisteredClient client, AssertionVerifier.Assertion assertion) {
        String subject = assertion.text("sub");
        assertions.verify(request, client, assertion, 0);
        assertions.requireFirstUse(assertion);
        return subject.equals(client.id()) ? client.asCaller() : config.user(subject);
    }

    private static AssertionVerifier.Assertion parse(Parameters parameters) {
        return AssertionVerifier.Assertion.parse(parameters.requiredToken("assertion"), OAuthException::invalidGrant);
    }
}
