package dev.gatehouse.test.internal.matrix.checks;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.issuers.IssuerStub;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.http.Credentials;
import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.verdict.RequestSender;
import dev.gatehouse.test.internal.matrix.verdict.Trial;
import dev.gatehouse.test.internal.run.IssuedToken;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sends a cell's request again, changed or with other credentials. */
final class Replayer {
    private final RequestSender sender;
    private final IssuerStubs issuers;
    private final List<Runnable> hooks;
    private final Map<Caller, IssuedToken> tokens = new HashMap<>();

    Replayer(RequestSender sender, IssuerStubs issuers, List<Runnable> hooks) {
        this.sender = sender;
        this.issuers = issuers;
        this.hooks = hooks;
    }

    IssuedToken token(Caller caller) {
        return tokens.computeIfAbsent(caller, issuers::mint);
    }

    IssuerStub issuerOf(Caller caller) {
        return issuers.of(caller);
    }

    /** Sends a request as the cell's own caller. */
    Trial asCaller(SentCell cell, PreparedRequest request) {
        return withToken(cell, request, cell.caller() == null ? null : token(cell.signedIn()));
    }

    Trial withToken(SentCell cell, PreparedRequest request, @Nullable IssuedToken token) {
        hooks.forEach(Runnable::run);
        return sender.send(cell.endpoint(), request, token);
    }

    Trial with(SentCell cell, PreparedRequest request, Credentials credentials) {
        hooks.forEach(Runnable::run);
        return sender.sendWith(cell.endpoint(), request, credentials);
    }

    /** An object may have gone since the cell was sent, and its 404 must not pass for a way in. */
    boolean isStillClosed(SentCell cell) {
        return withToken(cell, cell.request(), null).seen().outcome().isRefusal();
    }
}
