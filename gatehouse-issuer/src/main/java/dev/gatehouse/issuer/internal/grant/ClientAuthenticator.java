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

/** Finds out which client is calling: by HTTP Basic, by the body, or for a public client by its id alone. */
public final class ClientAuthenticator {
    private final IssuerConfig config;
    private final FaultInjector faults;

    public ClientAuthenticator(IssuerConfig config, FaultInjector faults) {
        this.config = config;
        this.faults = faults;
    }

    static boolean isAttempted(EndpointRequest request, Parameters parameters) {
        return request.authorization("Basic") != null || parameters.optional("client_id") != null;
    }

    public RegisteredClient authenticate(EndpointRequest request, Parameters parameters) {
        if (parameters.token("client_assertion") != null) {
            throw OAuthException.invalidClient("Client assertions are not supported. Use Basic or client_secret");
        }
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
        if (faults.fault() == Fault.CLIENT_REFUSED) {
            throw OAuthException.invalidClient("The issuer was told to refuse every client");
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
