package dev.gatehouse.issuer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Map;

/** Finds out which client is calling. */
final class ClientAuthentication {
    private ClientAuthentication() {}

    static Client authenticate(Request request, Parameters parameters) {
        String basic = request.authorization("Basic");
        String[] pair = basic == null ? new String[0] : new String(Base64.getDecoder().decode(basic), UTF_8).split(":", 2);
        String id = pair.length == 2 ? Parameters.decode(pair[0]) : parameters.optional("client_id");
        String secret = pair.length == 2 ? Parameters.decode(pair[1]) : parameters.optional("client_secret");
        Map<String, Client> listed = request.realm().settings.clients;
        Client client = id == null ? null : listed.isEmpty() ? new Client(id, "") : listed.get(id);
        if (client == null
                || (!listed.isEmpty() && !Texts.sameSecret(client.secret(), secret))
                || request.realm().outage.fault() == Fault.CLIENT_REFUSED) {
            throw Refusal.invalidClient("The client is unknown or its secret is wrong");
        }
        return client;
    }
}
