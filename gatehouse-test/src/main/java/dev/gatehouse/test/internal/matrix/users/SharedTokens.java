package dev.gatehouse.test.internal.matrix.users;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.table.Outcome;
import dev.gatehouse.test.internal.matrix.verdict.Trial;
import dev.gatehouse.test.internal.run.IssuedToken;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sends requests as a caller. Signing costs more than a request, so a caller's requests share one token. */
public final class SharedTokens {
    /** Short enough that no time in a token passes while it is in use. */
    private static final Duration REUSE = Duration.ofSeconds(30);

    private final IssuerStubs issuers;
    private final Map<Caller, IssuedToken> tokens = new HashMap<>();
    private long since = System.nanoTime();

    public SharedTokens(IssuerStubs issuers) {
        this.issuers = issuers;
    }

    /** An earlier request, such as a logout, may have ended the shared token. Only a fresh one's 401 counts. */
    public Trial sendAs(@Nullable Caller caller, Function<@Nullable IssuedToken, Trial> send) {
        if (caller == null) {
            return send.apply(null);
        }
        if (System.nanoTime() - since > REUSE.toNanos()) {
            tokens.clear();
            since = System.nanoTime();
        }
        boolean shared = tokens.containsKey(caller) && CallerParts.of(caller).flaw() == null;
        Trial trial = send.apply(tokens.computeIfAbsent(caller, issuers::mint));
        if (shared && trial.seen().outcome() == Outcome.UNAUTHORIZED) {
            tokens.remove(caller);
            return sendAs(caller, send);
        }
        return trial;
    }
}
