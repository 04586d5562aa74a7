package dev.gatehouse.issuer.internal.grant;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.issuer.Fault;
import dev.gatehouse.issuer.internal.Digests;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.RegisteredClient;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.FaultInjector;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import java.util.Base64;

/** Finds out which client is calling: by HTTP Basic, the body or an assertion, or for a public client by its id alone. */
public final class ClientAuthenticator {
    private static final String JWT_ASSERTION = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

    /** Microsoft's SDK rounds its nbf up, and a client in a container may have a clock of its own. */
    private static final int LEEWAY_SECONDS = 60;

    private final IssuerConfig config;
    private final AssertionVerifier assertions;
    private final FaultInjector faults;

    public ClientAuthenticator(IssuerConfig config, AssertionVerifier assertions, FaultInjector faults) {
        this.config = config;
        this.assertions = assertions;
        this.faults = faults;
    }

    static boolean isAttempted(EndpointRequest request, Parameters parameters) {
        return request.authorization("Basic") != null
                || parameters.optional("client_id") != null
                || parameters.token("client_assertion") != null;
    }

    public RegisteredClient authenticate(EndpointRequest request, Parameters parameters) {
        RegisteredClient client = parameters.token("client_assertion") != null
                ? byAssertion(request, parameters)
                : bySecret(request, parameters);
        if (faults.fault() == Fault.CLIENT_REFUSED) {
            throw OAuthException.invalidClient("The issuer was told to refuse every client");
        }
        return client;
    }

    /** Both private_key_jwt and client_secret_jwt (OpenID Connect Core, section 9). */
    private RegisteredClient byAssertion(EndpointRequest request, Parameters parameters) {
        if (request.authorization("Basic") != null || parameters.optional("client_secret") != null) {
            throw OAuthException.invalidRequest("Send a client assertion or a secret, not both");
        }
        if (!JWT_ASSERTION.equals(parameters.optional("client_assertion_type"))) {
            throw OAuthException.invalidClient("The client_assertion_type must be " + JWT_ASSERTION);
        }
        AssertionVerifier.Assertion assertion = AssertionVerifier.Assertion.parse(
                parameters.requiredToken("client_assertion"), OAuthException::invalidClient);
        String id = assertion.text("sub");
        String named = parameters.optional("client_id");
        if (!id.equals(assertion.text("iss")) || (named != null && !named.equals(id))) {
            throw OAuthException.invalidClient("The assertion's iss and sub must both be the client's id");
        }
        RegisteredClient client = config.client(id, null);
        assertions.verify(request, client, assertion, LEEWAY_SECONDS);
        // Microsoft takes an assertion until it expires, and its SDK counts on that.
        if (!config.provider().isMicrosoft()) {
            assertions.requireFirstUse(assertion);
        }
        return client.authenticated();
    }

    private RegisteredClient bySecret(EndpointRequest request, Parameters parameters) {
        String id = parameters.optional("client_id");
        String secret = parameters.optional("client_secret");
        String basic = request.authorization("Basic");
        if (basic != null) {
            Credentials credentials = Credentials.ofBasic(basic);
            if (secret != null || (id != null && !id.equals(credentials.id))) {
                throw OAuthException.invalidRequest(
                        "Send the client's credentials in the header or in the body, not both");
            }
            id = credentials.id;
            secret = credentials.secret.isEmpty() ? null : credentials.secret;
        }
        if (id == null) {
            throw OAuthException.invalidClient("No client is named. Use Basic authentication or client_id");
        }
        RegisteredClient client = config.client(id, secret);
        if (client.confidential() && client.secret() == null) {
            throw OAuthException.invalidClient(
                    "The realm file gives the client " + id + " no secret to authenticate with");
        }
        if (client.secret() == null ? secret != null : !Digests.sameSecret(client.secret(), secret)) {
            throw OAuthException.invalidClient(
                    client.isPublic()
                            ? "The client " + id + " is public and has no secret"
                            : "The secret of " + id + " is missing or wrong");
        }
        return client;
    }

    private static final class Credentials {
        final String id;
        final String secret;

        Credentials(String id, String secret) {
            this.id = id;
            this.secret = secret;
        }

        /** Both halves are form-encoded before they are joined (RFC 6749, section 2.3.1). */
        static Credentials ofBasic(String encoded) {
            try {
                String pair = new String(Base64.getDecoder().decode(encoded), UTF_8);
                int colon = pair.indexOf(':');
                if (colon > 0 && pair.length() <= Parameters.MAX_LENGTH) {
                    String id = Texts.required(Parameters.decode(pair.substring(0, colon)), "A client id");
                    return new Credentials(id, Parameters.decode(pair.substring(colon + 1)));
                }
            } catch (IllegalArgumentException | OAuthException malformed) {
                // Refused below, like a pair with no colon.
            }
            throw OAuthException.invalidClient(
                    "Basic credentials must be Base64 of the form-encoded id, a colon and the form-encoded secret");
        }
    }
}
