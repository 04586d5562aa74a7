package dev.gatehouse.issuer;

import dev.gatehouse.issuer.TestIssuer.Endpoint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Discovery and the key set. */
final class Metadata {
    private Metadata() {}

    /** One document serves OpenID Connect Discovery and RFC 8414. Its addresses use the name that the client used. */
    static Reply discovery(Request request) {
        String base = request.base();
        List<String> secretMethods = List.of("client_secret_basic", "client_secret_post");
        List<String> allMethods = List.of("client_secret_basic", "client_secret_post", "none");
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("issuer", issuer(request));
        document.put("authorization_endpoint", base + Endpoint.AUTHORIZATION.path);
        document.put("token_endpoint", base + Endpoint.TOKEN.path);
        document.put("jwks_uri", base + Endpoint.JWKS.path);
        document.put("userinfo_endpoint", base + Endpoint.USERINFO.path);
        document.put("introspection_endpoint", base + Endpoint.INTROSPECTION.path);
        document.put("revocation_endpoint", base + Endpoint.REVOCATION.path);
        document.put("device_authorization_endpoint", base + Endpoint.DEVICE_AUTHORIZATION.path);
        document.put("end_session_endpoint", base + Endpoint.LOGOUT.path);
        document.put("response_types_supported", List.of("code"));
        document.put("response_modes_supported", AuthorizationEndpoint.RESPONSE_MODES);
        document.put("grant_types_supported", GrantType.parameters());
        document.put("subject_types_supported", List.of("public"));
        document.put("scopes_supported", AccessRequest.OPENID_SCOPES);
        document.put("id_token_signing_alg_values_supported", List.of(request.realm().settings.algorithm));
        document.put("code_challenge_methods_supported", List.of("S256"));
        document.put("token_endpoint_auth_methods_supported", allMethods);
        document.put("revocation_endpoint_auth_methods_supported", allMethods);
        document.put("introspection_endpoint_auth_methods_supported", secretMethods);
        document.put("dpop_signing_alg_values_supported", DpopProofs.ALGORITHMS);
        document.put("authorization_response_iss_parameter_supported", true);
        document.put("request_uri_parameter_supported", false);
        return Reply.json(document);
    }

    static Reply keySet(Request request) {
        Realm realm = request.realm();
        List<SigningKey> keys = realm.outage.fault() == Fault.EMPTY_KEYS ? List.of() : realm.keys.published();
        return Reply.json(
                Map.of("keys", keys.stream().map(SigningKey::keySetEntry).toList()));
    }

    /** With no tenant to fill in, the template itself is published, as Entra's common endpoint does. */
    private static String issuer(Request request) {
        Realm realm = request.realm();
        if (request.tenant() != null || realm.settings.tenant != null) {
            return realm.minter.iss(request.tenant());
        }
        return realm.settings.provider == Provider.ENTRA
                ? realm.issuerUri.replace(Minter.TENANT, "{tenantid}")
                : realm.issuerUri;
    }
}
