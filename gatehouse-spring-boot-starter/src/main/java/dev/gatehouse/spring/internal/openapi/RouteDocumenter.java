package dev.gatehouse.spring.internal.openapi;

import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.spring.internal.config.IssuerProperties;
import dev.gatehouse.spring.internal.config.RouteProperties.Access;
import dev.gatehouse.spring.internal.routes.Route;
import dev.gatehouse.spring.internal.routes.Routes;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;
import org.springframework.http.server.PathContainer;

/** Gives each operation the security, the 401 and the 403 of the route that guards it. */
final class RouteDocumenter implements GlobalOpenApiCustomizer {
    private final Routes routes;
    private final List<Issuer> issuers;
    private final Map<String, IssuerProperties> properties;

    RouteDocumenter(Routes routes, List<Issuer> issuers, Map<String, IssuerProperties> properties) {
        this.routes = routes;
        this.issuers = issuers;
        this.properties = properties;
    }

    @Override
    public void customise(OpenAPI document) {
        TokenSchemes schemes = new TokenSchemes(document, issuers, properties);
        if (document.getPaths() == null) {
            return;
        }
        document.getPaths()
                .forEach((template, item) -> item.readOperationsMap().forEach((method, operation) -> {
                    Route route = routes.find(method.name(), samplePath(template, operation));
                    // Where no route is listed, the app may know more: its own chain or method security may decide.
                    if (route.isListed() || operation.getSecurity() == null) {
                        schemes.offerScopes(route);
                        operation.setSecurity(security(route, schemes));
                        addRefusals(route, operation);
                    }
                }));
    }

    /** A variable's own name matches any wildcard. A route such as {@code /orders/{id:\d+}} needs a value of its type. */
    private static PathContainer samplePath(String template, Operation operation) {
        String path = template;
        for (Parameter parameter : Objects.requireNonNullElse(operation.getParameters(), List.<Parameter>of())) {
            Schema<?> schema = parameter.getSchema();
            if (schema != null && "path".equals(parameter.getIn())) {
                path = path.replace("{" + parameter.getName() + "}", sample(parameter.getName(), schema));
            }
        }
        return PathContainer.parsePath(path.replace("%", "%25"));
    }

    private static String sample(String name, Schema<?> schema) {
        return switch (Objects.requireNonNullElse(schema.getFormat(), "")) {
            case "int32", "int64" -> "1234567";
            case "uuid" -> "12345678-1234-4234-8234-123456789012";
            default -> "{" + name + "}";
        };
    }

    private static List<SecurityRequirement> security(Route route, TokenSchemes schemes) {
        List<SecurityRequirement> alternatives = new ArrayList<>();
        if (route.access() == Access.OPTIONAL) {
            // OpenAPI's way to say that no token is fine too.
            alternatives.add(new SecurityRequirement());
        }
        if (route.access() != Access.PUBLIC) {
            alternatives.addAll(schemes.requirements(route));
        }
        return alternatives;
    }

    private static void addRefusals(Route route, Operation operation) {
        if (route.access() == Access.PUBLIC) {
            return;
        }
        ApiResponses responses = Objects.requireNonNullElseGet(operation.getResponses(), ApiResponses::new);
        responses.putIfAbsent("401", new ApiResponse().description(unauthorized(route)));
        String forbidden = forbidden(route);
        if (!forbidden.isEmpty()) {
            responses.putIfAbsent("403", new ApiResponse().description(forbidden));
        }
        operation.setResponses(responses);
    }

    private static String unauthorized(Route route) {
        if (route.access() == Access.OPTIONAL) {
            return "A token was sent, and it is not valid.";
        }
        Duration maxAge = route.maxAge();
        return "The token is missing or not valid."
                + (route.acr().isEmpty() ? "" : " Its acr must be " + String.join(" or ", route.acr()) + ".")
                + (maxAge == null ? "" : " The user must have signed in within " + maxAge.toSeconds() + " seconds.");
    }

    /** Returns nothing if every valid token passes. */
    private static String forbidden(Route route) {
        if (route.access() == Access.DENIED) {
            return "Nobody may call this.";
        }
        List<String> demands = new ArrayList<>();
        route.needs().forEach(anyOf -> demands.add("The caller needs " + String.join(" or ", anyOf) + "."));
        if (!route.issuers().isEmpty()) {
            demands.add("The token must come from " + String.join(" or ", route.issuers()) + ".");
        }
        return String.join(" ", demands);
    }
}
