package dev.gatehouse.spring.internal.actuator;

import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.core.internal.introspection.Introspector;
import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.keys.KeySource;
import dev.gatehouse.core.internal.keys.KeyStatus;
import dev.gatehouse.spring.internal.config.GatehouseProperties;
import dev.gatehouse.spring.internal.store.Store;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/**
 * Shows each issuer's keys and last error. It stays UP by default: every replica sees the same outage, and restarting
 * them all would throw away the keys that carry them through it.
 */
final class IssuerHealth implements HealthIndicator {
    private final TokenVerifier verifier;
    private final Store store;
    private final GatehouseProperties properties;

    private enum State {
        OK,
        /** The last call failed, and what is held still serves. */
        DEGRADED,
        /** Some tokens can only be answered with 503, or nothing was ever loaded. */
        UNAVAILABLE
    }

    IssuerHealth(TokenVerifier verifier, Store store, GatehouseProperties properties) {
        this.verifier = verifier;
        this.store = store;
        this.properties = properties;
    }

    @Override
    public Health health() {
        Map<String, Map<String, Object>> issuers = new LinkedHashMap<>();
        verifier.issuers().all().forEach(issuer -> issuers.put(issuer.name(), describe(issuer)));
        Map<String, Object> revocations = describe(store);
        boolean unavailable = Stream.concat(issuers.values().stream(), Stream.of(revocations))
                .anyMatch(details -> details.get("state") == State.UNAVAILABLE);
        return (unavailable && properties.health().downWhenUnavailable() ? Health.down() : Health.up())
                .withDetail("issuers", issuers)
                .withDetail("revocations", revocations)
                .build();
    }

    private Map<String, Object> describe(Store revocations) {
        Store.Status status = revocations.status();
        boolean unreadable = status.readError() != null;
        Map<String, Object> details = details(
                !status.loaded() || (unreadable && properties.revocation().failClosed()),
                unreadable ? status.readError() : status.writeError());
        details.put("loaded", status.loaded());
        details.put("held", revocations.size());
        return details;
    }

    private static Map<String, Object> describe(Issuer issuer) {
        List<KeyStatus> sources = issuer.keySources()
                .map(KeySource::status)
                .filter(KeyStatus::needed)
                .toList();
        Introspector introspector = issuer.introspector();
        String introspectionError = introspector == null ? null : introspector.lastError();
        String error = sources.stream()
                .map(KeyStatus::lastError)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(introspectionError);
        Map<String, Object> details =
                details(introspectionError != null || sources.stream().anyMatch(source -> source.keys() == 0), error);
        details.put("keys", sources.stream().mapToInt(KeyStatus::keys).sum());
        sources.stream()
                .map(KeyStatus::age)
                .filter(Objects::nonNull)
                .max(Comparator.naturalOrder())
                .ifPresent(age -> details.put("keyAgeSeconds", age.toSeconds()));
        return details;
    }

    private static Map<String, Object> details(boolean unavailable, @Nullable String error) {
        Map<String, Object> details = new LinkedHashMap<>();
        details.put("state", unavailable ? State.UNAVAILABLE : error != null ? State.DEGRADED : State.OK);
        if (error != null) {
            details.put("lastError", error);
        }
        return details;
    }
}
