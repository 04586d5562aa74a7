package dev.gatehouse.interop.keycloak;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;
import org.springframework.http.MediaType;
import org.springframework.util.MultiValueMap;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What users, clients and an administrator do in one realm. */
record Realm(Keycloak keycloak, String name) {
    record Grant(
            @JsonProperty("access_token") String accessToken,
            @JsonProperty("id_token") String idToken,
            @JsonProperty("refresh_token") String refreshToken) {}

    String issuer() {
        return keycloak.url() + "/realms/" + name;
    }

    Grant signInAlice() {
        return grant(Map.of(
                "grant_type", "password",
                "client_id", "storefront",
                "username", "alice",
                "password", "alice-password",
                "scope", "openid write:posts"));
    }

    String machineToken(String scope) {
        return grant(Map.of(
                        "grant_type", "client_credentials",
                        "client_id", "batch",
                        "client_secret", "batch-secret",
                        "scope", scope))
                .accessToken();
    }

    Grant grant(Map<String, String> form) {
        return post("token", form).body(Grant.class);
    }

    void logOut(Grant session) {
        post("logout", Map.of("client_id", "storefront", "refresh_token", session.refreshToken()))
                .toBodilessEntity();
    }

    private RestClient.ResponseSpec post(String endpoint, Map<String, String> form) {
        return Http.CLIENT
                .post()
                .uri(issuer() + "/protocol/openid-connect/" + endpoint)
                .contentType(MediaType.APPLICATION_FORM_URLENCODED)
                .body(MultiValueMap.fromSingleValue(form))
                .retrieve();
    }

    void sendLogoutsTo(String url) {
        RestClient admin = keycloak.adminApi(name);
        JsonNode client = admin.get()
                .uri("/clients?clientId=storefront")
                .retrieve()
                .body(JsonNode.class)
                .required(0);
        ((ObjectNode) client.required("attributes"))
                .put("backchannel.logout.url", url)
                .put("backchannel.logout.session.required", "true");
        admin.put()
                .uri("/clients/{id}", client.required("id").asString())
                .body(client)
                .retrieve()
                .toBodilessEntity();
    }

    /** Adds a key that outranks the realm's first, and so signs from now on. */
    void addSigningKey() {
        keycloak.adminApi(name)
                .post()
                .uri("/components")
                .body(Map.of(
                        "name", "rotated",
                        "providerId", "rsa-generated",
                        "providerType", "org.keycloak.keys.KeyProvider",
                        "config", Map.of("priority", List.of("200"))))
                .retrieve()
                .toBodilessEntity();
    }

    void deleteFirstSigningKey() {
        RestClient admin = keycloak.adminApi(name);
        JsonNode provider = admin.get()
                .uri("/components?name=rsa-generated")
                .retrieve()
                .body(JsonNode.class)
                .required(0);
        admin.delete()
                .uri("/components/{id}", provider.required("id").asString())
                .retrieve()
                .toBodilessEntity();
    }
}
