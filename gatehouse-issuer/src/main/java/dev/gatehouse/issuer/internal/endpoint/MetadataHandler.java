package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.Fault;
import dev.gatehouse.issuer.internal.config.GrantType;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.config.IssuerUri;
import dev.gatehouse.issuer.internal.config.Provider;
import dev.gatehouse.issuer.internal.grant.AccessRequest;
import dev.gatehouse.issuer.internal.grant.AssertionVerifier;
import dev.gatehouse.issuer.internal.grant.ClientDpopVerifier;
import dev.gatehouse.issuer.internal.http.EndpointPaths;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.FaultInjector;
import dev.gatehouse.issuer.internal.key.KeyRing;
import dev.gatehouse.issuer.internal.key.SigningKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Discovery and the key set. */
public final class MetadataHandler {
    private final IssuerConfig config;
    private final IssuerUri issuerUri;
    private final EndpointPaths paths;
    private final KeyRing keys;
    private final FaultInjector faults;

    public MetadataHandler(
            IssuerConfig config, IssuerUri issuerUri, EndpointPaths paths, KeyRing keys, FaultInjector faults) {
        this.config = config;
        this.issuerUri = issuerUri;
        this.paths = paths;
        this.keys = keys;
        this.faults = faults;
    }

    /** One document serves OpenID Connect Discovery and RFC 8414. Its addresses use the name that the client used. */
    public EndpointResponse discovery(EndpointRequest request) {
        String base = request.base();
        List<String> secretMethods =
                List.of("client_secret_basic", "client_secret_post", "client_secret_jwt", "private_key_jwt");
        List<String> allMethods =
                List.of("client_secret_basic", "client_secret_post", "client_secret_jwt", "private_key_jwt", "none");
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("issuer", issuer(request));
        document.put("authorization_endpoint", base + paths.of(EndpointPaths.AUTHORIZATION));
        document.put("token_endpoint", base + paths.of(EndpointPaths.TOKEN));
        document.put("jwks_uri", base + paths.of(EndpointPaths.JWKS));
        document.put("userinfo_endpoint", base + paths.of(EndpointPaths.USERINFO));
        document.put("introspection_endpoint", base + paths.of(EndpointPaths.INTROSPECTION));
        document.put("revocation_endpoint", base + paths.of(EndpointPaths.REVOCATION));
        document.put("device_authorization_endpoint", base + paths.of(EndpointPaths.DEVICE_AUTHORIZATION));
        document.put("end_session_endpoint", base + paths.of(EndpointPaths.LOGOUT));
        document.put("response_types_supported", List.of("code"));
        document.put("response_modes_supported", AuthorizationResponse.MODES);
        document.put("grant_types_supported", GrantType.parameters());
        document.put("subject_types_supported", List.of("public"));
        document.put("scopes_supported", AccessRequest.OPENID_SCOPES);
        document.put("id_token_signing_alg_values_supported", List.of(config.algorithm()));
        document.put("code_challenge_methods_supported", List.of("S256"));
        document.put("token_endpoint_auth_methods_supported", allMethods);
        document.put("revocation_endpoint_auth_methods_supported", allMethods);
        document.put("introspection_endpoint_auth_methods_supported", secretMethods);
        for (String endpoint : List.of("token", "revocation", "introspection")) {
            document.put(endpoint + "_endpoint_auth_signing_alg_values_supported", AssertionVerifier.algorithms());
        }
        if (config.realm() != null) {
            document.put("check_session_iframe", base + EndpointPaths.STATUS_FRAME);
        }
        document.put("dpop_signing_alg_values_supported", ClientDpopVerifier.ALGORITHMS);
        document.put("authorization_response_iss_parameter_supported", true);
        document.put("request_uri_parameter_supported", false);
        return EndpointResponse.json(document);
    }

    public EndpointResponse keySet() {
        List<SigningKey> published = faults.fault() == Fault.EMPTY_KEYS ? List.of() : keys.published();
        return EndpointResponse.json(
                Map.of("keys", published.stream().map(SigningKey::keySetEntry).toList()));
    }

    /** With no tenant to fill in, the template itself is published, as Entra's common endpoint does. */
    private String issuer(EndpointRequest request) {
        if (request.tenant() != null || config.tenant() != null) {
            return issuerUri.forTenant(request.tenant());
        }
        return config.provider() == Provider.ENTRA
                ? issuerUri.template().replace(IssuerUri.TENANT, "{tenantid}")
                : issuerUri.template();
    }
}
