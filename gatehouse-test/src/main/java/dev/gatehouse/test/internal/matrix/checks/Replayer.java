package dev.gatehouse.test.internal.matrix.checks;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.internal.issuers.IssuerStub;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.http.Credentials;
import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.verdict.Observation;
import dev.gatehouse.test.internal.matrix.verdict.RequestSender;
import dev.gatehouse.test.internal.matrix.verdict.Trial;
import dev.gatehouse.test.internal.run.IssuedToken;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Sends a cell's request again, changed or with other credentials. */
final class Replayer {
    private final RequestSender sender;
    private final IssuerStubs issuers;
    private final BiFunction<AppEndpoint, String, Observation> callAgain;
    private final Map<Caller, IssuedToken> tokens = new HashMap<>();

    Replayer(RequestSender sender, IssuerStubs issuers, BiFunction<AppEndpoint, String, Observation> callAgain) {
        this.sender = sender;
        this.issuers = issuers;
        this.callAgain = callAgain;
    }

    IssuedToken token(Caller caller) {
        return tokens.computeIfAbsent(caller, issuers::mint);
    }

    /** Makes a forged token travel to the app the way that minted ones do. */
    IssuedToken likeMinted(IssuedToken forged) {
        return issuers.movable(forged);
    }

    IssuerStub issuerOf(Caller caller) {
        return issuers.of(caller);
    }

    /**
     * Has the cell's own request built and sent anew, and returns it if it is answered as before. A kept request may name
     * another user's object, or one that has been deleted since.
     */
    Optional<SentCell> renewed(SentCell cell) {
        Observation seen = callAgain.apply(cell.endpoint(), cell.column());
        boolean asBefore = cell.seen().outcome().isAllowed()
                ? seen.outcome().isAllowed()
                : seen.outcome().isRefusal();
        return Optional.ofNullable(asBefore ? seen.request() : null)
                .map(request -> new SentCell(cell.row(), cell.column(), cell.caller(), seen, request));
    }

    /** Sends a request as the cell's own caller. */
    Trial asCaller(SentCell cell, PreparedRequest request) {
        return sender.send(cell.endpoint(), request, cell.caller() == null ? null : token(cell.signedIn()));
    }

    Trial withToken(SentCell cell, @Nullable IssuedToken token) {
        return sender.send(cell.endpoint(), cell.request(), token);
    }

    Trial with(SentCell cell, PreparedRequest request, Credentials credentials) {
        return sender.sendWith(cell.endpoint(), request, credentials);
    }

    /** A 404 that anybody gets must not pass for a way in. */
    boolean isStillClosed(SentCell cell) {
        return withToken(cell, null).seen().outcome().isRefusal();
    }
}
