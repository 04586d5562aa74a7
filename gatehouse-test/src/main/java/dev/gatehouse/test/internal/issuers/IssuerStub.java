package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.DpopKey;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.run.IssuedToken;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import org.springframework.util.function.SingletonSupplier;

/** The test issuer that takes the place of one configured issuer, in one application context. */
public final class IssuerStub {
    /** The claims in which providers name the client. */
    public static final Set<String> CLIENT_CLAIMS = Set.of("client_id", "azp", "cid", "appid");

    private final String name;
    private final TestIssuer issuer;
    private final TokenRequirements requirements;
    private final Clock clock;
    private final SingletonSupplier<DpopKey> dpopKey = SingletonSupplier.of(DpopKey::generate);
    private final MintedTokens minted = new MintedTokens();
    private final MintedTokens mintedHeaders = new MintedTokens();
    private volatile UnaryOperator<Caller> fitting = UnaryOperator.identity();
    private final AtomicBoolean mintedUnknownKey = new AtomicBoolean();

    IssuerStub(String name, TestIssuer issuer, TokenRequirements requirements, Clock clock) {
        this.name = name;
        this.issuer = issuer;
        this.requirements = requirements;
        this.clock = clock;
    }

    public String name() {
        return name;
    }

    public TestIssuer issuer() {
        return issuer;
    }

    public List<String> audiences() {
        return requirements.audiences();
    }

    public boolean ignoresAudience() {
        return requirements.ignoresAudience();
    }

    public Instant now() {
        return clock.instant();
    }

    /** Mints a token as it is asked for, whether or not the issuer demands bound ones. */
    public IssuedToken mint(Caller caller) {
        return new IssuedToken(issue(caller), caller, null, clock);
    }

    public IssuedToken mintBound(Caller caller) {
        DpopKey key = dpopKey.obtain();
        return new IssuedToken(issue(caller.boundTo(key)), caller, key, clock);
    }

    public String logoutToken(Caller caller) {
        boolean addressed = !CallerParts.of(caller).audience().isEmpty()
                || requirements.logoutAudiences().isEmpty();
        String token = issuer.logoutToken(
                addressed
                        ? caller
                        : caller.audience(requirements.logoutAudiences().get(0)));
        minted.add(token);
        return token;
    }

    /** Returns whether this is one of the stub's latest tokens. It knows none that its issuer made by itself. */
    public boolean hasMinted(String token) {
        return minted.contains(token);
    }

    /** Returns whether one of the stub's latest tokens starts with this encoded header, which names its key. */
    public boolean hasMintedHeader(String header) {
        return mintedHeaders.contains(header);
    }

    /** Sets what adapts each caller to the app, in ways that the issuer could not be told when it was made. */
    public void fitCallers(UnaryOperator<Caller> toTheApp) {
        fitting = toTheApp;
    }

    /** Signs a token for the caller exactly as it is. */
    public String mintUnfitted(Caller caller) {
        String token = issuer.issue(caller);
        minted.add(token);
        mintedHeaders.add(token.split("\\.", 2)[0]);
        return token;
    }

    TokenRequirements requirements() {
        return requirements;
    }

    /** Undoes what a test did to the issuer, and returns whether the app may have seen any of it. */
    boolean undo() {
        boolean changed = issuer.reset();
        // An unknown key starts the app's cooldown, which would hold up a rotation in the next test.
        return mintedUnknownKey.getAndSet(false) || changed;
    }

    private String issue(Caller caller) {
        CallerParts parts = CallerParts.of(caller);
        if (parts.flaw() == Flaw.UNKNOWN_KEY) {
            mintedUnknownKey.set(true);
        }
        // A required claim is filled in for convenience, but never so that the token names somebody else.
        Caller named = fitting.apply(caller);
        for (String claim : requirements.requiredClaims()) {
            String own =
                    claim.equals("sub") ? parts.subject() : CLIENT_CLAIMS.contains(claim) ? parts.clientId() : null;
            if (own != null && !CallerClaims.decides(caller, claim)) {
                named = named.claim(claim, own);
            }
        }
        return mintUnfitted(
                requirements.requiresAtJwt() && !parts.headers().containsKey("typ")
                        ? named.header("typ", "at+jwt")
                        : named);
    }
}
