package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.Libraries;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/**
 * The stand-ins of one application context. Each context has its own, all on the shared server, so that its clock,
 * faults and call counts reach no other context.
 */
public final class StandIns implements SmartInitializingSingleton, DisposableBean {
    private final ConfigurableApplicationContext context;
    private final AppClock clock = new AppClock();
    private final List<StandIn> configured = new CopyOnWriteArrayList<>();
    private final List<StandIn> all = new CopyOnWriteArrayList<>();
    private final SingletonSupplier<StandIn> stock = SingletonSupplier.of(() -> StockIssuer.create(this));
    private final SpareTokens spareTokens = new SpareTokens(clock);
    private volatile @Nullable Gate gate;

    public StandIns(ConfigurableApplicationContext context) {
        this.context = context;
    }

    /** Returns the context's stand-ins, or explains that the kit is off. */
    public static StandIns in(ApplicationContext context) {
        StandIns standIns = find(context);
        if (standIns == null) {
            throw new IllegalStateException("gatehouse.test.enabled is false, so there is no test issuer to sign a"
                    + " token. Remove that property, or use @WithMockAuthentication.");
        }
        return standIns;
    }

    public static @Nullable StandIns find(ApplicationContext context) {
        String name = StandIns.class.getName();
        return context.containsBean(name) ? context.getBean(name, StandIns.class) : null;
    }

    /** Mints a token that the app should accept: bound to a key, if the caller's issuer demands that. */
    public Credential mint(Caller caller) {
        StandIn standIn = of(caller);
        return standIn.needs().requiresDpop() ? standIn.mintBound(caller) : standIn.mint(caller);
    }

    /** Returns the stand-in that the caller names, or else the first that suits its kind of token. */
    public StandIn of(Caller caller) {
        CallerParts parts = CallerParts.of(caller);
        if (parts.issuer() != null) {
            return named(parts.issuer());
        }
        return trusted().stream()
                .filter(standIn -> !parts.opaque() || standIn.needs().introspects())
                .findFirst()
                .orElseGet(this::first);
    }

    public StandIn first() {
        return trusted().get(0);
    }

    public StandIn named(String name) {
        List<StandIn> trusted = trusted();
        return trusted.stream()
                .filter(standIn -> standIn.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("The app has no issuer named '" + name + "'. It has "
                        + trusted.stream().map(StandIn::name).toList()));
    }

    /** Returns the stand-ins whose tokens the app takes, in the configured order. */
    public List<StandIn> trusted() {
        return gate() == null || configured.isEmpty() ? List.of(stock()) : configured;
    }

    /** Returns the stand-in that Boot's own resource server and client keys point at. */
    public StandIn stock() {
        return stock.obtain();
    }

    /** Returns the starter's running configuration, or null if the context has none. */
    public @Nullable Gate gate() {
        if (gate == null && Libraries.STARTER) {
            gate = StarterLink.find(context);
        }
        return gate;
    }

    public SpareTokens spareTokens() {
        return spareTokens;
    }

    /** Undoes what a test did to the issuers, and what the app learned from it. */
    public void undo() {
        boolean changed = false;
        for (StandIn standIn : all) {
            changed |= standIn.undo();
        }
        Gate running = gate();
        if (running != null) {
            running.undo(changed);
        }
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (gate() != null && configured.size() > 1) {
            configured.sort(DeclaredOrder.in(environment()));
        }
        if (environment().getProperty("gatehouse.test.follow-clock", Boolean.class, true)) {
            context.getBeanProvider(Clock.class).ifUnique(clock::follow);
        }
    }

    @Override
    public void destroy() {
        all.forEach(standIn -> standIn.issuer().close());
    }

    Environment environment() {
        return context.getEnvironment();
    }

    /** Returns the audiences that the app names, or else those that the test's properties do. */
    List<String> audiencesOr(List<String> named) {
        return named.isEmpty() ? list("gatehouse.test.audience") : named;
    }

    List<String> list(String key) {
        return Binder.get(environment())
                .bind(key, Bindable.listOf(String.class))
                .orElseGet(List::of);
    }

    StandIn add(String name, int position, Needs needs, Consumer<TestIssuer.Builder> settings) {
        String provider = environment().getProperty("gatehouse.test.provider");
        TestIssuer issuer = SharedServer.add(position, builder -> {
            builder.clock(clock).audience(needs.audiences().stream().limit(1).toArray(String[]::new));
            if (provider != null) {
                builder.provider(provider);
            }
            settings.accept(builder);
        });
        StandIn standIn = new StandIn(name, issuer, needs, clock);
        all.add(standIn);
        return standIn;
    }

    int trustedSoFar() {
        return configured.size();
    }

    void trust(StandIn standIn) {
        configured.add(standIn);
    }
}
