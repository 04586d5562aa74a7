package dev.gatehouse.spring.internal.actuator;

import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.remote.CallListener;
import dev.gatehouse.spring.internal.refusal.CheckListener;
import dev.gatehouse.spring.internal.store.Store;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The metrics. Every tag comes from the code or the configuration, so a caller cannot add a time series. */
final class Meters implements MeterBinder, CallListener, CheckListener {
    private final Supplier<TokenVerifier> verifier;
    private final Supplier<Store> store;
    private final Map<Check, Counter> checks = new ConcurrentHashMap<>();
    private volatile @Nullable MeterRegistry registry;

    /** The verifier reports to this, so it can only be looked up later. */
    Meters(Supplier<TokenVerifier> verifier, Supplier<Store> store) {
        this.verifier = verifier;
        this.store = store;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        this.registry = registry;
        TokenVerifier tokens = verifier.get();
        Store shared = store.get();
        FunctionCounter.builder("gatehouse.cache.gets", tokens, it ->
                        (double) it.cacheCounts().hits())
                .tag("result", "hit")
                .register(registry);
        FunctionCounter.builder("gatehouse.cache.gets", tokens, it ->
                        (double) it.cacheCounts().misses())
                .tag("result", "miss")
                .register(registry);
        Gauge.builder("gatehouse.cache.size", () -> tokens.cacheCounts().size()).register(registry);
        Gauge.builder("gatehouse.revocations.held", shared::size).register(registry);
        Gauge.builder("gatehouse.revocations.current", () -> shared.status().readError() == null ? 1 : 0)
                .register(registry);
        for (Issuer issuer : tokens.issuers().all()) {
            Gauge.builder("gatehouse.keys.age", () -> oldestKeyAge(issuer))
                    .tag("issuer", issuer.name())
                    .baseUnit("seconds")
                    .register(registry);
        }
    }

    private static long oldestKeyAge(Issuer issuer) {
        return issuer.keySources()
                .map(keys -> keys.status().age())
                .filter(Objects::nonNull)
                .mapToLong(Duration::toSeconds)
                .max()
                .orElse(0);
    }

    @Override
    public void checked(@Nullable String issuer, @Nullable RefusalCode code) {
        MeterRegistry meters = registry;
        if (meters != null) {
            checks.computeIfAbsent(
                            new Check(
                                    Objects.requireNonNullElse(issuer, "none"), code == null ? "accepted" : code.id()),
                            check -> meters.counter(
                                    "gatehouse.checks", "issuer", check.issuer(), "result", check.result()))
                    .increment();
        }
    }

    @Override
    public void called(String issuer, String purpose, boolean succeeded, Duration time) {
        MeterRegistry meters = registry;
        if (meters != null) {
            meters.timer(
                            "gatehouse.issuer.calls",
                            "issuer",
                            issuer,
                            "purpose",
                            purpose,
                            "outcome",
                            succeeded ? "success" : "failure")
                    .record(time);
        }
    }

    private record Check(String issuer, String result) {}
}
