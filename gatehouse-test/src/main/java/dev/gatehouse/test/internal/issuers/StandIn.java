package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.DpopKey;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.CallerParts;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.util.function.SingletonSupplier;

/** The test issuer that takes the place of one configured issuer, in one application context. */
public final class StandIn {
    /** The claims in which providers name the client. */
    public static final Set<String> CLIENT_CLAIMS = Set.of("client_id", "azp", "cid", "appid");

    private final String name;
    private final TestIssuer issuer;
    private final Needs needs;
    private final Clock clock;
    private final SingletonSupplier<DpopKey> dpopKey = SingletonSupplier.of(DpopKey::generate);
    private final AtomicBoolean mintedUnknownKey = new AtomicBoolean();

    StandIn(String name, TestIssuer issuer, Needs needs, Clock clock) {
        this.name = name;
        this.issuer = issuer;
        this.needs = needs;
        this.clock = clock;
    }

    public String name() {
        return name;
    }

    public TestIssuer issuer() {
        return issuer;
    }

    public List<String> audiences() {
        return needs.audiences();
    }

    public Instant now() {
        return clock.instant();
    }

    /** Mints a token as it is asked for, whether or not the issuer demands bound ones. */
    public Credential mint(Caller caller) {
        return new Credential(issue(caller), caller, null, this);
    }

    public Credential mintBound(Caller caller) {
        DpopKey key = dpopKey.obtain();
        return new Credential(issue(caller.boundTo(key)), caller, key, this);
    }

    public String logoutToken(Caller caller) {
        boolean addressed = !CallerParts.of(caller).audience().isEmpty()
                || needs.logoutAudiences().isEmpty();
        return issuer.logoutToken(
                addressed ? caller : caller.audience(needs.logoutAudiences().get(0)));
    }

    Needs needs() {
        return needs;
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
        Caller named = caller;
        for (String claim : needs.requiredClaims()) {
            String own =
                    claim.equals("sub") ? parts.subject() : CLIENT_CLAIMS.contains(claim) ? parts.clientId() : null;
            if (own != null
                    && !parts.claims().containsKey(claim)
                    && !parts.removedClaims().contains(claim)) {
                named = named.claim(claim, own);
            }
        }
        return issuer.issue(
                needs.requiresAtJwt() && !parts.headers().containsKey("typ") ? named.header("typ", "at+jwt") : named);
    }
}
