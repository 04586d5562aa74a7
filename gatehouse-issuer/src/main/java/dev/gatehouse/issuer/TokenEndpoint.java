package dev.gatehouse.issuer;

import dev.gatehouse.issuer.internal.CallerParts;
import java.util.LinkedHashMap;
import java.util.Map;

/** The token endpoint. */
final class TokenEndpoint {
    private TokenEndpoint() {}

    static Reply answer(Request request) {
        Parameters parameters = request.formOrJson();
        Client client = ClientAuthentication.authenticate(request, parameters);
        if (!parameters.required("grant_type").equals("client_credentials")) {
            throw new Refusal(400, "unsupported_grant_type", "The grant type must be client_credentials");
        }
        CallerParts caller = CallerParts.of(Caller.client(client.id())
                .scopes(Texts.words(parameters.optional("scope")).toArray(String[]::new))
                .audience(parameters.all("audience").toArray(String[]::new)));
        Map<String, Object> reply = new LinkedHashMap<>();
        reply.put("access_token", request.realm().minter.accessToken(caller));
        reply.put("token_type", "Bearer");
        reply.put("expires_in", request.realm().minter.lifetime(caller).toSeconds());
        return Reply.json(reply);
    }
}
