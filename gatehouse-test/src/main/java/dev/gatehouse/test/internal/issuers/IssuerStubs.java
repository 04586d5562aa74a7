package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.run.IssuedToken;
import dev.gatehouse.test.internal.support.Libraries;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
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
 * The stubs of one application context. Each context has its own, all on the shared server, so that its clock,
 * faults and call counts reach no other context.
 */
public final class IssuerStubs implements SmartInitializingSingleton, DisposableBean {
    private final ConfigurableApplicationContext context;
    private final ContextClock clock = new ContextClock();
    private final List<IssuerStub> configured = new CopyOnWriteArrayList<>();
    private final List<IssuerStub> all = new CopyOnWriteArrayList<>();
    private final SingletonSupplier<IssuerStub> stock = SingletonSupplier.of(this::createStock);
    private final MintedTokens movable = new MintedTokens();
    private final Redirects redirects = new Redirects();
    private final RolePrefix rolePrefix;
    private final SpareTokens spareTokens = new SpareTokens(clock);
    private final SingletonSupplier<RealmFiles> realms;
    private final SingletonSupplier<IssuerStub> outsideRealm = SingletonSupplier.of(() -> add(
            "other-services",
            0,
            stock().requirements(),
            builder -> builder.issuerUri("https://other-services.invalid")));
    private volatile @Nullable StarterBridge starter;
    private volatile @Nullable IssuerStub createdStock;
    private volatile UnaryOperator<Caller> stockFitting = UnaryOperator.identity();

    public IssuerStubs(ConfigurableApplicationContext context) {
        this.context = context;
        this.rolePrefix = new RolePrefix(context);
        realms = SingletonSupplier.of(() -> new RealmFiles(list(RealmFiles.PROPERTY), context));
    }

    /** Returns the context's stubs, or explains that the kit is off. */
    public static IssuerStubs in(ApplicationContext context) {
        IssuerStubs stubs = find(context);
        if (stubs == null) {
            throw new IllegalStateException("gatehouse.test.enabled is false, so there is no test issuer to sign a"
                    + " token. Remove that property, or use @WithMockAuthentication.");
        }
        return stubs;
    }

    public static @Nullable IssuerStubs find(ApplicationContext context) {
        String name = IssuerStubs.class.getName();
        return context.containsBean(name) ? context.getBean(name, IssuerStubs.class) : null;
    }

    /** Mints a token that the app should accept: bound to a key, if the caller's issuer demands that. */
    public IssuedToken mint(Caller caller) {
        IssuerStub stub = of(caller);
        return stub.requirements().requiresDpop() ? stub.mintBound(caller) : movable(stub.mint(caller));
    }

    /** Lets the kit move this token from the {@code Authorization} header to wherever the app takes tokens. */
    public IssuedToken movable(IssuedToken token) {
        movable.add(token.authorization());
        return token;
    }

    public boolean isMovable(@Nullable String authorization) {
        return authorization != null && movable.contains(authorization);
    }

    /** Returns the stub that the caller names, or else the first that suits its kind of token. */
    public IssuerStub of(Caller caller) {
        CallerParts parts = CallerParts.of(caller);
        if (parts.issuer() != null) {
            return named(parts.issuer());
        }
        return trusted().stream()
                .filter(stub -> !parts.opaque() || stub.requirements().introspects())
                .findFirst()
                .orElseGet(this::first);
    }

    public IssuerStub first() {
        return trusted().get(0);
    }

    public IssuerStub named(String name) {
        List<IssuerStub> trusted = trusted();
        return trusted.stream()
                .filter(stub -> stub.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("The app has no issuer named '" + name + "'. It has "
                        + trusted.stream().map(IssuerStub::name).toList()));
    }

    /** Returns the stubs whose tokens the app takes, in the configured order. */
    public List<IssuerStub> trusted() {
        return starter() == null || configured.isEmpty() ? List.of(stock()) : configured;
    }

    /** Returns the stub that Boot's own resource server and client keys point at. */
    public IssuerStub stock() {
        return stock.obtain();
    }

    /** Returns null while nothing has needed that stub, so that no token can be one of its. */
    public @Nullable IssuerStub stockIfCreated() {
        return createdStock;
    }

    /** Sets what adapts callers to an app without the starter. */
    public void fitStockCallers(UnaryOperator<Caller> toTheApp) {
        stockFitting = toTheApp;
    }

    private IssuerStub createStock() {
        IssuerStub stub = StockIssuer.create(this);
        stub.fitCallers(caller -> stockFitting.apply(caller));
        createdStock = stub;
        return stub;
    }

    public Redirects redirects() {
        return redirects;
    }

    /** With a realm file, a token holds only what the realm's mappers write, so that a missing one fails its test. */
    public boolean followsARealm() {
        return !list(RealmFiles.PROPERTY).isEmpty();
    }

    public RolePrefix rolePrefix() {
        return rolePrefix;
    }

    public boolean asksTheApp() {
        return environment().getProperty("gatehouse.test.ask-app", Boolean.class, true);
    }

    public boolean keepsLocalIssuers() {
        return environment().getProperty(Redirects.KEEP_LOCAL, Boolean.class, true);
    }

    /** Returns the stub for the tokens that the app sends to other services, whose clients a realm need not know. */
    public IssuerStub outgoing() {
        return followsARealm() ? outsideRealm.obtain() : stock();
    }

    /** Returns the starter's running configuration, or null if the context has none. */
    public @Nullable StarterBridge starter() {
        if (starter == null && Libraries.STARTER) {
            starter = StarterIssuers.find(context);
        }
        return starter;
    }

    public SpareTokens spareTokens() {
        return spareTokens;
    }

    /** Undoes what a test did to the issuers, and what the app learned from it. */
    public void undo() {
        boolean changed = false;
        for (IssuerStub stub : all) {
            changed |= stub.undo();
        }
        StarterBridge running = starter();
        if (running != null) {
            running.undo(changed);
        }
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (starter() != null && !configured.isEmpty()) {
            realms.obtain().requireAllApplied();
        }
        if (starter() != null && configured.size() > 1) {
            configured.sort(DeclaredOrder.in(environment()));
        }
        if (environment().getProperty("gatehouse.test.follow-clock", Boolean.class, true)) {
            context.getBeanProvider(Clock.class).ifUnique(clock::follow);
        }
    }

    @Override
    public void destroy() {
        all.forEach(stub -> stub.issuer().close());
    }

    public Environment environment() {
        return context.getEnvironment();
    }

    /** Returns the audiences that the app names, or else those that the test's properties do. */
    List<String> audiencesOr(List<String> named) {
        return named.isEmpty() ? list("gatehouse.test.audience") : named;
    }

    public List<String> list(String key) {
        return Binder.get(environment())
                .bind(key, Bindable.listOf(String.class))
                .orElseGet(List::of);
    }

    IssuerStub add(String name, int position, TokenRequirements requirements, Consumer<TestIssuer.Builder> settings) {
        String provider = environment().getProperty("gatehouse.test.provider");
        TestIssuer issuer = SharedIssuerServer.add(position, builder -> {
            builder.clock(clock)
                    .audience(requirements.audiences().stream().limit(1).toArray(String[]::new));
            if (provider != null) {
                builder.provider(provider);
            }
            settings.accept(builder);
            realms.obtain().applyTo(builder);
        });
        IssuerStub stub = new IssuerStub(name, issuer, requirements, clock);
        all.add(stub);
        return stub;
    }

    int trustedSoFar() {
        return configured.size();
    }

    void trust(IssuerStub stub) {
        configured.add(stub);
    }
}
