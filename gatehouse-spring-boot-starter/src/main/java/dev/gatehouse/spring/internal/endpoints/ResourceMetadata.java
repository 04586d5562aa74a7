package dev.gatehouse.spring.internal.endpoints;

import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.core.internal.issuer.Issuers;
import dev.gatehouse.core.internal.remote.AddressPolicy;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.spring.internal.config.GatehouseProperties;
import dev.gatehouse.spring.internal.request.DpopProofs;
import dev.gatehouse.spring.internal.routes.Routes;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.server.resource.OAuth2ProtectedResourceMetadata;

/** The document of RFC 9728. Its addresses come from the configuration, never from a request's Host header. */
public final class ResourceMetadata {
    private static final String WELL_KNOWN = "/.well-known/oauth-protected-resource";
    private static final String KEY = "resource-metadata.resource";

    private final String path;
    private final String url;
    private final Map<String, Object> document;

    private ResourceMetadata(String resource, GatehouseProperties.Metadata given, Issuers issuers, Routes routes) {
        URI address = SettingException.blaming(KEY, () -> AddressPolicy.check(resource, true));
        if (address.getRawQuery() != null
                || address.getRawFragment() != null
                || !resource.equals(address.toASCIIString())) {
            throw new SettingException(KEY, "Give the API's public address in ASCII, with no query or fragment.");
        }
        path = WELL_KNOWN + (address.getRawPath().equals("/") ? "" : address.getRawPath());
        url = address.resolve(path).toString();
        OAuth2ProtectedResourceMetadata.Builder builder =
                OAuth2ProtectedResourceMetadata.builder().resource(resource).bearerMethod("header");
        // A client can find an issuer only if its name is an address.
        issuers.all().stream()
                .flatMap(issuer -> issuer.listedUris().stream())
                .filter(AddressPolicy::isHttp)
                .forEach(builder::authorizationServer);
        Objects.requireNonNullElseGet(
                        given.scopes(),
                        () -> routes.all().stream()
                                .flatMap(route -> route.scopes().stream())
                                .distinct()
                                .toList())
                .forEach(builder::scope);
        if (given.name() != null) {
            builder.resourceName(given.name());
        }
        if (issuers.all().stream().anyMatch(issuer -> issuer.dpop() != IssuerSettings.Dpop.OFF)) {
            builder.claim("dpop_signing_alg_values_supported", DpopProofs.ALGORITHMS);
            builder.claim(
                    "dpop_bound_access_tokens_required",
                    issuers.all().stream().allMatch(issuer -> issuer.dpop() == IssuerSettings.Dpop.REQUIRED));
        }
        document = builder.build().getClaims();
    }

    /** Returns null when no resource is configured. */
    public static @Nullable ResourceMetadata of(GatehouseProperties.Metadata given, Issuers issuers, Routes routes) {
        if (given.resource() == null && (given.name() != null || given.scopes() != null)) {
            throw new SettingException(
                    KEY, "It is missing, so no metadata would be published. Set it to the API's public address.");
        }
        return given.resource() == null ? null : new ResourceMetadata(given.resource(), given, issuers, routes);
    }

    public String url() {
        return url;
    }

    boolean isAt(String method, String requestPath) {
        return requestPath.equals(path) && (method.equals("GET") || method.equals("HEAD") || method.equals("OPTIONS"));
    }

    /** The document is public, and clients in a browser read it from any origin. */
    Reply reply() {
        return Reply.of(200, document, headers -> {
            headers.setAccessControlAllowOrigin("*");
            headers.setAccessControlAllowHeaders(List.of("*"));
        });
    }
}
