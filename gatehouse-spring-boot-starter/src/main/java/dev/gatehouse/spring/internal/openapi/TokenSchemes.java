package dev.gatehouse.spring.internal.openapi;

import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.remote.AddressPolicy;
import dev.gatehouse.spring.internal.config.IssuerProperties;
import dev.gatehouse.spring.internal.routes.Route;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.security.Scopes;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The security schemes of one document by which each issuer's tokens are sent. The app's own come first. */
final class TokenSchemes {
    private static final String OPENID = "/.well-known/openid-configuration";

    private final Map<String, SecurityScheme> schemes = new LinkedHashMap<>();
    private final Map<String, List<String>> byIssuer = new LinkedHashMap<>();
    private final boolean bearerHasScopes;

    /** Adds a scheme to the document for each issuer that the app has not described. */
    TokenSchemes(OpenAPI document, List<Issuer> issuers, Map<String, IssuerProperties> properties) {
        Components components = Objects.requireNonNullElseGet(document.getComponents(), Components::new);
        schemes.putAll(Objects.requireNonNullElse(components.getSecuritySchemes(), Map.of()));
        List<String> own = schemes.keySet().stream().filter(this::carriesToken).toList();
        boolean ownAreForAll =
                !own.isEmpty() && issuers.stream().map(Issuer::name).noneMatch(own::contains);
        for (Issuer issuer : issuers) {
            byIssuer.put(issuer.name(), ownAreForAll ? own : List.of(issuer.name()));
            if (!ownAreForAll) {
                schemes.putIfAbsent(issuer.name(), scheme(issuer, properties.get(issuer.name())));
            }
        }
        document.components(components.securitySchemes(schemes));
        // OpenAPI 3.0 allows scopes on OAuth schemes only.
        bearerHasScopes = !document.getOpenapi().startsWith("3.0");
    }

    private boolean carriesToken(String name) {
        SecurityScheme scheme = schemes.get(name);
        return scheme != null && (signsIn(scheme) || "bearer".equalsIgnoreCase(scheme.getScheme()));
    }

    private static boolean signsIn(SecurityScheme scheme) {
        return scheme.getType() == SecurityScheme.Type.OAUTH2 || scheme.getType() == SecurityScheme.Type.OPENIDCONNECT;
    }

    private static SecurityScheme scheme(Issuer issuer, @Nullable IssuerProperties properties) {
        String metadata = metadataForBrowsers(issuer, properties);
        return metadata == null
                ? new SecurityScheme().type(SecurityScheme.Type.HTTP).scheme("bearer")
                : new SecurityScheme().type(SecurityScheme.Type.OPENIDCONNECT).openIdConnectUrl(metadata);
    }

    /** The properties are null for an issuer that comes from Boot's own keys. */
    private static @Nullable String metadataForBrowsers(Issuer issuer, @Nullable IssuerProperties properties) {
        boolean signsLocally =
                properties != null && (properties.secret() != null || properties.publicKeyLocation() != null);
        if (signsLocally || issuer.hasTenants() || !AddressPolicy.isHttp(issuer.uri())) {
            return null;
        }
        String standard = issuer.uri().replaceFirst("/$", "") + OPENID;
        String given = properties == null ? null : properties.discoveryUri();
        if (given == null) {
            return Objects.requireNonNullElse(issuer.preset().discoveryUri(issuer.uri()), standard);
        }
        // The issuer's own path on another host is an inside address, which the document must not give away.
        if (pathOf(given).equals(pathOf(standard))) {
            return standard;
        }
        // A query may hold a credential.
        return given.startsWith("https://") && !given.contains("?") ? given : null;
    }

    private static String pathOf(String address) {
        return address.replaceFirst("^\\w+://[^/]*", "");
    }

    /** Returns the route's alternatives: one for each scheme and scope, because any one scope is enough. */
    List<SecurityRequirement> requirements(Route route) {
        return byIssuer.entrySet().stream()
                .filter(issuer -> route.issuers().isEmpty() || route.issuers().contains(issuer.getKey()))
                .flatMap(issuer -> issuer.getValue().stream())
                .distinct()
                .flatMap(name -> requirements(name, route.scopes()))
                .toList();
    }

    private Stream<SecurityRequirement> requirements(String name, List<String> scopes) {
        if (scopes.isEmpty() || !(bearerHasScopes || signsIn(Objects.requireNonNull(schemes.get(name))))) {
            return Stream.of(new SecurityRequirement().addList(name));
        }
        return scopes.stream().map(scope -> new SecurityRequirement().addList(name, scope));
    }

    /** Lists the route's scopes in the app's own OAuth flows, because the UI offers only what is listed there. */
    void offerScopes(Route route) {
        for (SecurityRequirement requirement : requirements(route)) {
            requirement.forEach((name, scopes) -> Stream.ofNullable(
                            Objects.requireNonNull(schemes.get(name)).getFlows())
                    .flatMap(flows -> Stream.of(
                            flows.getAuthorizationCode(),
                            flows.getClientCredentials(),
                            flows.getImplicit(),
                            flows.getPassword()))
                    .filter(Objects::nonNull)
                    .forEach(flow -> {
                        Scopes offered = Objects.requireNonNullElseGet(flow.getScopes(), Scopes::new);
                        scopes.forEach(scope -> offered.putIfAbsent(scope, ""));
                        flow.setScopes(offered);
                    }));
        }
    }
}
