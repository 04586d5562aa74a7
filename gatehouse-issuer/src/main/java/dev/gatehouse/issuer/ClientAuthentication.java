package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds out which client is calling: by HTTP Basic, by the body, or for a public client by its id alone. */
final class ClientAuthentication {
    private ClientAuthentication() {}

    static boolean isAttempted(Request request, Parameters parameters) {
        return request.authorization("Basic") != null || parameters.optional("client_id") != null;
    }

    static Client authenticate(Request request, Parameters parameters) {
        if (parameters.token("client_assertion") != null) {
            throw Refusal.invalidClient("Client assertions are not supported. Use Basic or client_secret");
        }
        String id = parameters.optional("client_id");
        String secret = parameters.optional("client_secret");
        String basic = request.authorization("Basic");
        if (basic != null) {
            Credentials credentials = Credentials.ofBasic(basic);
            if (secret != null || (id != null && !id.equals(credentials.id))) {
                throw Refusal.invalidRequest("Send the client's credentials in the header or in the body, not both");
            }
            id = credentials.id;
            secret = credentials.secret.isEmpty() ? null : credentials.secret;
        }
        if (id == null) {
            throw Refusal.invalidClient("No client is named. Use Basic authentication or client_id");
        }
        Client client = find(request.realm(), id, secret);
        if (request.realm().outage.fault() == Fault.CLIENT_REFUSED) {
            throw Refusal.invalidClient("The issuer was told to refuse every client");
        }
        if (client.secret() == null ? secret != null : !Texts.sameSecret(client.secret(), secret)) {
            throw Refusal.invalidClient(
                    client.isPublic()
                            ? "The client " + id + " is public and has no secret"
                            : "The secret of " + id + " is missing or wrong");
        }
        return client;
    }

    /** Looks a client up without authenticating it. An unlisted one has whatever secret it shows. */
    static Client find(Realm realm, String id, @Nullable String shownSecret) {
        Map<String, Client> listed = realm.settings.clients;
        Client client = listed.isEmpty() ? Client.unlisted(id, shownSecret) : listed.get(id);
        if (client == null) {
            throw Refusal.invalidClient("The client " + id + " is not listed");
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
            } catch (IllegalArgumentException | Refusal malformed) {
                // Refused below, like a pair with no colon.
            }
            throw Refusal.invalidClient(
                    "Basic credentials must be Base64 of the form-encoded id, a colon and the form-encoded secret");
        }
    }
}
