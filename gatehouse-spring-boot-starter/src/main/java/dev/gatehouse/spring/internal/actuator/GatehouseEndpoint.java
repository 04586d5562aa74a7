package dev.gatehouse.spring.internal.actuator;

import dev.gatehouse.core.internal.claims.ClaimPath;
import dev.gatehouse.core.internal.claims.ClaimRules;
import dev.gatehouse.core.internal.introspection.Introspector;
import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.issuer.Issuers;
import dev.gatehouse.spring.internal.routes.Route;
import dev.gatehouse.spring.internal.routes.Routes;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Shows the issuers and routes in effect, presets and defaults included. It has no way to reach a secret. */
@Endpoint(id = "gatehouse")
public final class GatehouseEndpoint {
    private static final String MASK = "******";

    private final Issuers issuers;
    private final Routes routes;

    GatehouseEndpoint(Issuers issuers, Routes routes) {
        this.issuers = issuers;
        this.routes = routes;
    }

    @ReadOperation
    public Map<String, Object> configuration() {
        Map<String, Object> described = new LinkedHashMap<>();
        issuers.all().forEach(issuer -> described.put(issuer.name(), describe(issuer)));
        return Map.of(
                "issuers",
                described,
                "routes",
                routes.all().stream().map(Route::describe).toList());
    }

    private static Map<String, Object> describe(Issuer issuer) {
        ClaimRules rules = issuer.claimRules();
        Map<String, Object> settings = new LinkedHashMap<>();
        settings.put("issuerUri", issuer.uri());
        settings.put("provider", issuer.preset().id());
        settings.put("audiences", rules.audiences());
        settings.put("keys", issuer.describeKeySource());
        settings.put("algorithms", issuer.algorithms());
        settings.put("headerTypes", new TreeSet<>(issuer.headerTypes()));
        settings.put("clockSkewSeconds", issuer.clockSkew().toSeconds());
        settings.put(
                "nameClaims",
                rules.nameClaims().stream().map(ClaimPath::toString).toList());
        settings.put(
                "authorities",
                issuer.authorities().stream()
                        .map(mapping -> Map.of(
                                "claim",
                                mapping.claim().toString(),
                                "prefix",
                                mapping.prefix(),
                                "case",
                                lower(mapping.letterCase())))
                        .toList());
        Map<String, Object> required = new LinkedHashMap<>();
        rules.requiredClaims().forEach((path, values) -> required.put(path.toString(), values));
        settings.put("requiredClaims", required);
        if (issuer.hasTenants()) {
            settings.put("tenants", issuer.listedUris().isEmpty() ? "TenantPolicy" : issuer.listedUris());
        }
        Introspector introspector = issuer.introspector();
        if (introspector != null) {
            settings.put(
                    "introspection",
                    Map.of(
                            "clientSecret", MASK,
                            "tokenPrefix",
                                    Objects.requireNonNullElse(
                                            issuer.introspection().tokenPrefix(), ""),
                            "cacheTtlSeconds", issuer.introspection().cacheTtl().toSeconds(),
                            "jwts", issuer.introspection().jwts()));
        }
        if (issuer.decrypter() != null) {
            settings.put("decryptionKey", MASK);
        }
        settings.put("logoutAudiences", issuer.logoutAudiences());
        settings.put("dpop", lower(issuer.dpop()));
        return settings;
    }

    private static String lower(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
